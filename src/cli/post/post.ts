// Sends inputs one after another, goes on after one that fails, and commits at the end.
import { mkdtempSync, createReadStream, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import { send, ServerUnavailable } from '../client.ts';
import { CoreFields } from './core-fields.ts';
import { crawl } from './crawl.ts';
import { bufferInput, fileInput, filesIn, type Input, spooledInput } from './inputs.ts';
import type { PostOptions } from './options.ts';
import { prepare } from './prepare.ts';

const SECONDS_BETWEEN_PAGES = 10;
const PROGRESS_MILLIS: number = process.stderr.isTTY ? 200 : 5000;

function sizeText(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

async function* withProgress(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let [sent, shownAt] = [0, Date.now()];
  for await (const chunk of chunks) {
    yield chunk;
    sent += chunk.length;
    if (Date.now() - shownAt < PROGRESS_MILLIS) continue;
    shownAt = Date.now();
    process.stderr.write(`${name}: ${sizeText(sent)}${process.stderr.isTTY ? '\r' : '\n'}`);
  }
}

class Posting {
  #posted = 0;
  #failed = 0;
  #spool?: string;
  readonly #fields: () => Promise<CoreFields> = lazy(() => CoreFields.load(this.options));

  constructor(private readonly options: PostOptions) {}

  async run(args: readonly string[]): Promise<boolean> {
    const { skipCommit, optimize, dryRun, mode, url } = this.options;
    const started = Date.now();
    try {
      for (const arg of mode === 'stdin' ? ['-'] : args) await this.#attempt(arg, () => this.#postAll(arg));
    } finally {
      if (this.#spool) rmSync(this.#spool, { recursive: true });
    }
    const isSending = !dryRun && (this.#posted > 0 || this.#failed === 0);
    if (isSending && !skipCommit) await this.#command('<commit/>');
    if (isSending && optimize) await this.#command('<optimize/>');
    const outcome = dryRun
      ? 'checked'
      : `posted to ${url.origin}${url.pathname}${isSending && !skipCommit ? ' and committed' : ''}`;
    this.#say(
      `${this.#posted} ${outcome}${this.#failed ? `, ${this.#failed} failed` : ''} (${((Date.now() - started) / 1000).toFixed(1)} s).`,
    );
    return this.#failed === 0;
  }

  #say(text: string): void {
    if (!this.options.quiet) console.log(text);
  }

  readonly #fail = (name: string, reason: string): void => {
    this.#failed++;
    console.error(`${name}: ${reason}`);
  };

  async #attempt(name: string, action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (error instanceof ServerUnavailable) throw error;
      this.#fail(name, messageOf(error));
    }
  }

  async #postAll(arg: string): Promise<void> {
    let count = 0;
    for await (const input of await this.#inputs(arg)) {
      if (count++ > 0) await sleep(1000 * (this.options.delay ?? (input.isPage ? SECONDS_BETWEEN_PAGES : 0)));
      await this.#attempt(input.name, () => this.#post(input));
    }
    if (count === 0) throw new Error('found nothing to post. --filetypes says which files count.');
  }

  async #inputs(arg: string): Promise<Iterable<Input> | AsyncIterable<Input>> {
    const { mode, recursive = Infinity, filetypes } = this.options;
    const spool = (): string => join((this.#spool ??= mkdtempSync(join(tmpdir(), 'sundog-post-'))), 'input');
    if (mode === 'args') return [bufferInput('argument', Buffer.from(arg))];
    if (arg === '-') return [await spooledInput('standard input', process.stdin, spool())];
    if (mode === 'web' || /^https?:\/\//.test(arg)) return crawl(new URL(arg), this.options, this.#fail);
    const stats = statSync(arg, { throwIfNoEntry: false });
    if (!stats) throw new Error('no such file or folder.');
    if (stats.isDirectory()) return filesIn(arg, recursive, filetypes);
    return [stats.isFile() ? fileInput(arg) : await spooledInput(arg, createReadStream(arg), spool())];
  }

  async #post(input: Input): Promise<void> {
    const { options } = this;
    const note = (text: string): void => console.error(`${input.name}: ${text}`);
    const { url, body } = await prepare(input, { options, fields: this.#fields, note });
    const chunks = options.quiet ? body.chunks : withProgress(input.name, body.chunks);
    if (options.dryRun) await finished(Readable.from(chunks).resume());
    else {
      const answer = await send(url, options.credentials, { ...body, chunks });
      if (options.out) console.log(answer);
    }
    this.#posted++;
    this.#say(`${input.name} (${sizeText(input.size)}) → ${url.pathname}`);
  }

  async #command(xml: string): Promise<void> {
    const url = new URL(this.options.url);
    url.pathname = url.pathname.replace(/\/update\/(json|csv|extract|xslt)(\/docs)?\/?$/, '/update');
    url.searchParams.delete('tr');
    await send(url, this.options.credentials, { type: 'application/xml', chunks: Readable.from([Buffer.from(xml)]) });
  }
}

/** Posts files, folders and URLs, and says whether all of them went in. Throws if the server cannot be reached. */
export function post(inputs: readonly string[], options: PostOptions): Promise<boolean> {
  return new Posting(options).run(inputs);
}

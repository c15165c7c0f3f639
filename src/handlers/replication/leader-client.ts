import { basicAuth } from '../../base/basic-auth.ts';
import { messageOf, serverError } from '../../base/errors.ts';
import type { LeaderAddress } from './settings.ts';

const DEFAULT_TIMEOUT_MS = 120_000;

/** A follower's requests to its leader's /replication. */
export class LeaderClient {
  bytesRead = 0;
  readonly #url: string;

  constructor(
    private readonly address: LeaderAddress,
    private readonly signal: AbortSignal,
  ) {
    this.#url = `${address.url.replace(/(\/replication)?\/*$/, '')}/replication`;
  }

  /** The body of a command's answer. The timeout is for each wait, not for the whole. */
  async *stream(command: string, params: Readonly<Record<string, string>> = {}): AsyncGenerator<Uint8Array> {
    const { credentials, timeoutMs = DEFAULT_TIMEOUT_MS } = this.address;
    const request = new AbortController();
    const abort = (): void => request.abort(this.signal.reason);
    const timer = setTimeout(() => request.abort(new Error(`it was silent for ${timeoutMs} ms`)), timeoutMs);
    this.signal.addEventListener('abort', abort);
    try {
      this.signal.throwIfAborted();
      const reply = await fetch(`${this.#url}?${new URLSearchParams({ command, wt: 'json', ...params })}`, {
        headers: {
          'accept-encoding': 'identity',
          ...basicAuth(credentials),
        },
        // A redirect could lead anywhere.
        redirect: 'error',
        signal: request.signal,
      });
      if (!reply.ok) {
        const answer = (await reply.json().catch(() => undefined)) as { error?: { msg?: string } } | undefined;
        throw new Error(`status ${reply.status}: ${answer?.error?.msg ?? reply.statusText}`);
      }
      for await (const chunk of reply.body ?? []) {
        timer.refresh();
        this.bytesRead += (chunk as Uint8Array).length;
        yield chunk;
      }
    } catch (error) {
      throw serverError(`${command} from ${this.#url} failed: ${messageOf((error as Error).cause ?? error)}`);
    } finally {
      clearTimeout(timer);
      this.signal.removeEventListener('abort', abort);
    }
  }

  async bytes(command: string, params?: Readonly<Record<string, string>>): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.stream(command, params)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  async json<T>(command: string, params?: Readonly<Record<string, string>>): Promise<T> {
    return JSON.parse((await this.bytes(command, params)).toString()) as T;
  }
}

// Decides where an input goes and in what form.
import { Params } from '../../base/params.ts';
import { charsetOf, markedCharset } from '../../formats/decoding.ts';
import type { Body } from '../client.ts';
import type { CoreFields } from './core-fields.ts';
import { firstChunk, type Input, unpacked } from './inputs.ts';
import type { PostOptions } from './options.ts';
import { Spellings } from './spellings.ts';
import { findCharset, readText } from './text.ts';
import { Output, type Tidier, type TidyContext } from './tidier.ts';
import { tidyCsv } from './tidy-csv.ts';
import { tidyJson, tidyXml } from './tidy-records.ts';

type Format = 'xml' | 'json' | 'csv';

const SAMPLED_CHARACTERS: number = 1 << 20;
const JSON_COMMANDS = /^\s*\{\s*["']?(add|delete|commit|optimize|rollback)["']?\s*:/;
const SOLR_DOCUMENTS = /"_childDocuments_"|:\s*\{\s*"(set|add|add-distinct|remove|removeregex|inc)"\s*:/;
const XML_COMMANDS = /<(add|delete|commit|optimize|rollback)[\s/>]/;

/** With one of the parameters in `unless`, the user has said how to read the file, and only its encoding is changed. */
const FORMATS: Readonly<Record<Format, { type: string; tidier: Tidier; unless: readonly string[] }>> = {
  xml: { type: 'application/xml', tidier: tidyXml, unless: ['tr'] },
  json: { type: 'application/json', tidier: tidyJson, unless: ['split', 'f', 'srcField'] },
  csv: { type: 'text/csv', tidier: tidyCsv, unless: ['fieldnames', 'header', 'skipLines', 'escape', 'encapsulator'] },
};

interface Surroundings {
  readonly options: PostOptions;
  fields(): Promise<CoreFields>;
  note(text: string): void;
}

async function formatOf(input: Input, type: string | undefined): Promise<Format | undefined> {
  if (type !== undefined) {
    if (/^\w+\/(x-nd)?jsonl?\b/.test(type)) return 'json';
    return /^\w+\/xml\b/.test(type) ? 'xml' : /^\w+\/(csv|tab-separated-values)\b/.test(type) ? 'csv' : undefined;
  }
  const head = await firstChunk(input);
  const start = new TextDecoder(markedCharset(head)?.match(/utf-16../)?.[0]).decode(head.subarray(0, 1024)).trimStart();
  if (/^[[{]/.test(start)) return 'json';
  if (XML_COMMANDS.test(start) || start.startsWith('<?xml')) return 'xml';
  return input.id === undefined ? 'csv' : undefined;
}

/** The plain update handler has siblings for some inputs; any other handler was chosen by the user. */
function below(handler: URL, path: string): URL {
  const url = new URL(handler);
  url.pathname = url.pathname.replace(/\/update\/?$/, `/update/${path}`);
  return url;
}

function extractionUrl({ id }: Input, handler: URL): URL {
  const url = below(handler, 'extract');
  for (const name of ['resource.name', 'literal.id'])
    if (id && !url.searchParams.has(name)) url.searchParams.set(name, id);
  return url;
}

async function sampleOf(text: AsyncIterable<string>): Promise<string> {
  let sample = '';
  for await (const piece of text) if ((sample += piece).length > SAMPLED_CHARACTERS) break;
  return sample;
}

async function* tidied(
  text: AsyncIterable<string>,
  tidier: Tidier,
  base: Pick<TidyContext, 'sample' | 'params' | 'fields' | 'note'>,
  spellings: Spellings,
): AsyncGenerator<Buffer> {
  // A rehearsal on the sample shows how the file writes its dates and numbers.
  const observe: TidyContext['tidy'] = (field, value) => (spellings.observe(field, value), value);
  const rehearsal = tidier({ ...base, output: new Output(), tidy: observe, note: () => undefined });
  rehearsal.write(base.sample);
  if (base.sample.length <= SAMPLED_CHARACTERS) rehearsal.end();

  const output = new Output();
  const reader = tidier({ ...base, output, tidy: (field, value, line) => spellings.tidy(field, value, line) });
  for await (const piece of text) {
    reader.write(piece);
    yield output.drain();
  }
  reader.end();
  yield output.drain();
}

async function* encoded(text: AsyncIterable<string>): AsyncGenerator<Buffer> {
  for await (const piece of text) yield Buffer.from(piece);
}

export async function prepare(
  packed: Input,
  { options, fields, note }: Surroundings,
): Promise<{ url: URL; body: Body }> {
  const input = await unpacked(packed);
  const type = options.type ?? input.type;
  const format = input.isPage ? undefined : await formatOf(input, type);
  const isText = /^text\/(plain|html)$/.test(type ?? '') && options.encoding !== undefined;
  const sentType = isText ? `${type}; charset=${options.encoding}` : type;
  if (input.size === 0) throw new Error('it is empty.');
  const asItIs = (url: URL): { url: URL; body: Body } => ({
    url,
    body: { type: sentType ?? (format ? FORMATS[format].type : 'application/octet-stream'), chunks: input.open() },
  });
  if (options.type === 'application/javabin' || (format && options.raw)) return asItIs(options.url);
  if (!format || /\/extract\/?$/.test(options.url.pathname)) return asItIs(extractionUrl(input, options.url));

  const charset = await findCharset(input, options.encoding ?? charsetOf(type ?? ''), note);
  const sample = await sampleOf(readText(input, charset));
  const params = Params.fromPairs(options.url.searchParams);
  if (sample.trim() === '') throw new Error('it is empty.');
  if (format === 'xml' && !params.has('tr') && !XML_COMMANDS.test(sample)) {
    throw new Error(
      'this XML has no <add>, <delete> or <commit>. Name a stylesheet with --params tr=FILE, or post it to /update/extract.',
    );
  }
  const isCommands = format === 'json' && JSON_COMMANDS.test(sample);
  const isSolrJson =
    isCommands ||
    options.format === 'solr' ||
    SOLR_DOCUMENTS.test(sample) ||
    (options.type !== undefined && /^\s*\[/.test(sample));
  const { tidier, unless } = FORMATS[format];
  const text = readText(input, charset);
  const chunks =
    isCommands || unless.some((name) => params.has(name))
      ? encoded(text)
      : tidied(text, tidier, { sample, params, fields: await fields(), note }, new Spellings(options));
  return {
    url: format === 'json' && !isSolrJson ? below(options.url, 'json/docs') : options.url,
    body: { type: `${FORMATS[format].type}; charset=utf-8`, chunks },
  };
}

import { SolrError } from '../base/errors.ts';
import { createCborReader } from './cbor-reader.ts';
import { createCsvReader } from './csv/reader.ts';
import { decodeFor } from './decoding.ts';
import { JavabinDecoder } from './javabin/decoder.ts';
import { readJavabin } from './javabin/reader.ts';
import { JsonCommandReader } from './json/command-reader.ts';
import { readRecords } from './json/record-reader.ts';
import { streamJson } from './json/stream.ts';
import type { ReaderContext, TextReader, UpdateReader } from './model.ts';
import { resumable } from './resumable.ts';
import { XmlUpdateReader } from './xml/reader.ts';
import { createXsltReader } from './xslt/xslt.ts';

type ReaderFactory = (context: ReaderContext) => UpdateReader;

function ofText(create: (context: ReaderContext) => TextReader): ReaderFactory {
  return (context) => decodeFor(create(context), context.contentType);
}

const xml: ReaderFactory = ofText((context) =>
  context.params.has('tr') ? createXsltReader(context) : new XmlUpdateReader(context),
);
const csv: ReaderFactory = ofText(createCsvReader);
const jsonRecords: ReaderFactory = ofText((context) => streamJson((scanner) => readRecords(scanner, context)));
const jsonCommands: ReaderFactory = ofText((context) =>
  streamJson((scanner) => new JsonCommandReader(scanner, context).read()),
);
const json: ReaderFactory = (context) =>
  (context.params.bool('json.command', true) && !context.params.has('split') ? jsonCommands : jsonRecords)(context);

const READERS: Readonly<Record<string, ReaderFactory>> = {
  'application/xml': xml,
  'text/xml': xml,
  'application/json': json,
  'text/json': json,
  'application/jsonl': jsonRecords,
  'application/x-ndjson': jsonRecords,
  'application/csv': csv,
  'text/csv': csv,
  'application/cbor': createCborReader,
  'application/javabin': (context) =>
    resumable<Uint8Array, JavabinDecoder>(new JavabinDecoder(), (decoder) => readJavabin(decoder, context)),
};

/** The reader for a body's media type, or for the one that `update.contentType` puts in its place. */
export function createUpdateReader(context: ReaderContext): UpdateReader {
  const type = context.params.get('update.contentType', context.contentType).split(';')[0].trim().toLowerCase();
  if (Object.hasOwn(READERS, type)) return READERS[type](context);
  const problem = type ? `Unsupported ContentType: ${type}` : 'Missing ContentType';
  throw new SolrError(415, `${problem}. Use one of ${Object.keys(READERS).join(', ')}.`);
}

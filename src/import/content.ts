// The bytes and text of a file, a URL, a field or the request's body.
import { createReadStream } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { badRequest, messageOf } from '../base/errors.ts';
import { charsetOf, declaredCharset, markedCharset, StrictDecoder } from '../formats/decoding.ts';
import { type Attributes, type Entity, required } from './data-config.ts';
import type { Permissions } from './permissions.ts';
import { cellText } from './row.ts';
import type { Variables } from './variables.ts';

export interface Content {
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  readonly charset?: string;
}

interface Wanted {
  readonly location: string;
  readonly entity: Entity;
  readonly variables: Variables;
  readonly permissions: Permissions;
  readonly body?: Uint8Array;
}

type Opener = (source: Attributes, wanted: Wanted) => Content | Promise<Content>;

const openFile: Opener = ({ basePath = '.', encoding }, { location, permissions }) => ({
  chunks: createReadStream(permissions.path(location, 'The file', permissions.path(basePath, 'basePath'))),
  charset: encoding,
});

const openUrl: Opener = async (source, wanted) => {
  const { connectionTimeout = '5000', readTimeout = '10000', encoding } = source;
  const url = new URL(
    URL.canParse(wanted.location) ? wanted.location : (source.baseUrl ?? source.baseURL ?? '') + wanted.location,
  );
  if (url.protocol === 'file:') return openFile({ encoding }, { ...wanted, location: fileURLToPath(url) });
  const controller = new AbortController();
  const within = <T>(limitMs: number, step: Promise<T>): Promise<T> => {
    const timer = setTimeout(() => controller.abort(new Error(`it did not answer within ${limitMs} ms`)), limitMs);
    return step
      .catch((error: Error) =>
        Promise.reject(badRequest(`Cannot fetch ${url.origin}${url.pathname}: ${messageOf(error.cause ?? error)}`)),
      )
      .finally(() => clearTimeout(timer));
  };
  const reply = await within(
    Number(connectionTimeout) + Number(readTimeout),
    fetch(url, { signal: controller.signal }),
  );
  if (!reply.ok) throw badRequest(`${url.origin}${url.pathname} answered with status ${reply.status}.`);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const reader = reply.body?.getReader();
    for (let part; reader && (part = (await within(Number(readTimeout), reader.read())).value);) yield part;
  }
  return { chunks: chunks(), charset: encoding ?? charsetOf(reply.headers.get('content-type') ?? '') };
};

const openField: Opener = ({ encoding }, { entity, variables }) => {
  const cell = variables.value(required(entity.attributes, 'dataField'));
  return cell instanceof Uint8Array
    ? { chunks: [cell], charset: encoding }
    : { chunks: [Buffer.from(cellText(cell))], charset: 'utf-8' };
};

const openBody: Opener = ({ encoding }, { body }) => {
  if (!body) throw badRequest('This data source reads the body of the request, and there is none.');
  return { chunks: [body], charset: encoding };
};

/** By the class of the data source. */
export const OPENERS: ReadonlyMap<string, Opener> = new Map([
  ['FileDataSource', openFile],
  ['BinFileDataSource', openFile],
  ['URLDataSource', openUrl],
  ['HttpDataSource', openUrl],
  ['BinURLDataSource', openUrl],
  ['FieldReaderDataSource', openField],
  ['FieldStreamDataSource', openField],
  ['ContentStreamDataSource', openBody],
  ['BinContentStreamDataSource', openBody],
]);

export async function* textOfContent({ chunks, charset }: Content): AsyncGenerator<string> {
  let decoder: StrictDecoder | undefined;
  for await (const chunk of chunks) {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    decoder ??= new StrictDecoder(
      markedCharset(bytes) ?? charset ?? declaredCharset(bytes) ?? 'utf-8',
      'Set encoding on the <dataSource>.',
    );
    yield decoder.decode(bytes, false);
  }
  if (decoder) yield decoder.decode(Buffer.alloc(0), true);
}

export async function wholeText(content: Content): Promise<string> {
  let text = '';
  for await (const piece of textOfContent(content)) text += piece;
  return text;
}

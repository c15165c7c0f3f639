// Where entities get their rows and bytes.
import { createReadStream } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { badRequest, messageOf } from '../base/errors.ts';
import { shortClassName } from '../config/xml-element.ts';
import { charsetOf, declaredCharset, markedCharset, StrictDecoder } from '../formats/decoding.ts';
import { type Attributes, type Entity, required } from './data-config.ts';
import { Database } from './databases/database.ts';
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

const JDBC = 'JdbcDataSource';
const OPENERS: ReadonlyMap<string, Opener> = new Map([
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

export class DataSources {
  readonly #declared: readonly Attributes[];
  readonly #databases = new Map<Attributes, Database>();

  constructor(
    declared: readonly Attributes[],
    variables: Variables,
    private readonly permissions: Permissions,
    private readonly body?: Uint8Array,
  ) {
    this.#declared = declared.map((source) =>
      Object.fromEntries(Object.entries(source).map(([name, value]) => [name, variables.fill(value ?? '')])),
    );
  }

  database(entity: Entity): Database {
    const source = this.#sourceOf(entity);
    let database = this.#databases.get(source);
    if (database) return database;
    if (shortClassName(source.type ?? JDBC) !== JDBC)
      throw badRequest(`A query needs a ${JDBC}, not a ${source.type}.`);
    for (const name of ['jndiName', 'encryptKeyFile'])
      if (source[name]) throw badRequest(`A data source's ${name} is not supported. Give url, user and password.`);
    const url = required(source, 'url').replace(/^jdbc:/, '');
    const allowedPath = (path: string): string => this.permissions.path(path, 'The file');
    database = new Database({ url, user: source.user, password: source.password, allowedPath });
    this.#databases.set(source, database);
    return database;
  }

  async open(
    entity: Entity,
    variables: Variables,
    location: string = variables.fill(entity.attributes.url ?? ''),
  ): Promise<Content> {
    const source = this.#sourceOf(entity);
    const open = OPENERS.get(shortClassName(source.type));
    if (!open)
      throw badRequest(`It cannot read from a ${source.type ?? JDBC}. Use one of ${[...OPENERS.keys()].join(', ')}.`);
    return open(source, { location, entity, variables, permissions: this.permissions, body: this.body });
  }

  async close(): Promise<void> {
    await Promise.all([...this.#databases.values()].map((database) => database.close()));
  }

  #sourceOf({ attributes }: Entity): Attributes {
    const wanted = attributes.dataSource ?? attributes.datasource;
    const source =
      this.#declared.findLast(({ name }) => name === wanted) ??
      (wanted === undefined ? this.#declared.at(0) : undefined);
    if (!source) throw badRequest(`There is no <dataSource>${wanted === undefined ? '' : ` named "${wanted}"`}.`);
    return source;
  }
}

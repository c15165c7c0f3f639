// Where entities get their rows and bytes.
import { badRequest } from '../base/errors.ts';
import { shortClassName } from '../config/xml-element.ts';
import { type Content, OPENERS } from './content.ts';
import { type Attributes, type Entity, required } from './data-config.ts';
import { Database } from './databases/database.ts';
import type { Permissions } from './permissions.ts';
import type { Variables } from './variables.ts';

const JDBC = 'JdbcDataSource';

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

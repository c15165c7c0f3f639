// JdbcDataSource. The URL chooses the driver.
import { badRequest, messageOf } from '../../base/errors.ts';
import type { Row } from '../row.ts';
import type { Variables } from '../variables.ts';
import { bind } from './bind.ts';
import type { Connection, ConnectionSettings, Driver } from './model.ts';
import { mysql } from './mysql.ts';
import { postgres } from './postgres.ts';
import { sqlite } from './sqlite.ts';

const DRIVERS: ReadonlyMap<string, Driver> = new Map([
  ['postgresql', postgres],
  ['mysql', mysql],
  ['mariadb', mysql],
  ['sqlite', sqlite],
]);

/** A nested entity runs while its parent's rows still stream, so each depth ends up with a connection of its own. */
export class Database {
  readonly #driver: Driver;
  readonly #idle: Connection[] = [];

  constructor(private readonly settings: ConnectionSettings) {
    const [kind] = settings.url.split(':');
    const driver = DRIVERS.get(kind);
    if (!driver) throw badRequest(`There is no driver for jdbc:${kind}. There are ${[...DRIVERS.keys()].join(', ')}.`);
    this.#driver = driver;
  }

  async *rows(query: string, variables: Variables): AsyncGenerator<Row> {
    const statement = bind(query, variables, this.#driver);
    const connection = this.#idle.pop() ?? (await this.#connect());
    let isReusable = false;
    try {
      yield* connection.rows(statement);
      isReusable = true;
    } catch (error) {
      throw badRequest(`Unable to execute query: ${statement.sql}: ${messageOf(error)}`);
    } finally {
      if (isReusable) this.#idle.push(connection);
      else await connection.close();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map((connection) => connection.close()));
  }

  #connect(): Promise<Connection> {
    return this.#driver.connect(this.settings).catch((error: unknown) => {
      const address = this.settings.url.replace(/[?;].*|(?<=\/\/).*@/g, '');
      throw badRequest(
        `Cannot connect to jdbc:${address}: ${messageOf(error) || (error as NodeJS.ErrnoException).code}`,
      );
    });
  }
}

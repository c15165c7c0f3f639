import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { type Cell, Row } from '../row.ts';
import { CONNECT_TIMEOUT_MS, type ConnectionSettings, type Driver, serverAddress } from './model.ts';

const ROWS_PER_FETCH = 500;
/** json, jsonb, their arrays, interval, point and circle, of which the driver would make objects. */
const KEPT_AS_TEXT: ReadonlySet<number> = new Set([114, 3802, 199, 3807, 1186, 1187, 600, 1017, 718]);

function tlsOf(options: URLSearchParams, { allowedPath }: ConnectionSettings): ConnectionOptions | false {
  const mode = options.get('sslmode') ?? (/^(true)?$/.test(options.get('ssl') ?? 'false') ? 'verify-full' : 'disable');
  if (/^(disable|allow|prefer)$/.test(mode)) return false;
  const authority = options.get('sslrootcert');
  return { rejectUnauthorized: mode !== 'require', ca: authority ? readFileSync(allowedPath(authority)) : undefined };
}

export const postgres: Driver = {
  placeholder: (number) => `$${number}`,
  async connect(settings) {
    const [{ default: pg }, { default: Cursor }] = await Promise.all([import('pg'), import('pg-cursor')]);
    const { options, ...address } = serverAddress(settings);
    const client = new pg.Client({
      ...address,
      ssl: tlsOf(options, settings),
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    });
    const getTypeParser = (type: number): unknown => (KEPT_AS_TEXT.has(type) ? String : pg.types.getTypeParser(type));
    const types = { getTypeParser } as typeof pg.types;
    // The statement that runs, or the next one, fails too.
    client.on('error', () => undefined);
    await client.connect();
    const schema = options.get('currentSchema');
    if (schema) await client.query("SELECT set_config('search_path', $1, false)", [schema]);
    return {
      async *rows({ sql, values }) {
        const cursor = client.query(new Cursor<Record<string, Cell>>(sql, [...values], { types }));
        for (let isDone = false; !isDone;) {
          const batch = await cursor.read(ROWS_PER_FETCH);
          for (const record of batch) yield new Row(Object.entries(record));
          isDone = batch.length < ROWS_PER_FETCH;
        }
      },
      close: () => client.end(),
    };
  },
};

import type { Readable } from 'node:stream';
import type { SslOptions, TypeCast } from 'mysql2';
import { type Cell, Row } from '../row.ts';
import { CONNECT_TIMEOUT_MS, type Driver, serverAddress } from './model.ts';

/** The server gives up on a client that reads no rows for this long, which nested entities can take. */
const WRITE_TIMEOUT_SECONDS = 3600;

function tlsOf(options: URLSearchParams): SslOptions | undefined {
  const mode = options.get('sslMode') ?? (options.get('useSSL') === 'true' ? 'required' : 'disabled');
  if (/^(disabled?|preferred)$/i.test(mode)) return undefined;
  const verifies = /^verify/i.test(mode) || options.get('verifyServerCertificate') === 'true';
  return { rejectUnauthorized: verifies, verifyIdentity: /identity|full/i.test(mode) };
}

/** As in JDBC, one bit is a boolean; and a date of zeros is no date. */
const typeCast: TypeCast = (field, next) => {
  const value = next();
  if (field.type === 'BIT' && field.length === 1 && value instanceof Uint8Array) return value[0] === 1;
  return value instanceof Date && Number.isNaN(value.getTime()) ? null : value;
};

export const mysql: Driver = {
  hasMysqlSyntax: true,
  placeholder: () => '?',
  async connect(settings) {
    const { default: driver } = await import('mysql2');
    const { options, ...address } = serverAddress(settings);
    const connection = driver.createConnection({
      ...address,
      ssl: tlsOf(options),
      timezone: /^(UTC|GMT)$/.test(options.get('serverTimezone') ?? '') ? 'Z' : 'local',
      connectTimeout: CONNECT_TIMEOUT_MS,
      charset: 'utf8mb4',
      supportBigNumbers: true,
      jsonStrings: true,
      flags: ['-LOCAL_FILES'],
      typeCast,
    });
    let current: Readable | undefined;
    // A lost connection is told to the connection alone, and the rows would wait for ever.
    connection.on('error', (error) => current?.destroy(error));
    await connection.promise().query(`SET net_write_timeout = ${WRITE_TIMEOUT_SECONDS}`);
    return {
      async *rows({ sql, values }) {
        // The driver sends every number as a double, which LIMIT refuses and which rounds long ids.
        const sent = values.map((value) =>
          typeof value === 'number' || typeof value === 'bigint' ? String(value) : value,
        );
        current = connection.execute(sql, sent).stream();
        for await (const record of current) yield new Row(Object.entries(record as Record<string, Cell>));
      },
      close: () => connection.destroy(),
    };
  },
};

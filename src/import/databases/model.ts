import type { Row, Scalar } from '../row.ts';

export type Bound = Scalar | null;

export interface Statement {
  readonly sql: string;
  readonly values: readonly Bound[];
}

/** Runs one statement at a time. */
export interface Connection {
  rows(statement: Statement): AsyncIterable<Row> | Iterable<Row>;
  close(): Promise<unknown> | unknown;
}

export interface ConnectionSettings {
  /** The JDBC URL without `jdbc:`. */
  readonly url: string;
  readonly user?: string;
  readonly password?: string;
  allowedPath(path: string): string;
}

export interface Driver {
  /** MySQL also quotes text with `"`, escapes with `\` and starts comments with `#`. */
  readonly hasMysqlSyntax?: boolean;
  /** Of the value with this number, counted from 1. */
  placeholder(number: number): string;
  connect(settings: ConnectionSettings): Promise<Connection>;
}

export const CONNECT_TIMEOUT_MS = 15_000;

interface ServerAddress {
  readonly host: string;
  readonly port?: number;
  readonly database: string;
  readonly user?: string;
  readonly password?: string;
  readonly options: URLSearchParams;
}

export function serverAddress({ url, user, password }: ConnectionSettings): ServerAddress {
  const { hostname, port, pathname, searchParams: options } = new URL(url);
  return {
    host: hostname.replace(/^\[|\]$/g, '') || 'localhost',
    port: port ? Number(port) : undefined,
    database: decodeURIComponent(pathname.replace(/^\//, '')),
    user: user ?? options.get('user') ?? undefined,
    password: password ?? options.get('password') ?? undefined,
    options,
  };
}

// The library's types. This file imports nothing, so that a program needs no other declarations to use them.

export interface CoreOptions {
  /** A directory with solrconfig.xml or `conf/`, which is copied; or `example`; or `_default`, the schemaless default. */
  readonly configset?: string;
  /** Contents by file name, which add to the configset's files or replace them. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** For core.properties. */
  readonly properties?: Readonly<Record<string, string>>;
  /** Added and committed before the server listens. */
  readonly documents?: readonly object[];
}

/** Either `cert` and `key` in PEM, or `pfx` in PKCS #12. */
export interface TlsOptions {
  readonly cert?: string;
  readonly key?: string;
  readonly pfx?: Uint8Array;
  readonly passphrase?: string;
  /** The authorities, in PEM, by which a client's certificate must be signed. Without it none is asked for. */
  readonly clientCa?: string;
}

interface CommonOptions {
  /** 0 takes any free port. Unless given it is 8983, or 0 with `inMemory`. */
  readonly port?: number;
  /** 127.0.0.1 unless given. */
  readonly host?: string;
  readonly tls?: TlsOptions;
  /** Names that the server goes by. On loopback only these, addresses and `localhost` are served. */
  readonly allowHosts?: readonly string[];
  /** Sites whose pages may call the server, such as `https://shop.example`. */
  readonly allowOrigins?: readonly string[];
  /** Addresses and subnets that may connect, and those that may not. */
  readonly allowAddresses?: readonly string[];
  readonly denyAddresses?: readonly string[];
  readonly logRequests?: boolean;
  /** Joins the cluster of these NATS servers: `nats://token@host:4222`, with commas between several. */
  readonly cloud?: string;
  /** The host name by which clients reach this node of a cluster, if that is not `host`. */
  readonly advertise?: string;
  /** Cores to make, by name, unless the home has them. */
  readonly cores?: Readonly<Record<string, CoreOptions>>;
}

interface OnDisk {
  /** The directory in which cores are found and made. */
  readonly home: string;
  readonly inMemory?: false;
}

interface InMemory {
  /** Uses a private home, in memory where the system has `/dev/shm`, and removes it on `close`. */
  readonly inMemory: true;
  readonly home?: undefined;
}

export type ServerOptions = CommonOptions & (OnDisk | InMemory);

export interface RunningServer {
  /** What Solr clients take as their base URL, such as `http://127.0.0.1:8983/solr`. */
  readonly url: string;
  readonly port: number;
  readonly home: string;
  /** Finishes the requests under way, commits, and frees the port and the home. */
  close(): Promise<void>;
}

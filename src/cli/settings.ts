// What flags and Solr's environment variables mean for the process and for its server.
import { readFileSync } from 'node:fs';
import { setLimit } from '../base/limits.ts';
import { log, LOG_LEVELS, logLevels, logOutput } from '../base/log.ts';
import { commaSeparated } from '../base/params.ts';
import { systemProperties } from '../base/system-properties.ts';
import type { ServerOptions, TlsOptions } from '../server/options.ts';
import type { ServeFlags } from './serve.ts';

const { env } = process;

/** Variables of Solr's that would be missed, with what to do instead. */
const IGNORED_VARIABLES: Readonly<Record<string, string>> = {
  SOLR_HEAP: 'Cap the heap with NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
  SOLR_JAVA_MEM: 'Cap the heap with NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
  SOLR_LOGS_DIR: 'The log goes to standard error.',
  SOLR_DATA_HOME: 'Set dataDir in core.properties.',
};

function tlsOf({ tlsCert, tlsKey = tlsCert, tlsClientCa }: ServeFlags): TlsOptions | undefined {
  const keyStore = env.SOLR_SSL_ENABLED === 'false' ? undefined : env.SOLR_SSL_KEY_STORE;
  if (!tlsCert && !keyStore) {
    if (!tlsKey && !tlsClientCa && env.SOLR_SSL_ENABLED !== 'true') return undefined;
    throw new Error('TLS needs a certificate: give --tls-cert, or a PKCS #12 file in SOLR_SSL_KEY_STORE.');
  }
  if (env.SOLR_SSL_NEED_CLIENT_AUTH === 'true' && !tlsClientCa) {
    throw new Error('SOLR_SSL_NEED_CLIENT_AUTH needs the trusted authorities in PEM: give --tls-client-ca.');
  }
  const text = (file?: string): string | undefined => file && readFileSync(file, 'utf8');
  const identity = keyStore && !tlsCert ? { pfx: readFileSync(keyStore) } : { cert: text(tlsCert), key: text(tlsKey) };
  return { ...identity, passphrase: env.SOLR_SSL_KEY_STORE_PASSWORD, clientCa: text(tlsClientCa) };
}

function setUpLog({ logFormat, logLevel }: ServeFlags): void {
  const level = LOG_LEVELS.find((one) => one === logLevel.toUpperCase());
  if (!level) throw new Error(`The log level must be one of ${LOG_LEVELS.join(', ')}, but is "${logLevel}".`);
  logLevels.set('root', level);
  logOutput.format = logFormat;
}

/** Sets the process's log, limits and properties, and returns the rest as options. */
export function applySettings(flags: ServeFlags): Omit<ServerOptions, 'home' | 'inMemory'> {
  setUpLog(flags);
  for (const [name, remedy] of Object.entries(IGNORED_VARIABLES)) {
    if (env[name]) log('WARN', 'settings', `${name} has no effect. ${remedy}`);
  }
  if (env.SOLR_STOP_WAIT) setLimit('stopMs', `${env.SOLR_STOP_WAIT}s`);
  for (const [name, value] of Object.entries(flags.limit ?? {})) setLimit(name, value);
  Object.assign(systemProperties, flags.define);
  return {
    tls: tlsOf(flags),
    allowHosts: flags.allowHost,
    allowOrigins: flags.allowOrigin?.map((origin) => origin.replace(/\/$/, '')),
    allowAddresses: commaSeparated(env.SOLR_IP_ALLOWLIST),
    denyAddresses: commaSeparated(env.SOLR_IP_DENYLIST),
    logRequests: flags.logRequests ?? env.SOLR_REQUESTLOG_ENABLED === 'true',
  };
}

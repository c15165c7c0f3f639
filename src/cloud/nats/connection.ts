// Where the NATS servers are, and how to connect to them.
import { connect, type ConnectionOptions, type NatsConnection } from '@nats-io/transport-node';
import { messageOf } from '../../base/errors.ts';

export interface Servers {
  /** Each is `host:port`. */
  readonly hosts: readonly string[];
  readonly login: Pick<ConnectionOptions, 'user' | 'pass' | 'token' | 'tls'>;
  readonly areLoopback: boolean;
}

const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

/** `list` has URLs with commas between. The first may hold `user:password@` or `token@`. */
export function parseServers(list: string): Servers {
  if (!list.split(',').every((url) => /^(nats|tls):\/\//.test(url) && URL.canParse(url)))
    throw new Error(
      '--cloud takes URLs such as nats://token@host:4222 or tls://user:password@host:4222, with commas between.',
    );
  const urls = list.split(',').map((url) => new URL(url));
  const [user, pass] = [urls[0].username, urls[0].password].map(decodeURIComponent);
  return {
    hosts: urls.map(({ host }) => host),
    login: {
      ...(pass ? { user, pass } : { token: user || process.env.SUNDOG_CLOUD_TOKEN }),
      ...(urls.some(({ protocol }) => protocol === 'tls:') && { tls: {} }),
    },
    areLoopback: urls.every(isLoopback),
  };
}

/** Connects to any one of the servers. */
export async function connectTo(
  { hosts, login, areLoopback }: Servers,
  options: ConnectionOptions = {},
): Promise<NatsConnection> {
  const connection = await connect({
    servers: [...hosts],
    ...login,
    ignoreClusterUpdates: true,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    timeout: 3000,
    pingInterval: 1500,
    maxPingOut: 2,
    ...options,
  }).catch((cause: unknown) => {
    throw new Error(`Cannot connect to NATS at ${hosts.join(', ')}: ${messageOf(cause)}`, { cause });
  });
  if (connection.info?.auth_required || areLoopback) return connection;
  await connection.close();
  throw new Error(
    'This NATS server lets anyone in, who could then read and change every index. Give it a token or users.',
  );
}

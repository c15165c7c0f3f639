// NATS servers on loopback, for the example and for tests.
import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export interface LocalNats {
  readonly directory: string;
  readonly token: string;
  /** For each server, the port for clients and the one for the other servers. */
  readonly ports: readonly (readonly [clients: number, routes: number])[];
}

export const urlsOf = ({ ports }: LocalNats): string => ports.map(([port]) => `nats://127.0.0.1:${port}`).join();

function findProgram(): string {
  // Debian puts it where only root's PATH looks.
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const program = folders.map((folder) => join(folder, 'nats-server')).find((path) => existsSync(path));
  if (program) return program;
  throw new Error('nats-server is not installed. On Debian and Ubuntu: apt-get install nats-server');
}

/** Resolves when a process has printed `text`. */
export function printed(child: ChildProcess, text: string): Promise<ChildProcess> {
  return new Promise((resolve, reject) => {
    let output: string | undefined = '';
    const read = (chunk: Buffer): void => {
      if (output === undefined || !(output += String(chunk)).includes(text)) return;
      output = undefined;
      resolve(child);
    };
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', read);
    child.on('error', reject).on('close', () => reject(new Error(`${child.spawnfile} stopped:\n${output}`)));
  });
}

export function startNats(
  { directory, token, ports }: LocalNats,
  index: number,
  { cluster: clusterSettings, ...settings }: { cluster?: object; tls?: object } = {},
): Promise<ChildProcess> {
  const name = `nats${index + 1}`;
  const [clientPort, routePort] = ports[index];
  const routes = ports.filter((_, i) => i !== index).map(([, port]) => `nats://sundog:${token}@127.0.0.1:${port}`);
  const cluster = {
    name: 'sundog',
    listen: `127.0.0.1:${routePort}`,
    authorization: { user: 'sundog', password: token },
    routes,
    ...clusterSettings,
  };
  const config = {
    server_name: name,
    listen: `127.0.0.1:${clientPort}`,
    authorization: { token },
    ...settings,
    jetstream: { store_dir: join(directory, name) },
    ...(routes.length > 0 && { cluster }),
  };
  const file = join(directory, `${name}.conf`);
  mkdirSync(directory, { recursive: true });
  writeFileSync(file, JSON.stringify(config, null, 2), { mode: 0o600 });
  return printed(spawn(findProgram(), ['--config', file]), 'Server is ready');
}

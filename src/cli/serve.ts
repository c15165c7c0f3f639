import { type Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../base/errors.ts';
import type { RunningServer } from '../server/options.ts';

export interface ServeFlags {
  readonly home: string;
  readonly port: number;
  readonly host: string;
}

export const DEFAULT_HOME = 'home';

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

export function withServeFlags(command: Command): Command {
  return command
    .option('-s, --home <directory>', 'where cores are found and made', DEFAULT_HOME)
    .option('-p, --port <number>', 'the port to listen on', parsePort, 8983)
    .option('--host <address>', 'the address to listen on', '127.0.0.1');
}

/** Starts a server that runs until SIGTERM or SIGINT. */
export async function serve(flags: ServeFlags): Promise<RunningServer> {
  const { startServer } = await import('../server/start-server.ts');
  const server = await startServer(flags);
  const stop = (): void => {
    server.close().then(
      () => process.exit(0),
      (error: unknown) => {
        console.error(`sundog: ${messageOf(error)}`);
        process.exit(1);
      },
    );
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
  console.log(`Sundog is serving ${server.home} at ${server.url}/`);
  return server;
}

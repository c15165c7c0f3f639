import { type Command, Option } from 'commander';
import { messageOf } from '../base/errors.ts';
import type { LOG_FORMATS } from '../base/log.ts';
import { commaSeparated } from '../base/params.ts';
import type { RunningServer, ServerOptions } from '../server/options.ts';
import { DEFAULT_HOME, defineOption, parsePair, portOption } from './flags.ts';

export interface ServeFlags {
  readonly home: string;
  readonly port: number;
  readonly host: string;
  readonly allowHost?: string[];
  readonly allowOrigin?: string[];
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsClientCa?: string;
  readonly limit?: Readonly<Record<string, string>>;
  readonly define?: Readonly<Record<string, string>>;
  readonly logFormat: keyof typeof LOG_FORMATS;
  readonly logLevel: string;
  readonly logRequests?: boolean;
}

const listed = (value: string, former: string[] = []): string[] => [...former, ...commaSeparated(value)];

export function withServeFlags(command: Command): Command {
  const options = [
    new Option('-s, --home <directory>', 'where cores are found and made').default(DEFAULT_HOME).env('SOLR_HOME'),
    portOption('the port to listen on'),
    new Option('--host <address>', 'the address to listen on').default('127.0.0.1').env('SOLR_JETTY_HOST'),
    new Option('--allow-host <names>', 'further names that the server goes by')
      .argParser(listed)
      .env('SUNDOG_ALLOW_HOSTS'),
    new Option('--allow-origin <urls>', 'sites whose pages may call it').argParser(listed).env('SUNDOG_ALLOW_ORIGINS'),
    new Option('--tls-cert <file>', 'serve HTTPS with this certificate chain (PEM)').env('SUNDOG_TLS_CERT'),
    new Option('--tls-key <file>', "the certificate's key, if it has a file of its own").env('SUNDOG_TLS_KEY'),
    new Option('--tls-client-ca <file>', 'admit only clients certified by these authorities').env(
      'SUNDOG_TLS_CLIENT_CA',
    ),
    new Option('--limit <name=value>', 'set one of those that "sundog limits" lists').argParser(parsePair),
    defineOption('set a property, for ${name} in configs'),
    new Option('--log-format <format>', 'how entries are written')
      .choices(['text', 'json'])
      .default('text')
      .env('SUNDOG_LOG_FORMAT'),
    new Option('--log-level <level>', 'the lowest level that is logged').default('INFO').env('SOLR_LOG_LEVEL'),
    new Option('--log-requests', 'log every request'),
  ];
  for (const option of options) command.addOption(option);
  return command;
}

/** Starts a server that runs until SIGTERM or SIGINT. */
export async function serve(flags: ServeFlags, cores?: ServerOptions['cores']): Promise<RunningServer> {
  const { applySettings } = await import('./settings.ts');
  const settings = applySettings(flags);
  const { startServer } = await import('../server/start-server.ts');
  const server = await startServer({ ...flags, ...settings, cores });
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

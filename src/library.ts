export type { CoreOptions, RunningServer, ServerOptions, TlsOptions } from './server/options.ts';
export { startServer } from './server/start-server.ts';

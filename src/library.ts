export type { CoreOptions, RunningServer, ServerOptions } from './server/options.ts';
export { startServer } from './server/start-server.ts';

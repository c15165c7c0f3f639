import type { Middleware } from 'koa';
import type { CoreContainer } from '../core/core-container.ts';
import type { AnalysisRoutes } from './analysis-routes.ts';

const PATHS = /^\/api\/v2\/(analysis|learn)(\/|$)/;

/** Lingo4G's analysis API, and learning. Its code is loaded by the first request. */
export function analysisApi(container: CoreContainer): { middleware: Middleware; close(): Promise<void> } {
  let routes: Promise<AnalysisRoutes> | undefined;
  return {
    async middleware(context, next) {
      if (!PATHS.test(context.path)) return next();
      routes ??= import('./analysis-routes.ts').then(({ AnalysisRoutes }) => new AnalysisRoutes(container));
      await (await routes).serve(context);
    },
    close: async () => (await routes)?.close(),
  };
}

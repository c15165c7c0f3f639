import type { HandlerFactory } from '../handler.ts';

export const schemaHandler: HandlerFactory = () => ({
  kind: 'admin',
  hasSubPaths: true,
  handle: async (request, core) => (await import('./schema-api.ts')).serveSchema(request, core),
});

import type { HandlerFactory } from '../handler.ts';

/** `isSupported` says which classes the API may add. */
export function configHandler(isSupported: (tag: string, className: string) => boolean): HandlerFactory {
  return () => ({
    kind: 'admin',
    hasSubPaths: true,
    handle: async (request, core) => (await import('./config-api.ts')).serveConfig(request, core, isSupported),
  });
}

import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { badRequest, SolrError } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import type { CoreControl, HandlerFactory } from '../handler.ts';

/** Resolves to the parameters that the query ran with. */
async function runQuery(core: CoreControl, params: Params): Promise<Params> {
  const type = params.get('qt', '/select');
  const path = type.startsWith('/') ? type : '/select';
  const target = core.definition.config.handlers.get(path);
  if (target?.className === 'PingRequestHandler') {
    throw badRequest('The ping handler cannot ping itself: point qt at a search handler.');
  }
  const reply = await core.request({
    method: 'GET',
    path,
    params: params.with({ wt: 'json' }),
    headers: {},
    bodies: [],
  });
  if (reply.status !== 200) throw new SolrError(500, `Ping query caused exception: ${String(reply.body)}`);
  return params.withDefaults(Params.of({ distrib: 'false' })).withDefaults(target?.defaults ?? Params.EMPTY);
}

export const pingHandler: HandlerFactory = (spec) => ({
  kind: 'admin',
  async handle({ params }, core) {
    const configured = spec.args.get('healthcheckFile');
    const file = configured === undefined ? undefined : resolve(core.dataDir, textOf(configured));
    const action = params.get('action', 'ping').toLowerCase();
    if (action === 'ping') {
      if (file !== undefined && !existsSync(file)) throw new SolrError(503, 'Service disabled');
      const echoed = await runQuery(core, params);
      return { header: { zkConnected: null }, sections: { status: 'OK' }, params: echoed };
    }
    if (!['enable', 'disable', 'status'].includes(action)) {
      throw badRequest(`Unknown action: ${action}. Use ping, enable, disable or status.`);
    }
    if (file === undefined)
      throw new SolrError(503, 'No healthcheck file defined: set healthcheckFile on the handler.');
    if (action === 'enable') writeFileSync(file, new Date().toISOString());
    if (action === 'disable') rmSync(file, { force: true });
    return { sections: action === 'status' ? { status: existsSync(file) ? 'enabled' : 'disabled' } : {} };
  },
});

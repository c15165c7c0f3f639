import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { badRequest, SolrError } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { effectiveParams } from '../../config/request-params.ts';
import type { CoreControl, HandlerFactory, SolrRequest } from '../handler.ts';

const HARMLESS_PARAMS: readonly string[] = ['action', 'distrib', 'wt', 'version', 'indent', 'json.nl', 'ts', '_'];

/** Resolves to the parameters that the query ran with. */
async function runQuery(core: CoreControl, { params, givenParams }: SolrRequest): Promise<Params> {
  const type = params.get('qt', '/select');
  const path = type.startsWith('/') ? type : '/select';
  const request = { method: 'GET', path, params: params.with({ wt: 'json' }), headers: {}, bodies: [] };
  const { spec: target, handler } = core.routeOf(request);
  if (handler.kind !== 'search') {
    throw badRequest(
      `The ping handler cannot ping ${target.className === 'PingRequestHandler' ? 'itself' : path}: point qt at a search handler.`,
    );
  }
  // A check of health may be open to all. A query of the caller's own needs the right to read.
  const isAsConfigured = [...givenParams.entries.keys()].every((name) => HARMLESS_PARAMS.includes(name));
  const reply = await core.request(isAsConfigured ? { ...request, access: undefined } : request);
  if (reply.status === 401 || reply.status === 403)
    throw new SolrError(reply.status, 'A ping with a query of its own needs the permission to read.');
  if (reply.status !== 200) throw new SolrError(500, `Ping query caused exception: ${String(reply.body)}`);
  const own = params.withDefaults(Params.of({ distrib: 'false' }));
  return effectiveParams(own, target, core.definition.config);
}

export const pingHandler: HandlerFactory = (spec) => ({
  kind: 'admin',
  async handle(request, core) {
    const { params } = request;
    const configured = spec.args.get('healthcheckFile');
    const file = configured === undefined ? undefined : resolve(core.dataDir, textOf(configured));
    const action = params.get('action', 'ping').toLowerCase();
    if (action === 'ping') {
      if (file !== undefined && !existsSync(file)) throw new SolrError(503, 'Service disabled');
      const echoed = await runQuery(core, request);
      return { header: { zkConnected: core.isInCluster || null }, sections: { status: 'OK' }, params: echoed };
    }
    if (!['enable', 'disable', 'status'].includes(action)) {
      throw badRequest(`Unknown action: ${action}. Use ping, enable, disable or status.`);
    }
    if (file === undefined)
      throw new SolrError(503, 'No healthcheck file defined: set healthcheckFile on the handler.');
    if (action !== 'status' && ![core.dataDir, core.instanceDir].some((own) => file.startsWith(resolve(own) + sep))) {
      throw badRequest(
        `The healthcheckFile ${file} lies outside the core's directories, so it is not changed from here.`,
      );
    }
    if (action === 'enable') writeFileSync(file, new Date().toISOString());
    if (action === 'disable') rmSync(file, { force: true });
    return { sections: action === 'status' ? { status: existsSync(file) ? 'enabled' : 'disabled' } : {} };
  },
});

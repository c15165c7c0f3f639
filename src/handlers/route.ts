import { badRequest, notFound } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import type { HandlerSpec, SolrConfig } from '../config/model.ts';
import { effectiveParams } from '../config/request-params.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Exchange } from './exchange.ts';
import type { Handler, RawRequest, Route, SolrRequest } from './handler.ts';
import { expandMacros } from './macros.ts';
import { HANDLERS } from './registry.ts';
import { mergedJson, withBodies, withJson, withParamsBlocks } from './search/json-request.ts';

const madeFor = new WeakMap<CoreDefinition, Map<HandlerSpec, Handler>>();

function handlerOf(spec: HandlerSpec, definition: CoreDefinition): Handler {
  let made = madeFor.get(definition);
  if (!made) madeFor.set(definition, (made = new Map()));
  let handler = made.get(spec);
  if (handler) return handler;
  const create = HANDLERS.get(spec.className);
  if (!create) throw badRequest(`Handler ${spec.name} has the class ${spec.className}, which Sundog does not support.`);
  made.set(spec, (handler = create(spec, definition)));
  return handler;
}

/** Old configs declare no `/select`: there `qt` names a handler, or the default one serves. */
function selectedHandler({ handlers }: SolrConfig, type: string | undefined): HandlerSpec | undefined {
  if (!type)
    return [...handlers.values()].find(({ attributes }) => attributes.default === 'true') ?? handlers.get('standard');
  const spec = handlers.get(type);
  if (!spec) throw badRequest(`unknown handler: ${type}.${didYouMean(type, handlers.keys())}`);
  return spec;
}

export function findRoute(definition: CoreDefinition, request: RawRequest): Route {
  const { config } = definition;
  const path = request.path.endsWith('/') ? request.path.slice(0, -1) : request.path;
  for (let end = path.length; end > 0; end = path.lastIndexOf('/', end - 1)) {
    const spec = config.handlers.get(end === path.length ? path : path.slice(0, end));
    if (!spec) continue;
    const handler = handlerOf(spec, definition);
    if (end === path.length || handler.hasSubPaths) return { spec, handler, subPath: path.slice(end) };
  }
  const spec = path === '/select' ? selectedHandler(config, request.params.get('qt')) : undefined;
  const handler = spec && handlerOf(spec, definition);
  const onlyReads = handler?.kind === 'search' || spec?.className === 'RealTimeGetHandler';
  if (spec && handler && onlyReads) return { spec, handler, subPath: '' };
  if (spec) throw badRequest(`Invalid Request Handler ('qt'): do not use /select to reach ${spec.name}.`);
  throw notFound(`The core has no handler at ${request.path}.${didYouMean(path, config.handlers.keys())}`);
}

/** The request as its handler sees it. From here on the exchange answers with the handler's parameters. */
export function handlerRequest(raw: RawRequest, route: Route, config: SolrConfig, exchange: Exchange): SolrRequest {
  const { readsJson } = route.handler;
  const givenParams = (exchange.givenParams = readsJson ? withBodies(raw) : raw.params);
  exchange.params = effectiveParams(readsJson ? withParamsBlocks(givenParams) : givenParams, route.spec, config);
  exchange.params = expandMacros(exchange.params);
  const json = readsJson ? mergedJson(exchange.params) : undefined;
  const params = json ? (exchange.params = withJson(exchange.params, json)) : exchange.params;
  exchange.handlerClass = route.spec.className;
  const { method, path, headers, bodies, additions } = raw;
  return { method, path, headers, bodies, additions, params, givenParams, json, subPath: route.subPath };
}

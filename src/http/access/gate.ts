// Every request but those for the UI's own files passes here before any API sees it.
import type { IncomingMessage } from 'node:http';
import type { Context, Middleware, Next } from 'koa';
import { Params } from '../../base/params.ts';
import type { RulesKeeper } from '../../cloud/mode.ts';
import { Exchange } from '../../handlers/exchange.ts';
import { discardBody } from '../body.ts';
import { parseQueryString } from '../query-string.ts';
import { send } from '../send.ts';
import { type Policy, Visitor } from './policy.ts';
import type { SecurityFile } from './security-file.ts';
import { SiteGuard, type SiteRules } from './sites.ts';

/** The clustering service keeps nothing and reads no index, so any page may call it. */
const OPEN_TO_ALL_SITES = '/service/';
/** Solr's API finds its own handler first, and checks the visitor's rights then. */
const CHECKS_FOR_ITSELF = /^\/+(solr|api\/+(cores|c|collections|aliases|configsets|cluster|node|metrics))(\/|$)/;
/** These find the cores that a request is about first, and then call `checkCoresPath`. */
const CHECKS_BY_CORE = /^\/(api\/v2\/(analysis|learn)|stories\/streams)(\/|$)/;

const visitors = new WeakMap<IncomingMessage, Visitor>();

/** Undefined when the server has no security.json. */
export const visitorOf = (request: IncomingMessage): Visitor | undefined => visitors.get(request);

function refuse(context: Context, error: unknown): void {
  send(context, new Exchange(Params.EMPTY).fail(error));
  discardBody(context.req);
}

async function admit(context: Context, next: Next, policy: Policy, keeper?: RulesKeeper): Promise<void> {
  const { req, path, method } = context;
  try {
    const visitor = new Visitor(policy, req.headers.authorization, keeper);
    if (!CHECKS_FOR_ITSELF.test(path) && !CHECKS_BY_CORE.test(path))
      visitor.checkPath(path, method, new Params(parseQueryString(context.querystring)));
    visitors.set(req, visitor);
  } catch (error) {
    refuse(context, error);
  }
  if (visitors.has(req)) await next();
  if (context.status !== 401) return;
  // As in Solr, a page that has its own sign-in form gets a scheme for which the browser opens no dialog.
  const scheme = req.headers['x-requested-with'] === 'XMLHttpRequest' ? 'xBasic' : 'Basic';
  context.set('WWW-Authenticate', `${scheme} realm="${policy.realm}"`);
}

export function gate(security: SecurityFile, rules: SiteRules): Middleware {
  const sites = new SiteGuard(rules);
  return (context, next) => {
    try {
      sites.checkHost(context);
      const isOpen = context.url.startsWith(OPEN_TO_ALL_SITES);
      // A browser asks without credentials whether it may send a request.
      if ((isOpen || sites.checkOrigin(context)) && context.method === 'OPTIONS') {
        context.status = 204;
        return isOpen ? next() : undefined;
      }
    } catch (error) {
      return refuse(context, error);
    }
    const { policy, keeper } = security;
    return policy ? admit(context, next, policy, keeper) : next();
  };
}

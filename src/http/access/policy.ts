// What a security.json says, and what it lets one visitor do.
import { badRequest, forbidden, SolrError } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import type { RulesKeeper } from '../../cloud/mode.ts';
import { asObject } from '../../config/api-commands.ts';
import type { Json, JsonObject } from '../../config/plugin-spec.ts';
import { effectiveParams } from '../../config/request-params.ts';
import type { Access, CoreControl, RawRequest, Route } from '../../handlers/handler.ts';
import { expandMacros } from '../../handlers/macros.ts';
import { needsOfHandler, needsOfPath } from './needs.ts';
import { isPassword } from './passwords.ts';
import { type Demand, governing, type Permission, readPermission, textsOf } from './permissions.ts';

const PLUGIN_CLASSES = { authentication: 'BasicAuthPlugin', authorization: 'RuleBasedAuthorizationPlugin' };
export type Section = keyof typeof PLUGIN_CLASSES;

export interface Policy {
  readonly json: JsonObject;
  readonly realm: string;
  readonly blocksUnknown: boolean;
  /** Absent without authentication. */
  readonly credentials?: ReadonlyMap<string, string>;
  readonly roles: ReadonlyMap<string, readonly string[]>;
  readonly permissions: readonly Permission[];
}

const unauthenticated = (message: string): SolrError => new SolrError(401, message);

function sectionOf(json: JsonObject, name: Section): JsonObject | undefined {
  if (json[name] === undefined) return undefined;
  const section = asObject(json[name], `"${name}"`);
  if (String(section.class).split('.').at(-1) === PLUGIN_CLASSES[name]) return section;
  throw badRequest(`The ${name} class ${String(section.class)} is not supported. Use solr.${PLUGIN_CLASSES[name]}.`);
}

/** Undefined for a file that restricts nothing. What cannot be enforced is an error, since it must not open the server. */
export function readPolicy(given: Json): Policy | undefined {
  const json = asObject(given, 'The file');
  const unknown = Object.keys(json).find((key) => !['authentication', 'authorization', ''].includes(key));
  if (unknown) throw badRequest(`The section "${unknown}" is not supported. Use authentication and authorization.`);
  const [authentication, authorization] = [sectionOf(json, 'authentication'), sectionOf(json, 'authorization')];
  if (!authentication && !authorization) return undefined;
  const users = Object.entries(asObject(authentication?.credentials ?? {}, '"credentials"'));
  if (authentication && users.length === 0)
    throw badRequest('Authentication needs at least one user in "credentials".');
  const permissions = authorization?.permissions ?? [];
  if (!Array.isArray(permissions)) throw badRequest('"permissions" must be a list.');
  const roles = Object.entries(asObject(authorization?.['user-role'] ?? {}, '"user-role"'));
  return {
    json,
    realm: String(authentication?.realm ?? 'solr').replace(/[^ !#-[\]-~]/g, ''),
    blocksUnknown: authentication !== undefined && String(authentication.blockUnknown) !== 'false',
    credentials: authentication && new Map(users.map(([user, hash]) => [user, String(hash)])),
    roles: new Map(roles.map(([user, names]) => [user, textsOf(names, `The roles of ${user}`) ?? []])),
    permissions: permissions.map(readPermission),
  };
}

function userOf({ credentials, blocksUnknown }: Policy, authorization = ''): string | undefined {
  const encoded = /^Basic +(\S+) *$/i.exec(authorization)?.[1];
  if (!credentials || encoded === undefined) {
    if (blocksUnknown) throw unauthenticated('require authentication: send a user and password with HTTP Basic.');
    return undefined;
  }
  const [user, ...password] = Buffer.from(encoded, 'base64').toString().split(':');
  if (isPassword(password.join(':'), credentials.get(user))) return user;
  throw unauthenticated('Bad credentials: the user or the password is wrong.');
}

/** The sender of one request. */
export class Visitor implements Access {
  /** Absent for one who gave no credentials and needed none. */
  readonly user?: string;
  readonly roles: readonly string[];

  /** Throws a 401 unless the `Authorization` header will do. */
  constructor(
    private readonly policy: Policy,
    authorization: string | undefined,
    private readonly keeper?: RulesKeeper,
  ) {
    this.user = userOf(policy, authorization);
    this.roles = (this.user !== undefined && policy.roles.get(this.user)) || [];
  }

  checkRequest({ name, definition }: CoreControl, route: Route, request: RawRequest): void {
    const { spec, handler, subPath } = route;
    const { method } = request;
    // A parameter set or a macro can name an action too, so the parameters count as the handler will see them.
    const isAdmin = handler.kind === 'admin';
    const params = isAdmin ? expandMacros(effectiveParams(request.params, spec, definition.config)) : request.params;
    const path = spec.name.startsWith('/') ? spec.name + subPath : '/select';
    for (const permission of needsOfHandler(route, { method, params })) {
      this.check({ permission, core: name, path, method, params });
    }
  }

  checkRead(core: string): void {
    this.check({ permission: 'read', core, path: '/select', method: 'GET', params: Params.EMPTY });
  }

  /** For a request outside any core. */
  checkPath(path: string, method: string, params: Params): void {
    for (const permission of needsOfPath(path, { method, params })) this.check({ permission, path, method, params });
  }

  /**
   * For a request at a path outside cores that reads or changes some all the same. Their permissions decide, and any
   * that names the path. Without cores, it is as `checkPath`.
   */
  checkCoresPath(cores: readonly string[], path: string, method: string, params: Params): void {
    for (const permission of needsOfPath(path, { method, params })) {
      const demand = { permission, path, method, params };
      if (cores.length === 0 || governing(this.policy.permissions, demand)?.hasPath) this.check(demand);
      for (const core of cores) this.check({ ...demand, core });
    }
    for (const core of cores) this.checkRead(core);
  }

  /** Whether a permission is for this collection by name. */
  hasRuleFor(collection: string): boolean {
    return this.policy.permissions.some(({ collections }) => collections.includes(collection));
  }

  check(demand: Demand): void {
    const core = (demand.core && this.keeper?.collectionOf(demand.core)) ?? demand.core;
    const { roles, label } = governing(this.policy.permissions, { ...demand, core }) ?? {};
    if (!roles) return;
    if (this.user === undefined)
      throw unauthenticated(`Authentication failed: the permission "${label}" needs a user.`);
    if (roles.some((role) => role === '*' || this.roles.includes(role))) return;
    const place = demand.core === undefined ? demand.path : `${demand.path} of ${demand.core}`;
    throw forbidden(
      `Unauthorized request: ${this.user} has no role with the permission "${label}", which ${place} needs.`,
    );
  }
}

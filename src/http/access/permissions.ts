// Solr's rule-based authorization: which permission governs a request, and whom it lets through.
import { badRequest } from '../../base/errors.ts';
import { compileLinearRegex } from '../../base/linear-regex.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import type { Params } from '../../base/params.ts';
import { asObject } from '../../config/api-commands.ts';
import type { Json, JsonObject } from '../../config/plugin-spec.ts';

const PREDEFINED = [
  'read',
  'update',
  'schema-read',
  'schema-edit',
  'config-read',
  'config-edit',
  'core-admin-read',
  'core-admin-edit',
  'collection-admin-read',
  'collection-admin-edit',
  'security-read',
  'security-edit',
  'metrics-read',
  'health',
  'zk-read',
  'filestore-read',
  'filestore-write',
  'package-read',
  'package-edit',
  'all',
] as const;
const KEYS: readonly string[] = ['name', 'role', 'collection', 'path', 'method', 'params', 'index', 'before'];
const METHODS: readonly string[] = ['GET', 'POST', 'PUT', 'DELETE', 'HEAD'];
const PATTERN_PREFIX = 'REGEX:';

export type PermissionName = (typeof PREDEFINED)[number];

/** What a request wants to do. */
export interface Demand {
  readonly permission: PermissionName;
  /** Absent outside any core. */
  readonly core?: string;
  readonly path: string;
  readonly method: string;
  readonly params: Params;
}

export interface Permission {
  readonly label: string;
  /** Absent where everyone may pass, signed in or not. */
  readonly roles?: readonly string[];
  /** Names, `*` for any core, and null for requests outside cores. */
  readonly collections: readonly (string | null)[];
  readonly hasPath: boolean;
  covers(demand: Demand): boolean;
}

/** One text or a list of them. */
export function textsOf(json: Json | undefined, what: string): string[] | undefined {
  if (json === undefined || json === null) return undefined;
  const list = [json].flat();
  if (list.every((item) => typeof item === 'string')) return list;
  throw badRequest(`${what} must be a string or a list of strings.`);
}

function valueTest(wanted: string): (value: string) => boolean {
  if (!wanted.startsWith(PATTERN_PREFIX)) return (value) => value === wanted;
  const pattern = compileLinearRegex(wanted.slice(PATTERN_PREFIX.length));
  return (value) => pattern.matcher(value).find();
}

const pathMatches = (pattern: string, path: string): boolean =>
  pattern.endsWith('/*') ? `${path}/`.startsWith(pattern.slice(0, -1)) : pattern === path;

function customTest(json: JsonObject): Permission['covers'] {
  const paths = textsOf(json.path, '"path"');
  const methods = textsOf(json.method, '"method"')?.filter((method) => method !== '*');
  const unknown = methods?.find((method) => !METHODS.includes(method));
  if (unknown) throw badRequest(`"${unknown}" is not a method. Use ${METHODS.join(', ')}.`);
  const wantedParams = Object.entries(asObject(json.params ?? {}, '"params"')).map(
    ([name, values]) => [name, (textsOf(values, `The parameter "${name}"`) ?? []).map(valueTest)] as const,
  );
  return ({ path, method, params }) =>
    (paths?.some((pattern) => pathMatches(pattern, path)) ?? true) &&
    // A HEAD request does all that a GET does.
    (!methods?.length || methods.includes(method) || (method === 'HEAD' && methods.includes('GET'))) &&
    wantedParams.every(([name, tests]) => params.getAll(name).some((value) => tests.some((test) => test(value))));
}

export function readPermission(given: Json): Permission {
  const json = asObject(given, 'A permission');
  const unknown = Object.keys(json).find((key) => !KEYS.includes(key));
  if (unknown) throw badRequest(`A permission has the unknown key "${unknown}".${didYouMean(unknown, KEYS)}`);
  if (json.role === undefined) throw badRequest('A permission needs a "role". Give null to let everyone pass.');
  const predefined = PREDEFINED.find((name) => name === json.name);
  const condition = ['path', 'method', 'params'].find((key) => json[key] !== undefined && json[key] !== null);
  if (predefined && condition)
    throw badRequest(`The predefined permission ${predefined} cannot have a "${condition}".`);
  const everywhere = predefined ? ['*', null] : [json.collection === null ? null : '*'];
  return {
    label: String(json.name ?? json.path ?? 'unnamed'),
    roles: textsOf(json.role, '"role"'),
    collections: textsOf(json.collection, '"collection"') ?? everywhere,
    hasPath: textsOf(json.path, '"path"')?.some((path) => path !== '/*') ?? false,
    covers: predefined ? ({ permission }) => predefined === 'all' || permission === predefined : customTest(json),
  };
}

/** The first that covers the demand: those for its core before those for any, and those with a path before the rest. */
export function governing(permissions: readonly Permission[], demand: Demand): Permission | undefined {
  for (const scope of demand.core === undefined ? [null] : [demand.core, '*']) {
    const covering = permissions.filter((one) => one.collections.includes(scope) && one.covers(demand));
    if (covering.length > 0) return covering.find(({ hasPath }) => hasPath) ?? covering[0];
  }
  return undefined;
}

// The predefined permissions that each kind of request needs. What is not listed here needs the most.
import type { Params } from '../../base/params.ts';
import type { Route } from '../../handlers/handler.ts';
import type { PermissionName } from './permissions.ts';

interface Asking {
  readonly method: string;
  readonly params: Params;
}

type Names = PermissionName | readonly PermissionName[] | undefined;
type Need = Names | ((request: Asking) => Names);

/** Whoever may not write, or may not administer, is kept from a handler or API that nobody has classified. */
const UNCLASSIFIED: readonly PermissionName[] = ['update', 'core-admin-edit'];

const byMethod =
  (read: PermissionName, edit: PermissionName): Need =>
  ({ method }) =>
    method === 'GET' || method === 'HEAD' ? read : edit;

/** `read` when the parameter is absent or has only harmless values. */
const byParameter =
  (name: string, harmless: readonly string[], read: PermissionName, edit?: PermissionName): Need =>
  ({ params }) =>
    params.getAll(name).every((value) => harmless.includes(value.toLowerCase())) ? read : edit;

const logging = byParameter('set', [], 'config-read', 'config-edit');
const security = byMethod('security-read', 'security-edit');

const REPLICATION_READS = ['details', 'indexversion', 'filelist', 'filecontent', 'commits', 'restorestatus'];
/** The segments come with the configset that they were built with. */
const replication: Need = ({ params }) => {
  const commands = params.getAll('command').map((command) => command.toLowerCase());
  const others = commands.filter((command) => !REPLICATION_READS.includes(command));
  if (others.length === 0) return 'read';
  return others.every((command) => command === 'segments') ? ['read', 'config-read'] : undefined;
};

/** For handlers that are neither of the kind `search` nor `update`, by class. */
const BY_CLASS = new Map<string, Need>([
  ['RealTimeGetHandler', 'read'],
  ['ExportHandler', 'read'],
  ['GraphHandler', 'read'],
  ['SQLHandler', 'read'],
  // What an expression does to a core is a request of its own, and is checked as one.
  ['StreamHandler', byParameter('action', ['list', 'plugins'], 'read', 'update')],
  ['LukeRequestHandler', 'read'],
  ['FieldAnalysisRequestHandler', 'read'],
  ['DocumentAnalysisRequestHandler', 'read'],
  ['DumpRequestHandler', 'config-read'],
  ['ShowFileRequestHandler', 'config-read'],
  ['SystemInfoHandler', 'config-read'],
  ['PropertiesRequestHandler', 'config-read'],
  ['SegmentsInfoRequestHandler', 'metrics-read'],
  ['SolrInfoMBeanHandler', 'metrics-read'],
  ['PluginInfoHandler', 'metrics-read'],
  ['ThreadDumpHandler', 'metrics-read'],
  ['LoggingHandler', logging],
  ['SchemaHandler', byMethod('schema-read', 'schema-edit')],
  ['SolrConfigHandler', byMethod('config-read', 'config-edit')],
  ['PingRequestHandler', byParameter('action', ['ping', 'status'], 'health', 'config-edit')],
  ['DataImportHandler', byParameter('command', ['status'], 'metrics-read')],
  ['ReplicationHandler', replication],
]);

const COLLECTION_READS = ['list', 'listaliases', 'clusterstatus', 'colstatus', 'overseerstatus', 'requeststatus'];

/** For Solr's handlers outside any core, by path. */
const BY_PATH = new Map<string, Need>([
  [
    '/admin/cores',
    byParameter('action', ['status', 'requeststatus', 'listsnapshots'], 'core-admin-read', 'core-admin-edit'),
  ],
  ['/admin/collections', byParameter('action', COLLECTION_READS, 'collection-admin-read', 'collection-admin-edit')],
  ['/admin/configs', byParameter('action', ['list'], 'config-read', 'config-edit')],
  ['/admin/metrics', 'metrics-read'],
  ['/admin/info/threads', 'metrics-read'],
  ['/admin/info/system', 'config-read'],
  ['/admin/info/properties', 'config-read'],
  ['/admin/info/logging', logging],
  ['/admin/info/health', 'health'],
  ['/admin/authentication', security],
  ['/admin/authorization', security],
]);

/** For the APIs that are not Solr's, by the start of the path. */
const BY_PREFIX: readonly (readonly [prefix: string, need: Need])[] = [
  ['/service/', 'read'],
  ['/stories/', byMethod('read', 'update')],
  ['/api/v2/analysis/', 'read'],
  ['/api/v2/learn/', 'update'],
];

function resolved(need: Need, request: Asking): readonly PermissionName[] {
  const name = typeof need === 'function' ? need(request) : need;
  return name ? [name].flat() : UNCLASSIFIED;
}

export function needsOfHandler({ spec, handler: { kind } }: Route, request: Asking): readonly PermissionName[] {
  return resolved(
    BY_CLASS.get(spec.className) ?? (kind === 'admin' ? undefined : kind === 'search' ? 'read' : kind),
    request,
  );
}

export function needsOfPath(path: string, request: Asking): readonly PermissionName[] {
  return resolved(BY_PATH.get(path) ?? BY_PREFIX.find(([prefix]) => `${path}/`.startsWith(prefix))?.[1], request);
}

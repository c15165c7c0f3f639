// A core's request handlers: the implicit ones, the declared ones, and what <initParams> adds to them.
import { badRequest } from '../base/errors.ts';
import { commaSeparated, Params } from '../base/params.ts';
import { NamedList } from '../base/values.ts';
import type { HandlerSpec, PluginSpec } from './model.ts';
import { OVERLAY_FILE } from './overlay.ts';
import { type JsonObject, paramsOf, pluginElement, pluginOf } from './plugin-spec.ts';

const takes = (type: string, more: JsonObject = {}): JsonObject => ({
  invariants: { 'update.contentType': type, ...more },
});

/** Path, class and settings. Each also uses the parameter set named after its path, such as `_UPDATE_JSON`. */
const IMPLICIT_HANDLERS: readonly (readonly [string, string, JsonObject?])[] = [
  ['/update', 'UpdateRequestHandler'],
  ['/update/json', 'UpdateRequestHandler', takes('application/json')],
  ['/update/csv', 'UpdateRequestHandler', takes('application/csv')],
  ['/update/cbor', 'UpdateRequestHandler', takes('application/cbor')],
  ['/update/json/docs', 'UpdateRequestHandler', takes('application/json', { 'json.command': 'false' })],
  ['/get', 'RealTimeGetHandler', { defaults: { omitHeader: true } }],
  ['/terms', 'SearchHandler', { components: ['terms'], defaults: { terms: true } }],
  ['/export', 'ExportHandler', { components: ['query'], invariants: { rq: '{!xport}', distrib: false } }],
  ['/stream', 'StreamHandler', { invariants: { distrib: false } }],
  ['/graph', 'GraphHandler', { useParams: '_ADMIN_GRAPH', invariants: { wt: 'graphml', distrib: false } }],
  ['/sql', 'SQLHandler', { startup: 'lazy', invariants: { distrib: false } }],
  ['/schema', 'SchemaHandler'],
  ['/config', 'SolrConfigHandler'],
  ['/replication', 'ReplicationHandler'],
  ['/analysis/field', 'FieldAnalysisRequestHandler', { startup: 'lazy' }],
  ['/analysis/document', 'DocumentAnalysisRequestHandler', { startup: 'lazy' }],
  ['/debug/dump', 'DumpRequestHandler', { defaults: { echoParams: 'explicit', echoHandler: true } }],
  ['/admin/ping', 'PingRequestHandler', { invariants: { echoParams: 'all', q: '{!lucene}*:*' } }],
  ['/admin/file', 'ShowFileRequestHandler'],
  ['/admin/luke', 'LukeRequestHandler'],
  ['/admin/mbeans', 'SolrInfoMBeanHandler'],
  ['/admin/plugins', 'PluginInfoHandler'],
  ['/admin/segments', 'SegmentsInfoRequestHandler'],
  ['/admin/system', 'SystemInfoHandler'],
  ['/tasks/list', 'ActiveTasksListHandler', { useParams: '_LIST_TASKS' }],
  ['/tasks/cancel', 'QueryCancellationHandler', { useParams: '_TASK_CANCELLATION' }],
];

/** Solr 4's class that stands for all of `ADMIN_PAGES`, under its own path. */
export const ADMIN_HANDLERS = 'AdminHandlers';
const ADMIN_PAGES: Readonly<Record<string, string>> = {
  luke: 'LukeRequestHandler',
  system: 'SystemInfoHandler',
  mbeans: 'SolrInfoMBeanHandler',
  plugins: 'PluginInfoHandler',
  threads: 'ThreadDumpHandler',
  properties: 'PropertiesRequestHandler',
  logging: 'LoggingHandler',
  file: 'ShowFileRequestHandler',
};

function adminPages({ name = '/admin/' }: PluginSpec): PluginSpec[] {
  return Object.entries(ADMIN_PAGES).map(([page, className]) =>
    pluginOf(pluginElement('requestHandler', { name: name.replace(/\/?$/, `/${page}`), class: `solr.${className}` })),
  );
}

export function implicitHandlers(): PluginSpec[] {
  return IMPLICIT_HANDLERS.map(([name, className, settings]) => {
    const useParams = name.replaceAll('/', '_').toUpperCase();
    return pluginOf(pluginElement('requestHandler', { name, class: `solr.${className}`, useParams, ...settings }));
  });
}

/** A final `*` stands for at most one more segment, and `**` for any number. */
function pathMatches(pattern: string, name: string): boolean {
  const parts = /^(.*)\/(\*\*?)$/.exec(pattern);
  if (!parts) return pattern === name;
  if (name !== parts[1] && !name.startsWith(`${parts[1]}/`)) return false;
  return parts[2] === '**' || !name.includes('/', parts[1].length + 1);
}

function handlerOf(plugin: PluginSpec, name: string, initParams: readonly PluginSpec[]): HandlerSpec {
  const args = new NamedList([...plugin.args.entries]);
  let [defaults, appends, invariants] = ['defaults', 'appends', 'invariants'].map((key) => paramsOf(args.get(key)));
  if (plugin.className === 'DisMaxRequestHandler') defaults = defaults.withDefaults(Params.of({ defType: 'dismax' }));
  // Only what solrconfig.xml itself says of a handler outranks the shared defaults.
  const isFromXml = plugin.file !== undefined && plugin.file !== OVERLAY_FILE;
  const named = commaSeparated(plugin.attributes.initParams).flatMap((one) =>
    initParams.filter((set) => set.name === one),
  );
  const matching = initParams.filter((set) =>
    commaSeparated(set.attributes.path).some((path) => pathMatches(path, name)),
  );
  for (const shared of new Set([...named, ...matching])) {
    const sharedDefaults = paramsOf(shared.args.get('defaults'));
    defaults = isFromXml ? defaults.withDefaults(sharedDefaults) : sharedDefaults.withDefaults(defaults);
    appends = appends.withAppended(paramsOf(shared.args.get('appends')));
    invariants = invariants.withDefaults(paramsOf(shared.args.get('invariants')));
    for (const [key, value] of shared.args.entries)
      if (key !== null && args.get(key) === undefined) args.add(key, value);
  }
  return {
    ...plugin,
    name,
    args,
    defaults,
    appends,
    invariants,
    useParams: commaSeparated(plugin.attributes.useParams),
  };
}

export function resolveHandlers(
  declared: readonly PluginSpec[],
  initParams: readonly PluginSpec[],
): Map<string, HandlerSpec> {
  const handlers = new Map<string, HandlerSpec>();
  const add = (plugin: PluginSpec, name: string): void => {
    handlers.set(name, handlerOf(plugin, name, initParams));
    for (const child of plugin.children) {
      if (child.tag === 'requestHandler' && child.name) add(child, name + child.name);
    }
  };
  const groups = declared.filter(({ className }) => className === ADMIN_HANDLERS);
  const single = declared.filter((plugin) => !groups.includes(plugin));
  for (const plugin of [...groups.flatMap(adminPages), ...implicitHandlers(), ...single]) {
    if (!plugin.name) throw badRequest(`${plugin.file}:${plugin.line}: a requestHandler needs a name.`);
    add(plugin, plugin.name);
  }
  return handlers;
}

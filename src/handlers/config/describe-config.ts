// The config in force, in the shape that the Config API shows.
import { Params } from '../../base/params.ts';
import { asList, Double, NamedList, type Value, type ValueObject } from '../../base/values.ts';
import { implicitHandlers } from '../../config/handlers.ts';
import type { AutoCommit, PluginSpec } from '../../config/model.ts';
import { PLUGIN_KINDS } from '../../config/plugin-kinds.ts';
import { descend, type XmlElement } from '../../config/xml-element.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';

const LARGEST_INT: number = 2 ** 31 - 1;
const MEGABYTE: number = 2 ** 20;

function withMaps(value: Value): Value {
  if (Array.isArray(value)) return value.map(withMaps);
  return value instanceof NamedList ? mapOf(value.entries) : value;
}

/** The values of a repeated name become a list. */
function mapOf(entries: Iterable<readonly [string | null, Value]>): Map<string, Value> {
  const map = new Map<string, Value>();
  for (const [name, value] of entries) {
    const shown = withMaps(value);
    const key = name ?? '';
    map.set(key, map.has(key) ? [...asList(map.get(key)), shown] : shown);
  }
  return map;
}

function describePlugin({ attributes, args, children }: PluginSpec): Map<string, Value> {
  const nested = children.map((child) => [child.name ?? '', describePlugin(child)] as const);
  return mapOf([...Object.entries(attributes), ...args.entries, ...nested]);
}

/** As in Solr: the parts of `<highlighting>` share names, so a map cannot show them. */
const isShown = ({ tag, name }: PluginSpec): boolean => tag !== 'searchComponent' || name !== 'highlight';

const byName = (plugins: readonly PluginSpec[]): Map<string, Value> =>
  new Map(plugins.map((plugin) => [plugin.name ?? '', describePlugin(plugin)]));

const commitLimits = ({ maxDocs = -1, maxTime = -1 }: AutoCommit): ValueObject => ({ maxDocs, maxTime });

function textsIn(element: XmlElement | undefined): Params {
  const pairs = (element?.children ?? []).map(({ tag, text }) => [tag, text.trim()] as const);
  return Params.fromPairs(pairs.filter(([, text]) => text !== ''));
}

function describeQuery({ config, configSource }: CoreDefinition): ValueObject {
  const query = descend(configSource, 'query');
  const settings = textsIn(query);
  const caches = (query?.children ?? []).filter(({ tag }) => tag.endsWith('Cache'));
  return {
    useFilterForSortedQuery: settings.bool('useFilterForSortedQuery', false),
    queryResultWindowSize: settings.int('queryResultWindowSize', 1),
    queryResultMaxDocsCached: settings.int('queryResultMaxDocsCached', LARGEST_INT),
    enableLazyFieldLoading: settings.bool('enableLazyFieldLoading', false),
    maxBooleanClauses: config.query.maxBooleanClauses,
    minPrefixQueryTermLength: settings.int('minPrefixQueryTermLength', -1),
    fieldValueCache: { name: 'fieldValueCache', size: '10000', initialSize: '10' },
    ...Object.fromEntries(caches.map(({ tag, attributes }) => [tag, { name: tag, ...attributes }])),
  };
}

function describeDispatcher({ config: { dispatch } }: CoreDefinition): ValueObject {
  const { never304, etagSeed, lastModifiedFrom, cacheControl = null } = dispatch.httpCaching;
  return {
    handleSelect: dispatch.handleSelect,
    httpCaching: { never304, etagSeed, lastModFrom: lastModifiedFrom.toLowerCase(), cacheControl },
    requestParsers: {
      multipartUploadLimitKB: dispatch.multipartLimitBytes / 1024,
      formUploadLimitKB: dispatch.formLimitBytes / 1024,
      addHttpRequestToContext: false,
    },
  };
}

export function describeConfig(definition: CoreDefinition): Map<string, Value> {
  const { config } = definition;
  const { autoCommit, autoSoftCommit, commitWithinIsSoft, ramBufferBytes, keepsSource } = config.update;
  const sections = new Map<string, Value>(
    Object.entries({
      luceneMatchVersion: `${config.luceneVersion.join('.')}.0`,
      updateHandler: {
        commitWithin: { softCommit: commitWithinIsSoft },
        autoCommit: { ...commitLimits(autoCommit), openSearcher: autoCommit.openSearcher },
        autoSoftCommit: commitLimits(autoSoftCommit),
        commitPollInterval: null,
      },
      query: describeQuery(definition),
      requestDispatcher: describeDispatcher(definition),
      indexConfig: {
        ramBufferSizeMB: ramBufferBytes && new Double(ramBufferBytes / MEGABYTE),
        keepSource: keepsSource,
      },
    }),
  );
  for (const { tag, shown } of PLUGIN_KINDS) {
    const plugins = [...(tag === 'requestHandler' ? implicitHandlers() : []), ...config.plugins(tag)];
    if (plugins.length === 0) continue;
    const described = plugins.map(describePlugin);
    sections.set(
      tag,
      shown === 'byName' ? byName(plugins.filter(isShown)) : shown === 'asList' ? described : described[0],
    );
  }
  for (const log of config.plugins('updateLog')) sections.set('updateHandlerupdateLog', describePlugin(log));
  return sections;
}

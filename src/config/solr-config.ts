// Reads solrconfig.xml.
import { badRequest } from '../base/errors.ts';
import { SOLR_VERSION } from '../base/package.ts';
import { Params } from '../base/params.ts';
import type { Notice } from '../base/resources.ts';
import { resolveHandlers } from './handlers.ts';
import type {
  AutoCommit,
  DispatchSettings,
  ParamSet,
  PluginSpec,
  QuerySettings,
  SolrConfig,
  UpdateSettings,
} from './model.ts';
import { isEnabled, pluginOf } from './plugin-spec.ts';
import { atElement, createElement, descend, type XmlElement } from './xml-element.ts';

const KILOBYTE = 1024;
const DEFAULT_CACHE_SIZE = 1024;
/** Elements that only group others. */
const SECTIONS: readonly string[] = [
  'query',
  'updateHandler',
  'indexConfig',
  'mainIndex',
  'indexDefaults',
  'requestDispatcher',
];

const WITHOUT_EFFECT: readonly (readonly [reason: string, tags: string])[] = [
  ['Sundog loads no Java code', 'lib jmx'],
  [
    'Sundog keeps its index in SQLite',
    'directoryFactory codecFactory indexReaderFactory lockType useCompoundFile deletionPolicy infoStream unlockOnStartup',
  ],
  [
    'Sundog chooses its own merges',
    'mergePolicy mergePolicyFactory mergeFactor mergeScheduler maxBufferedDocs maxIndexingThreads',
  ],
  [
    'caches are kept by segment and need no warming or tuning',
    'queryResultCache documentCache fieldValueCache cache useColdSearcher maxWarmingSearchers queryResultWindowSize queryResultMaxDocsCached enableLazyFieldLoading useFilterForSortedQuery',
  ],
  ['Sundog runs no listeners, neither warming queries nor programs', 'listener'],
  ['a prefix of any length may be searched', 'minPrefixQueryTermLength'],
  ['Sundog has no circuit breakers', 'circuitBreaker'],
];

/** The root's children, and those of its sections. */
const declarationsIn = (root: XmlElement): XmlElement[] =>
  root.children
    .flatMap((child) => (SECTIONS.includes(child.tag) ? [child, ...child.children] : [child]))
    .filter(isEnabled);

export function configNotices(root: XmlElement): Notice[] {
  const reasons = new Map(WITHOUT_EFFECT.flatMap(([reason, tags]) => tags.split(' ').map((tag) => [tag, reason])));
  return declarationsIn(root)
    .filter(({ tag }) => reasons.has(tag))
    .map(({ tag, file, line }) => ({
      kind: 'ignored',
      message: `<${tag}> has no effect: ${reasons.get(tag)}.`,
      file,
      line,
    }));
}

/** Reads an element's attributes and the texts of its children, of which blank ones count as absent. */
function readSettings<T>(element: XmlElement | undefined, read: (settings: Params) => T): T {
  if (!element) return read(Params.EMPTY);
  const pairs = [...Object.entries(element.attributes), ...element.children.map(({ tag, text }) => [tag, text])];
  const settings = Params.fromPairs(
    pairs.map(([name, text]) => [name, text.trim()] as const).filter(([, text]) => text !== ''),
  );
  return atElement(element, () => read(settings));
}

const positive = (value: number | undefined): number | undefined =>
  value !== undefined && value > 0 ? value : undefined;

function parseSize(text = '-1'): number {
  const parts = /^(-?\d+)([kmg]?)$/i.exec(text);
  if (!parts) throw badRequest(`maxSize must be a number of bytes, or end in k, m or g, but is "${text}".`);
  return Number(parts[1]) * KILOBYTE ** ['', 'k', 'm', 'g'].indexOf(parts[2].toLowerCase());
}

function readAutoCommit(element: XmlElement | undefined): AutoCommit {
  return readSettings(element, (settings) => ({
    maxDocs: positive(settings.int('maxDocs')),
    maxTime: positive(settings.int('maxTime')),
    maxBytes: positive(parseSize(settings.get('maxSize'))),
    openSearcher: settings.bool('openSearcher', true),
  }));
}

function readUpdate(root: XmlElement): UpdateSettings {
  const handler = descend(root, 'updateHandler');
  const updateLog = descend(handler, 'updateLog');
  return {
    hasUpdateLog: updateLog !== undefined && isEnabled(updateLog),
    autoCommit: readAutoCommit(descend(handler, 'autoCommit')),
    autoSoftCommit: readAutoCommit(descend(handler, 'autoSoftCommit')),
    commitWithinIsSoft: readSettings(descend(handler, 'commitWithin'), (settings) => settings.bool('softCommit', true)),
    ...readSettings(descend(root, 'indexConfig'), (settings) => ({
      ramBufferBytes: positive(settings.float('ramBufferSizeMB', 0) * KILOBYTE * KILOBYTE),
      keepsSource: settings.bool('keepSource', true),
    })),
  };
}

function readQuery(root: XmlElement): QuerySettings {
  const cache = descend(root, 'query', 'filterCache');
  return {
    maxBooleanClauses: readSettings(descend(root, 'query'), (settings) => settings.int('maxBooleanClauses', 1024)),
    slowQueryMs: readSettings(descend(root, 'query'), (settings) => settings.int('slowQueryThresholdMillis', -1)),
    filterCacheSize: readSettings(cache, (settings) =>
      cache && settings.bool('enabled', true) ? settings.int('size', DEFAULT_CACHE_SIZE) : 0,
    ),
  };
}

function readDispatch(root: XmlElement, luceneMajor: number): DispatchSettings {
  const dispatcher = descend(root, 'requestDispatcher');
  const limit = (kilobytes: number | undefined): number => (positive(kilobytes) ?? 2 ** 31 - 1) * KILOBYTE;
  return {
    handleSelect: readSettings(dispatcher, (settings) => settings.bool('handleSelect', luceneMajor < 7)),
    httpCaching: readSettings(descend(dispatcher, 'httpCaching'), (settings) => ({
      never304: settings.bool('never304', false),
      etagSeed: settings.get('etagSeed', 'Solr'),
      lastModifiedFrom: /^dirLastMod$/i.test(settings.get('lastModFrom') ?? settings.get('lastModifiedFrom', ''))
        ? 'dirLastMod'
        : 'openTime',
      cacheControl: settings.get('cacheControl'),
    })),
    ...readSettings(descend(dispatcher, 'requestParsers'), (settings) => ({
      allowsStreamBody: settings.bool('enableStreamBody', false),
      formLimitBytes: limit(settings.int('formdataUploadLimitInKB')),
      multipartLimitBytes: limit(settings.int('multipartUploadLimitInKB')),
    })),
  };
}

/** Configs of Solr 1 name no version. They are known by these sections, which Solr 4 dropped. */
const SECTIONS_BEFORE_SOLR_4: readonly string[] = ['mainIndex', 'indexDefaults'];
const LUCENE_OF_SOLR_1 = '2.9';

/** Reads `9.10`, `4.10.4`, `LUCENE_43`, `LUCENE_4_10` and `LATEST`. */
function readLuceneVersion(root: XmlElement): [number, number] {
  const element = descend(root, 'luceneMatchVersion') ?? createElement('luceneMatchVersion');
  const implied = root.children.some(({ tag }) => SECTIONS_BEFORE_SOLR_4.includes(tag))
    ? LUCENE_OF_SOLR_1
    : SOLR_VERSION;
  const text = (element.text.trim() || implied).replace(/^(LATEST|LUCENE_CURRENT)$/i, SOLR_VERSION);
  const parts = /^LUCENE_(\d)(\d)$/i.exec(text) ?? /^(?:LUCENE_)?(\d+)(?:[._](\d+))?/i.exec(text);
  if (parts) return [Number(parts[1]), Number(parts[2] ?? 0)];
  return atElement(element, () => {
    throw badRequest(`"${text}" is not a version such as 9.10.`);
  });
}

/** `root` has its includes, properties and overlay applied. */
export function readSolrConfig(root: XmlElement, paramSets: ReadonlyMap<string, ParamSet>): SolrConfig {
  const byTag = new Map<string, PluginSpec[]>();
  for (const element of declarationsIn(root))
    byTag.set(element.tag, [...(byTag.get(element.tag) ?? []), pluginOf(element)]);
  const plugins = (tag: string): readonly PluginSpec[] => byTag.get(tag) ?? [];
  const luceneVersion = readLuceneVersion(root);
  return {
    luceneVersion,
    dataDir: descend(root, 'dataDir')?.text.trim() || undefined,
    handlers: resolveHandlers(plugins('requestHandler'), plugins('initParams')),
    paramSets,
    update: readUpdate(root),
    query: readQuery(root),
    dispatch: readDispatch(root, luceneVersion[0]),
    plugins,
  };
}

/** A config from the time of Solr 4 answers in XML and splits queries at white space, unless told otherwise. */
export const hasSolr4Defaults = ({ luceneVersion }: SolrConfig): boolean => luceneVersion[0] <= 4;

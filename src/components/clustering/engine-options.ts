// One reading of Solr 9's `clustering.*` parameters and Solr 4's `carrot.*`.
import { badRequest } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import type { Params } from '../../base/params.ts';
import type { Algorithm } from '../../mining/clustering/algorithm.ts';
import { ALGORITHMS, DEFAULT_ALGORITHM } from '../../mining/clustering/algorithms.ts';
import { fromDottedPaths, type JsonObject } from '../../mining/clustering/settings.ts';
import { LANGUAGE_NAMES, languageName } from '../../mining/languages.ts';
import type { ContextOptions } from './query-context.ts';

export interface EngineOptions {
  readonly algorithm: Algorithm;
  /** Empty for every stored text field. */
  readonly fields: readonly string[];
  /** Undefined when it is to be told from the text. */
  readonly language?: string;
  readonly languageField?: string;
  /** Translates the values of `languageField`. */
  readonly languageMap: ReadonlyMap<string, string>;
  readonly maxLabels: number;
  readonly includeSubclusters: boolean;
  readonly includeOtherTopics: boolean;
  /** Present when the passages around the query's words are clustered, not whole fields. */
  readonly context?: ContextOptions;
}

const OLD_NAMES: Readonly<Record<string, string>> = {
  'clustering.algorithm': 'carrot.algorithm',
  'clustering.resources': 'carrot.resourcesDir',
  'clustering.language': 'MultilingualClustering.defaultLanguage',
  'clustering.languageField': 'carrot.lang',
  'clustering.maxLabels': 'carrot.numDescriptions',
  'clustering.includeSubclusters': 'carrot.outputSubClusters',
  'clustering.preferQueryContext': 'carrot.produceSummary',
  'clustering.contextSize': 'carrot.fragSize',
  'clustering.contextCount': 'carrot.summarySnippets',
};

/** Gives each old parameter its new name too. */
export function withNewNames(params: Params): Params {
  const renamed = Object.entries(OLD_NAMES).map(([name, old]) => [name, params.get(name) ?? params.get(old)]);
  return params.with(Object.fromEntries(renamed) as Record<string, string | undefined>);
}

/** Takes a name, or a class such as `org.carrot2.clustering.stc.STCClusteringAlgorithm`. */
function findAlgorithm(name: string): Algorithm {
  const wanted = name.slice(name.lastIndexOf('.') + 1);
  for (const [known, algorithm] of ALGORITHMS) {
    if (known === name || `${known.replace(/\W/g, '')}ClusteringAlgorithm` === wanted) return algorithm;
  }
  throw badRequest(`Unknown clustering algorithm "${name}". Use one of: ${[...ALGORITHMS.keys()].join(', ')}.`);
}

export function namesIn(values: readonly string[]): string[] {
  return values.flatMap((value) => value.split(/[\s,]+/)).filter((name) => name !== '');
}

function positive(params: Params, name: string, fallback: number): number {
  const value = params.int(name, fallback);
  if (value < 1) throw badRequest(`Parameter ${name} must be at least 1, but is ${value}.`);
  return value;
}

function readLanguage(params: Params): string | undefined {
  const wanted = params.get('clustering.language');
  if (wanted === undefined) return undefined;
  const language = languageName(wanted);
  if (!language) throw badRequest(`Unknown clustering.language "${wanted}".${didYouMean(wanted, LANGUAGE_NAMES)}`);
  return language;
}

function readContext(params: Params): ContextOptions | undefined {
  if (!params.bool('clustering.preferQueryContext', false)) return undefined;
  const isOld = params.has('carrot.produceSummary');
  return {
    size: positive(params, 'clustering.contextSize', isOld ? params.int('hl.fragsize') || 100 : 320),
    count: positive(params, 'clustering.contextCount', isOld ? params.int('hl.snippets', 1) : 3),
  };
}

/** `params` has the engine's parameters as its defaults; a request's fields add to the engine's. */
export function readEngineOptions(params: Params, engine: Params): EngineOptions {
  const fields = ['clustering.fields', 'carrot.title', 'carrot.snippet'].flatMap((name) => params.getAll(name));
  const pairs = namesIn(params.getAll('carrot.lcmap')).map((pair) => pair.split(':'));
  return {
    algorithm: findAlgorithm(params.get('clustering.algorithm', DEFAULT_ALGORITHM)),
    fields: [...new Set(namesIn([...engine.getAll('clustering.fields'), ...fields]))],
    language: readLanguage(params),
    languageField: params.get('clustering.languageField'),
    languageMap: new Map(pairs.map(([from, to = from]) => [from, to])),
    maxLabels: positive(params, 'clustering.maxLabels', Infinity),
    includeSubclusters: params.bool('clustering.includeSubclusters', true),
    includeOtherTopics: params.bool('clustering.includeOtherTopics', true),
    context: readContext(params),
  };
}

/** Carrot2 3 named a setting by its class, as in `DocumentAssigner.minClusterSize`, where Carrot2 4 has a path. */
function oldAttribute(params: Params, path: string, documentCount: number): string | undefined {
  const [name, owner = ''] = path.split('.').reverse();
  if (name === 'boostFields')
    return params
      .get('carrot.title')
      ?.trim()
      .replace(/[\s,]+/g, ',');
  if (name === 'desiredClusterCount') {
    const base = params.int('LingoClusteringAlgorithm.desiredClusterCountBase');
    return base === undefined
      ? undefined
      : String(Math.min(100, Math.max(2, Math.floor((base / 10) * Math.sqrt(documentCount)))));
  }
  for (const [key, [value]] of params.entries) {
    const [, className, attribute] = /^([A-Z]\w+)\.(\w+)$/.exec(key) ?? [];
    if (attribute === name && (name !== 'enabled' || className.toLowerCase() === owner.toLowerCase())) return value;
  }
  return undefined;
}

export function readAlgorithmParameters(algorithm: Algorithm, params: Params, documentCount: number): JsonObject {
  return fromDottedPaths(algorithm.settings, (path) => params.get(path) ?? oldAttribute(params, path, documentCount));
}

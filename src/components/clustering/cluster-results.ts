// Clusters the page of hits that a search returns.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { Double, type Value, type ValueObject } from '../../base/values.ts';
import type { Cluster } from '../../mining/clustering/algorithm.ts';
import { checkInputSize } from '../../mining/clustering/algorithms.ts';
import { overlay } from '../../mining/clustering/settings.ts';
import type { TextDocument } from '../../mining/corpus.ts';
import { guessLanguage } from '../../mining/guess-language.ts';
import { languageName, languageNamed } from '../../mining/languages.ts';
import { union } from '../../mining/sorted-sets.ts';
import type { Results, Search } from '../component.ts';
import {
  type EngineOptions,
  namesIn,
  readAlgorithmParameters,
  readEngineOptions,
  withNewNames,
} from './engine-options.ts';
import { chooseEngine, type Engine } from './engines.ts';
import { passagesAround, queryWords } from './query-context.ts';

interface HitText {
  readonly id: Value;
  readonly language: string;
  readonly texts: TextDocument;
}

function readHits({ definition: { schema }, searcher }: Search, { hits }: Results, options: EngineOptions): HitText[] {
  const { uniqueKey } = schema;
  if (!uniqueKey) throw badRequest('Clustering needs a uniqueKey in the schema, to name the documents of a cluster.');
  const { fields, languageField, languageMap } = options;
  const isClustered = (name: string): boolean =>
    fields.length > 0 ? fields.includes(name) : schema.find(name)?.type.kind === 'text';
  const isWanted = (name: string): boolean => name === uniqueKey.name || name === languageField || isClustered(name);
  const read = hits.map(({ doc }) => {
    const stored = searcher.stored(doc, isWanted);
    const valuesOf = (name: string): Value[] =>
      (stored.get(name) ?? []).map((value) => schema.field(name).type.display(value));
    const [code = ''] = languageField === undefined ? [] : valuesOf(languageField).map(textOf);
    const [id] = stored.get(uniqueKey.name) ?? searcher.source(doc, isWanted).get(uniqueKey.name) ?? [];
    return {
      id: uniqueKey.type.display(id),
      language: languageName(languageMap.get(code) ?? code),
      texts: [...stored.keys()]
        .filter(isClustered)
        .flatMap((name) => valuesOf(name).map((value) => [name, textOf(value)] as const)),
    };
  });
  const unmarked = read.filter((hit) => hit.language === undefined).map((hit) => hit.texts);
  const usual = options.language ?? guessLanguage(unmarked.map((texts) => texts.map(([, text]) => text)));
  return read.map((hit) => ({ ...hit, language: hit.language ?? usual }));
}

function renumber(cluster: Cluster, positions: readonly number[]): Cluster {
  const clusters = cluster.clusters.map((inner) => renumber(inner, positions));
  return { ...cluster, documents: cluster.documents.map((document) => positions[document]), clusters };
}

/** Each language is clustered apart. Where there are several, each is a cluster that holds its own. */
function clusterHits(
  hits: readonly HitText[],
  query: string,
  params: Params,
  engine: Engine,
  options: EngineOptions,
): Cluster[] {
  const { algorithm, context } = options;
  const groups = [...new Set(hits.map((hit) => hit.language))].map((name): Cluster => {
    const language = languageNamed(name);
    const positions = [...hits.keys()].filter((position) => hits[position].language === name);
    const documents = positions.map((position) =>
      hits[position].texts.flatMap(([field, text]) =>
        (context ? passagesAround(text, query, language, context) : [text]).map((part) => [field, part] as const),
      ),
    );
    checkInputSize(documents);
    const parameters = overlay(
      { queryHint: query, dictionaries: engine.dictionaries(name, language.code) },
      readAlgorithmParameters(algorithm, params, documents.length),
    );
    const clusters = algorithm
      .configure(parameters)(documents, language)
      .map((cluster) => renumber(cluster, positions));
    return { labels: [name], documents: union(clusters.map((cluster) => cluster.documents)), clusters, score: 0 };
  });
  return groups.length === 1 ? [...groups[0].clusters] : groups.filter(({ clusters }) => clusters.length > 0);
}

export function clusterResults(search: Search, results: Results, engines: readonly Engine[]): ValueObject {
  const engine = chooseEngine(engines, search.params.get('clustering.engine'));
  const params = withNewNames(search.params).withDefaults(engine.params);
  if (params.bool('clustering.collection', false)) {
    throw badRequest(
      'clustering.collection is not supported: raise rows, or use the analysis API for a whole collection.',
    );
  }
  if (!params.bool('clustering.results', true)) return {};
  // Solr 4's sample configurations name fields that their schemas lack, so only the newer parameter is checked.
  for (const name of namesIn(params.getAll('clustering.fields'))) search.definition.schema.field(name);

  const options = readEngineOptions(params, engine.params);
  const hits = readHits(search, results, options);
  const clusters = clusterHits(
    hits,
    params.get('queryHint', queryWords(search.main.text ?? '')),
    params,
    engine,
    options,
  );
  const describe = ({ labels, score, documents, clusters: inner }: Cluster): ValueObject => ({
    labels: labels.slice(0, options.maxLabels),
    score: new Double(score),
    docs: documents.map((position) => hits[position].id),
    clusters: options.includeSubclusters && inner.length > 0 ? inner.map(describe) : undefined,
  });
  const described = clusters.map(describe);
  const clustered = new Set(clusters.flatMap((cluster) => cluster.documents));
  const others = hits.filter((_, position) => !clustered.has(position)).map((hit) => hit.id);
  if (options.includeOtherTopics && others.length > 0) {
    described.push({ labels: ['Other Topics'], score: new Double(0), 'other-topics': true, docs: others });
  }
  return { clusters: described };
}

import { badRequest } from '../../base/errors.ts';
import type { SchemaField, SimilaritySpec } from '../../schema/model.ts';
import { Bm25 } from './bm25.ts';
import { booleanSimilarity, classicSimilarity, rawTfSimilarity, sweetSpotSimilarity } from './classic.ts';
import {
  dfiSimilarity,
  dfrSimilarity,
  dirichletSimilarity,
  ibSimilarity,
  jelinekMercerSimilarity,
} from './probabilistic.ts';
import type { Similarity, SimilarityFactory } from './similarity.ts';

/** By Solr's class name, less any `Factory`. */
const SIMILARITIES: ReadonlyMap<string, SimilarityFactory> = new Map<string, SimilarityFactory>([
  ['BM25Similarity', (params) => new Bm25(params)],
  ['LegacyBM25Similarity', (params) => new Bm25(params, true)],
  ['ClassicSimilarity', classicSimilarity],
  ['DefaultSimilarity', classicSimilarity],
  ['SweetSpotSimilarity', sweetSpotSimilarity],
  ['RawTFSimilarity', rawTfSimilarity],
  ['BooleanSimilarity', booleanSimilarity],
  ['DFRSimilarity', dfrSimilarity],
  ['DFISimilarity', dfiSimilarity],
  ['IBSimilarity', ibSimilarity],
  ['LMDirichletSimilarity', dirichletSimilarity],
  ['LMJelinekMercerSimilarity', jelinekMercerSimilarity],
]);

const made = new WeakMap<SimilaritySpec, Similarity>();

export const isSimilarityClass = (className: string): boolean => SIMILARITIES.has(className.replace(/Factory$/, ''));

export function similarityOf({ name, type }: SchemaField): Similarity {
  const spec = type.similarity;
  let similarity = made.get(spec);
  if (similarity) return similarity;
  const create = SIMILARITIES.get(spec.className.replace(/Factory$/, ''));
  if (!create) {
    const known = [...SIMILARITIES.keys()].join(', ');
    throw badRequest(`Field ${name} uses the similarity ${spec.className}, which is not one of ${known}.`);
  }
  made.set(spec, (similarity = create(spec.params)));
  return similarity;
}

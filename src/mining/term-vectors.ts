// Documents as sparse vectors of term weights.
import { type Corpus, isTopical, type Term } from './corpus.ts';

export interface SparseVector {
  readonly indices: number[];
  readonly values: number[];
}

export interface TermVectors {
  /** One for each document, of length 1 or empty. */
  readonly vectors: readonly SparseVector[];
  /** The term of each dimension. */
  readonly terms: readonly number[];
}

/** A term's weight in a document, from its count there and the share of all documents that have it. */
export type Weighting = (count: number, share: number) => number;

export interface VectorOptions {
  readonly weighting: Weighting;
  readonly minDocuments: number;
  /** Terms in a larger share of the documents are left out. */
  readonly maxShare: number;
  /** The most widespread terms are kept. */
  readonly maxTerms: number;
  readonly fieldWeight?: (field: string) => number;
}

const KIND_WEIGHTS: Readonly<Record<Term['kind'], number>> = { content: 1, common: 0.4, number: 0, stop: 0 };

/** How much a term says about a topic, before any counting. */
export function termStrength(term: Term): number {
  return term.inQuery ? 0 : KIND_WEIGHTS[term.kind];
}

export function normalize(values: number[] | Float64Array | Float32Array): void {
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += values[i] * values[i];
  const scale = squares > 0 ? 1 / Math.sqrt(squares) : 0;
  for (let i = 0; i < values.length; i++) values[i] *= scale;
}

export function indexOfLargest(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[largest]) largest = i;
  return largest;
}

export function dot({ indices, values }: SparseVector, dense: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++) sum += values[i] * dense[indices[i]];
  return sum;
}

export function addTo(dense: Float64Array, { indices, values }: SparseVector, scale: number = 1): void {
  for (let i = 0; i < indices.length; i++) dense[indices[i]] += scale * values[i];
}

export function sumOf(vectors: readonly SparseVector[], members: readonly number[], dimensions: number): Float64Array {
  const sum = new Float64Array(dimensions);
  for (const member of members) addTo(sum, vectors[member]);
  return sum;
}

export function transpose(vectors: readonly SparseVector[], dimensions: number): SparseVector[] {
  const columns = Array.from({ length: dimensions }, (): SparseVector => ({ indices: [], values: [] }));
  vectors.forEach(({ indices, values }, row) => {
    for (let i = 0; i < indices.length; i++) {
      columns[indices[i]].indices.push(row);
      columns[indices[i]].values.push(values[i]);
    }
  });
  return columns;
}

export function buildTermVectors(corpus: Corpus, options: VectorOptions): TermVectors {
  const { documentCount, texts, textAt } = corpus;
  const spread = (id: number): number => corpus.terms[id].documents.length;
  const isUseful = (id: number): boolean =>
    isTopical(corpus.terms[id]) && spread(id) >= options.minDocuments && spread(id) <= options.maxShare * documentCount;
  const terms = [...corpus.terms.keys()]
    .filter(isUseful)
    .sort((a, b) => spread(b) - spread(a))
    .slice(0, options.maxTerms);
  const textWeights = texts.map(({ field }) => options.fieldWeight?.(field) ?? 1);
  const vectors = Array.from({ length: documentCount }, (): SparseVector => ({ indices: [], values: [] }));
  const counts = new Float64Array(documentCount);
  terms.forEach((id, dimension) => {
    const term = corpus.terms[id];
    for (const position of term.positions) counts[texts[textAt[position]].document] += textWeights[textAt[position]];
    for (const document of term.documents) {
      if (counts[document] === 0) continue;
      vectors[document].indices.push(dimension);
      vectors[document].values.push(
        termStrength(term) * options.weighting(counts[document], spread(id) / (documentCount + 1)),
      );
      counts[document] = 0;
    }
  });
  for (const { values } of vectors) normalize(values);
  return { vectors, terms };
}

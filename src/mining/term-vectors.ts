// Documents as sparse vectors of term weights.
import { type Corpus, isTopical, type Term } from './corpus.ts';
import type { WordKind } from './words.ts';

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

const KIND_WEIGHTS: Readonly<Record<WordKind, number>> = { content: 1, common: 0.4, number: 0, stop: 0 };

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

/** Something that documents can share, such as a term, with the places where it occurs. */
export interface Dimension {
  readonly strength: number;
  readonly positions: readonly number[];
}

/** One vector for each document, of length 1 or empty. */
export function weighDimensions(
  { documentCount, texts, textAt }: Corpus,
  dimensions: readonly Dimension[],
  { weighting, fieldWeight }: Pick<VectorOptions, 'weighting' | 'fieldWeight'>,
): SparseVector[] {
  const textWeights = texts.map(({ field }) => fieldWeight?.(field) ?? 1);
  const vectors = Array.from({ length: documentCount }, (): SparseVector => ({ indices: [], values: [] }));
  const counts = new Float64Array(documentCount);
  const lastSeenIn = new Int32Array(documentCount).fill(-1);
  const holders = new Int32Array(documentCount);
  dimensions.forEach(({ strength, positions }, dimension) => {
    let spread = 0;
    for (const position of positions) {
      const { document } = texts[textAt[position]];
      if (lastSeenIn[document] !== dimension) holders[spread++] = document;
      lastSeenIn[document] = dimension;
      counts[document] += textWeights[textAt[position]];
    }
    for (let i = 0; i < spread; i++) {
      const document = holders[i];
      if (counts[document] === 0) continue;
      vectors[document].indices.push(dimension);
      vectors[document].values.push(strength * weighting(counts[document], spread / (documentCount + 1)));
      counts[document] = 0;
    }
  });
  for (const { values } of vectors) normalize(values);
  return vectors;
}

export function buildTermVectors(corpus: Corpus, options: VectorOptions): TermVectors {
  const spread = (id: number): number => corpus.terms[id].documents.length;
  const isUseful = (id: number): boolean =>
    isTopical(corpus.terms[id]) &&
    spread(id) >= options.minDocuments &&
    spread(id) <= options.maxShare * corpus.documentCount;
  const terms = [...corpus.terms.keys()]
    .filter(isUseful)
    .sort((a, b) => spread(b) - spread(a))
    .slice(0, options.maxTerms);
  const dimensions = terms.map((id) => ({
    strength: termStrength(corpus.terms[id]),
    positions: corpus.terms[id].positions,
  }));
  return { vectors: weighDimensions(corpus, dimensions, options), terms };
}

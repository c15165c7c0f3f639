// The steps that give a segment its features, whether during learning or later.
import { documentVector } from '../../mining/embeddings/label-vectors.ts';
import { VectorIndex } from '../../mining/embeddings/vector-index.ts';
import { createVectors } from '../../mining/embeddings/vectors.ts';
import type { Lexicon } from '../../mining/features/lexicon.ts';
import type { Embedding, Model } from '../../mining/features/model.ts';
import { append, buildRows, rowOf, type Rows } from '../../mining/features/rows.ts';
import { documentKey } from '../../search/field-tokens.ts';
import type { Leaf } from '../../search/leaf.ts';
import type { Collection } from '../collection.ts';

/** A segment's id alone could come again after a crash or in a new index. */
export function segmentKey({ searcher, definition }: Collection, { segment, base, maxDoc }: Leaf): string {
  const ends = [base, base + maxDoc - 1].map((doc) => documentKey(searcher, definition.schema, doc));
  return JSON.stringify([segment.info.id, segment.info.bytes, maxDoc, ends]);
}

/** Gives the words of a field in each of a segment's documents, reading each field once. */
export function wordReader(collection: Collection, { base, maxDoc }: Leaf, lexicon: Lexicon): (field: string) => Rows {
  const read = new Map<string, Rows>();
  return (field) => {
    const isInSchema = collection.definition.schema.find(field) !== undefined;
    const words =
      read.get(field) ??
      buildRows(maxDoc, (doc, into) => {
        if (isInSchema) for (const value of collection.values(base + doc, field)) lexicon.read(value, into);
      });
    read.set(field, words);
    return words;
  };
}

export const pick = (fields: ReadonlyMap<string, Rows>, names: readonly string[]): Rows[] =>
  names.flatMap((name) => fields.get(name) ?? []);

/** A row for each of `docs`, with its values in all the parts that `partsOf` gives for its segment. */
export function joinRows(
  { searcher }: Collection,
  docs: ArrayLike<number>,
  partsOf: (leaf: Leaf) => readonly Rows[],
): Rows {
  const parts = searcher.leaves.map(partsOf);
  return buildRows(docs.length, (row, into) => {
    const { index, base } = searcher.leafOf(docs[row]);
    for (const part of parts[index]) append(into, rowOf(part, docs[row] - base));
  });
}

export function embedDocuments(model: Model, fields: ReadonlyMap<string, Rows>, count: number): Embedding | undefined {
  const { labelEmbedding, documentEmbedding, idf } = model;
  if (!labelEmbedding || !documentEmbedding) return undefined;
  const parts = pick(fields, documentEmbedding.fields);
  const vectors = createVectors(labelEmbedding.vectors.dimension, count);
  for (let doc = 0; doc < count; doc++) {
    const labels = parts.flatMap((part) => Array.from(rowOf(part, doc)));
    vectors.values.set(documentVector(labelEmbedding.vectors, idf, labels), doc * vectors.dimension);
  }
  return { vectors, graph: new VectorIndex(vectors).link(documentEmbedding.degree) };
}

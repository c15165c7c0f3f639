import { blend, packVectors } from '../../mining/embeddings/vectors.ts';
import type { Features } from '../features/features.ts';
import { refuse } from '../log.ts';
import { flag, integer, list, number, ratio } from '../request/properties.ts';
import { define, idsOf, link, required, type TypesOf } from './model.ts';

const failIfEmbeddingsNotAvailable = flag(true);

function weightedMean(
  features: Features,
  parts: readonly { vector?: Float32Array; weight: number }[],
): Float32Array | undefined {
  if (parts.every(({ vector }) => !vector)) return undefined;
  const vectors = packVectors(
    features.labelVectors.dimension,
    parts.map(({ vector }) => vector),
  );
  return blend(vectors, parts.map(({ weight }) => weight).entries());
}

export const VECTOR: TypesOf<'vector'> = {
  composite: define({ vectors: list(required('vector')) }, ({ vectors }) => {
    const [first, ...rest] = vectors.filter((vector) => vector !== undefined);
    if (rest.some(({ length }) => length !== first.length)) refuse('The vectors of vector:composite differ in size.');
    return first?.map((value, i) => rest.reduce((total, vector) => total + vector[i], value));
  }),
  direct: define({ vector: { ...list(number()), fallback: undefined } }, ({ vector }) => Float32Array.from(vector)),
  documentEmbedding: define(
    { documents: link('documents'), failIfEmbeddingsNotAvailable },
    (settings, { features }) => {
      features.has('document', settings.failIfEmbeddingsNotAvailable);
      return weightedMean(
        features,
        settings.documents.documents.map(({ id, weight }) => ({ vector: features.documentVector(id), weight })),
      );
    },
  ),
  labelEmbedding: define({ labels: link('labels'), failIfEmbeddingsNotAvailable }, (settings, { features }) => {
    features.has('label', settings.failIfEmbeddingsNotAvailable);
    return weightedMean(
      features,
      settings.labels.map(({ label, weight }) => ({ vector: features.labelVector(label), weight })),
    );
  }),
};

export const VECTORS: TypesOf<'vectors'> = {
  precomputedDocumentEmbeddings: define(
    {
      documents: link('documents'),
      maxInMemoryKnnSubIndexSize: integer(50_000_000),
      maxDocumentsForSubIndex: ratio(0.05),
    },
    ({ documents }, { features }) => {
      features.has('document', true);
      return packVectors(
        features.labelVectors.dimension,
        idsOf(documents).map((id) => features.documentVector(id)),
      );
    },
  ),
  precomputedLabelEmbeddings: define({ labels: link('labels') }, ({ labels }, { features }) => {
    features.has('label', true);
    return packVectors(
      features.labelVectors.dimension,
      labels.map(({ label }) => features.labelVector(label)),
    );
  }),
};

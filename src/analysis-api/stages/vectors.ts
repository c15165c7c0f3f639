import { VectorIndex } from '../../mining/embeddings/vector-index.ts';
import { blend, packVectors, vectorAt, vectorCount, type Vectors } from '../../mining/embeddings/vectors.ts';
import { normalize } from '../../mining/term-vectors.ts';
import { askEmbeddingService } from '../embedding-service.ts';
import { refuse } from '../log.ts';
import { between, flag, integer, limit, list, number, optional, ratio, text } from '../request/properties.ts';
import { define, idsOf, link, required, type TypesOf } from './model.ts';

const failIfEmbeddingsNotAvailable = flag(true);
const embeddingService = link('embeddingService', 'configured');
/** What highlighting adds by default. */
const MARKERS = /⁌[^⁍]*⁍/g;

/** Vectors from elsewhere may have any length. */
function directionsOf(dimension: number, list: readonly (Float32Array | undefined)[]): Vectors {
  const vectors = packVectors(dimension, list);
  for (const index of list.keys()) normalize(vectorAt(vectors, index) ?? []);
  return vectors;
}

function weightedMean(parts: readonly { vector?: Float32Array; weight: number }[]): Float32Array | undefined {
  const list = parts.map(({ vector }) => vector);
  const dimension = list.find((vector) => vector)?.length;
  return dimension ? blend(directionsOf(dimension, list), parts.map(({ weight }) => weight).entries()) : undefined;
}

export const EMBEDDING_SERVICES: TypesOf<'embeddingService'> = {
  configured: define(
    { model: optional(text()), prompt: text(''), batchSize: integer(32, between(1, 2048)) },
    ({ model, prompt, batchSize }) => {
      const embed = askEmbeddingService(model, batchSize);
      return (texts: readonly string[]) => embed(texts.map((one) => prompt + one));
    },
  ),
};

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
        settings.documents.documents.map(({ id, weight }) => ({ vector: features.documentVector(id), weight })),
      );
    },
  ),
  estimateFromContext: define(
    {
      vector: link('vector'),
      contextVectors: required('vectors'),
      targetVectors: required('vectors'),
      maxNeighbors: limit(10),
    },
    ({ vector, contextVectors: context, targetVectors: targets, maxNeighbors }) => {
      if (vectorCount(context) !== vectorCount(targets))
        refuse(
          `There are ${vectorCount(context)} contextVectors for ${vectorCount(targets)} targetVectors. Take both from one list.`,
        );
      if (!vector) return undefined;
      if (vector.length !== context.dimension)
        refuse(`The vector has ${vector.length} numbers, but the contextVectors have ${context.dimension}.`);
      const nearest = new VectorIndex(context).nearest(vector, maxNeighbors, (index) => !!vectorAt(targets, index));
      return weightedMean(
        nearest.flatMap(({ node, closeness: weight }) =>
          weight > 0 ? { vector: vectorAt(targets, node), weight } : [],
        ),
      );
    },
  ),
  fromEmbeddingService: define(
    { text: text(), embeddingService },
    ({ text, embeddingService }) => embeddingService([text])[0],
  ),
  fromVectorField: define(
    { documents: link('documents'), fieldName: text() },
    ({ documents, fieldName }, { collection }) => {
      const { of } = collection.vectors(fieldName);
      const parts = documents.documents.map(({ id, weight }) => ({ vector: of(id), weight }));
      return parts.length === 1 ? parts[0].vector : weightedMean(parts);
    },
  ),
  labelEmbedding: define({ labels: link('labels'), failIfEmbeddingsNotAvailable }, (settings, { features }) => {
    features.has('label', settings.failIfEmbeddingsNotAvailable);
    return weightedMean(settings.labels.map(({ label, weight }) => ({ vector: features.labelVector(label), weight })));
  }),
};

export const VECTORS: TypesOf<'vectors'> = {
  fromEmbeddingService: define(
    { documentContent: link('documentContent'), embeddingService },
    ({ documentContent, embeddingService }) => {
      const texts = documentContent.documents.map(({ fields }) =>
        Object.values(fields)
          .flatMap(({ values }) => values)
          .join('\n')
          .replace(MARKERS, ''),
      );
      const distinct = [...new Set(texts)].filter((one) => one !== '');
      const found = embeddingService(distinct);
      const byText = new Map(distinct.map((one, i) => [one, found[i]]));
      return directionsOf(
        found.at(0)?.length ?? 1,
        texts.map((one) => byText.get(one)),
      );
    },
  ),
  fromVectorField: define(
    { documents: link('documents'), fieldName: text() },
    ({ documents, fieldName }, { collection }) => {
      const { dimension, of } = collection.vectors(fieldName);
      return directionsOf(dimension, idsOf(documents).map(of));
    },
  ),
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

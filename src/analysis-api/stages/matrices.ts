import { VectorIndex } from '../../mining/embeddings/vector-index.ts';
import { vectorAt, vectorCount, type Vectors } from '../../mining/embeddings/vectors.ts';
import { countsOf } from '../../mining/features/rows.ts';
import { productSearch, rowFrom } from '../../mining/graphs/similarity-graph.ts';
import { normalize, type SparseVector } from '../../mining/term-vectors.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { DocSetQuery } from '../../search/queries/fixed-queries.ts';
import { DocSet } from '../../search/doc-set.ts';
import { fail } from '../log.ts';
import { flag, integer, limit, list, number, object, optional, threads, type Values } from '../request/properties.ts';
import { search } from './documents.ts';
import {
  define,
  type Documents,
  idsOf,
  type Label,
  link,
  type Matrix,
  required,
  type Scope,
  type TypesOf,
} from './model.ts';

const NEIGHBORS = { maxNeighbors: limit(10), threads };
const KEYWORDS = {
  ...NEIGHBORS,
  labelCollector: link('labelCollector', 'topFromFeatureFields'),
  maxQueryLabelsPerDocument: limit(20),
};
const GRAPH_DEGREE = 24;

/** Each row's nearest columns. Where both are one list, a row is not its own neighbour. */
function nearestVectors(rows: Vectors, columns: Vectors, most: number, { task }: Scope): Matrix {
  const index = new VectorIndex(columns);
  index.link(GRAPH_DEGREE);
  const found = task.map([...Array(vectorCount(rows)).keys()], (row) => {
    const vector = vectorAt(rows, row);
    const nearest = vector ? index.nearest(vector, most, (column) => rows !== columns || column !== row) : [];
    return rowFrom(
      new Map(
        nearest.filter(({ closeness }) => closeness > 0).map(({ node, closeness }) => [node, Math.min(1, closeness)]),
      ),
    );
  });
  return { rows: found, columns: vectorCount(columns) };
}

/** The cosines between the best labels of each row's document and all the labels of each column's, by TF-IDF. */
function sharedLabels(
  rows: Documents,
  columns: Documents,
  fields: readonly string[],
  settings: Values<typeof KEYWORDS>,
  { features, task }: Scope,
): Matrix {
  const { vocabulary, model } = features;
  const weighed = (counts: ReadonlyMap<number, number>): SparseVector => {
    const vector = {
      indices: [...counts.keys()],
      values: Array.from(counts, ([label, count]) => (1 + Math.log(count)) * model.idf[label]),
    };
    normalize(vector.values);
    return vector;
  };
  const numbered = ({ label, count = 1 }: Label): [number, number][] => {
    const id = vocabulary.idOf(label);
    return id === undefined ? [] : [[id, count]];
  };
  const places = new Map(idsOf(columns).map((id, place) => [id, place]));
  const find = productSearch(
    idsOf(columns).map((id) => weighed(features.labelsOf(id, fields))),
    vocabulary.labels.length,
  );
  const found = task.map(idsOf(rows), (id) => {
    const labels = settings.labelCollector(id, settings.maxQueryLabelsPerDocument);
    return find(weighed(new Map(labels.flatMap(numbered))), settings.maxNeighbors, places.get(id));
  });
  return { rows: found, columns: places.size };
}

/** For each label, a vector of length 1 over the documents. */
function occurrences(
  labels: readonly Label[],
  documents: Documents,
  fields: readonly string[],
  { features }: Scope,
): SparseVector[] {
  const places = new Map(idsOf(documents).map((id, place) => [id, place]));
  return labels.map(({ label }) => {
    const own = [...features.documentsWith(label, fields)].filter(([doc]) => places.has(doc));
    const vector = {
      indices: own.map(([doc]) => places.get(doc) ?? 0),
      values: own.map(([, count]) => 1 + Math.log(count)),
    };
    normalize(vector.values);
    return vector;
  });
}

function strongest({ indices, values }: SparseVector, most: number): SparseVector {
  return rowFrom(
    new Map(
      indices
        .map((index, i) => [index, values[i]] as const)
        .sort((a, b) => b[1] - a[1])
        .slice(0, most),
    ),
  );
}

const LABELS_IN_DOCUMENTS = {
  ...NEIGHBORS,
  labels: link('labels'),
  documents: link('documents'),
  fields: link('featureFields'),
};

export const MATRICES: TypesOf<'matrix'> = {
  cooccurrenceLabelSimilarity: define(LABELS_IN_DOCUMENTS, ({ labels, documents, fields, maxNeighbors }, scope) => {
    const vectors = occurrences(labels, documents, fields, scope);
    const find = productSearch(vectors, documents.documents.length);
    return { rows: scope.task.map(vectors, (vector, row) => find(vector, maxNeighbors, row)), columns: labels.length };
  }),
  direct: define(
    { columns: integer(), indices: list(list(integer())), values: list(list(number())) },
    ({ columns, indices, values }) => {
      const isSound = (row: number[], i: number): boolean =>
        row.length === values[i].length && row.every((index) => index < columns) && countsOf(row).size === row.length;
      if (indices.length !== values.length || !indices.every(isSound))
        fail('E060', 'Each row of a matrix needs distinct indices below "columns", and a value for each.');
      return { rows: indices.map((row, i) => ({ indices: row, values: values[i] })), columns };
    },
  ),
  fromMatrixRows: define({ matrixRows: link('matrixRows') }, ({ matrixRows }) => matrixRows),
  keywordDocumentSimilarity: define(
    { ...KEYWORDS, documents: link('documents'), fields: link('featureFields') },
    (settings, scope) => sharedLabels(settings.documents, settings.documents, settings.fields, settings, scope),
  ),
  keywordLabelDocumentSimilarity: define(LABELS_IN_DOCUMENTS, ({ labels, documents, fields, maxNeighbors }, scope) => ({
    rows: occurrences(labels, documents, fields, scope).map((row) => strongest(row, maxNeighbors)),
    columns: documents.documents.length,
  })),
  knnVectorsSimilarity: define({ ...NEIGHBORS, vectors: link('vectors') }, ({ vectors, maxNeighbors }, scope) =>
    nearestVectors(vectors, vectors, maxNeighbors, scope),
  ),
};

export const MATRIX_ROWS: TypesOf<'matrixRows'> = {
  byQuery: define(
    {
      ...NEIGHBORS,
      rows: link('documents'),
      columns: link('documents'),
      normalized: flag(true),
      queryBuilder: link('queryBuilder'),
    },
    ({ rows, columns, normalized, queryBuilder, maxNeighbors }, { collection, task }) => {
      const places = new Map(idsOf(columns).map((id, place) => [id, place]));
      const filter = new DocSetQuery(DocSet.of(collection.searcher.leaves, Int32Array.from(places.keys()).sort()));
      const found = task.map(idsOf(rows), (doc) => {
        const query = new BooleanQuery([
          { occur: 'must', query: queryBuilder((name) => collection.values(doc, name)) },
          { occur: 'filter', query: filter },
        ]);
        const hits = search(collection, query, maxNeighbors + 1)
          .documents.filter(({ id }) => id !== doc)
          .slice(0, maxNeighbors);
        return rowFrom(
          new Map(
            hits.map(({ id, weight }) => [places.get(id) ?? 0, normalized ? weight / (hits[0].weight || 1) : weight]),
          ),
        );
      });
      return { rows: found, columns: places.size };
    },
  ),
  fromMatrix: define({ matrix: link('matrix') }, ({ matrix }) => matrix),
  keywordDocumentSimilarity: define(
    {
      ...KEYWORDS,
      index: object({
        rows: object({ documents: link('documents') }),
        columns: object({ documents: link('documents') }),
        fields: link('featureFields'),
      }),
    },
    ({ index: { rows, columns, fields }, ...settings }, scope) =>
      sharedLabels(rows.documents, columns.documents, fields, settings, scope),
  ),
  knnVectorsSimilarity: define(
    { ...NEIGHBORS, rows: link('vectors'), columns: optional(required('vectors')) },
    ({ rows, columns = rows, maxNeighbors }, scope) => nearestVectors(rows, columns, maxNeighbors, scope),
  ),
};

import type { Neighbour } from '../../index/vectors/neighbour-heap.ts';
import { VectorIndex } from '../../mining/embeddings/vector-index.ts';
import { vectorAt, vectorCount, type Vectors } from '../../mining/embeddings/vectors.ts';
import { countsOf } from '../../mining/features/rows.ts';
import { nearestPoints } from '../../mining/graphs/nearest-points.ts';
import { productSearch } from '../../mining/graphs/similarity-graph.ts';
import { normalize, type SparseVector } from '../../mining/term-vectors.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { DocSetQuery } from '../../search/queries/fixed-queries.ts';
import { DocSet } from '../../search/doc-set.ts';
import { fail, refuse } from '../log.ts';
import { flag, integer, limit, list, number, object, optional, threads, type Values } from '../request/properties.ts';
import { search } from './documents.ts';
import {
  define,
  type Documents,
  idsOf,
  type Label,
  link,
  type Matrix,
  type Member,
  required,
  type Scope,
  type TypesOf,
} from './model.ts';
import { heaviestFirst, join, operator, weightAggregation } from './weights.ts';

const NEIGHBORS = { maxNeighbors: limit(10), threads };
const KEYWORDS = {
  ...NEIGHBORS,
  labelCollector: link('labelCollector', 'topFromFeatureFields'),
  maxQueryLabelsPerDocument: limit(20),
};
const GRAPH_DEGREE = 24;

const entriesOf = ({ indices, values }: SparseVector): Member[] =>
  indices.map((index, i) => ({ index, weight: values[i] }));

const rowOf = (entries: readonly Member[]): SparseVector => ({
  indices: entries.map(({ index }) => index),
  values: entries.map(({ weight }) => weight),
});

const rowOfNeighbours = (found: readonly Neighbour[]): SparseVector =>
  rowOf(found.flatMap(({ node, closeness }) => (closeness > 0 ? { index: node, weight: Math.min(1, closeness) } : [])));

/** Each row's nearest columns. Where both are one list, a row is not its own neighbour. */
function nearestVectors(rows: Vectors, columns: Vectors, most: number, { task }: Scope): Matrix {
  if (rows.dimension !== columns.dimension)
    refuse(
      `The vectors of the rows have ${rows.dimension} numbers, but those of the columns have ${columns.dimension}.`,
    );
  const index = new VectorIndex(columns);
  index.link(GRAPH_DEGREE);
  const found = task.map([...Array(vectorCount(rows)).keys()], (row) => {
    const vector = vectorAt(rows, row);
    const nearest = vector ? index.nearest(vector, most, (column) => rows !== columns || column !== row) : [];
    return rowOfNeighbours(nearest);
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

function checkSameShape([first, ...others]: readonly Matrix[]): void {
  const shapeOf = ({ rows, columns }: Matrix): string => `${rows.length} by ${columns}`;
  if (!first) fail('E060', 'At least one matrix is needed.');
  const odd = others.find((other) => shapeOf(other) !== shapeOf(first));
  if (odd) fail('E060', `The matrices must have one shape, but are ${shapeOf(first)} and ${shapeOf(odd)}.`);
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
  elementWiseProduct: define({ factorA: required('matrix'), factorB: required('matrix') }, ({ factorA, factorB }) => {
    checkSameShape([factorA, factorB]);
    const rows = factorA.rows.map((row, i) => {
      const others = new Map(entriesOf(factorB.rows[i]).map(({ index, weight }) => [index, weight]));
      const products = entriesOf(row).map(({ index, weight }) => ({
        index,
        weight: weight * (others.get(index) ?? 0),
      }));
      return rowOf(products.filter(({ weight }) => weight !== 0));
    });
    return { rows, columns: factorA.columns };
  }),
  fromMatrixRows: define({ matrixRows: link('matrixRows') }, ({ matrixRows }) => matrixRows),
  keywordDocumentSimilarity: define(
    { ...KEYWORDS, documents: link('documents'), fields: link('featureFields') },
    (settings, scope) => sharedLabels(settings.documents, settings.documents, settings.fields, settings, scope),
  ),
  keywordLabelDocumentSimilarity: define(LABELS_IN_DOCUMENTS, ({ labels, documents, fields, maxNeighbors }, scope) => ({
    rows: occurrences(labels, documents, fields, scope).map((row) =>
      rowOf(heaviestFirst(entriesOf(row)).slice(0, maxNeighbors)),
    ),
    columns: documents.documents.length,
  })),
  knn2dDistanceSimilarity: define(
    { ...NEIGHBORS, embedding2d: link('embedding2d') },
    ({ embedding2d, maxNeighbors }) => ({
      rows: nearestPoints(embedding2d, maxNeighbors).map(rowOfNeighbours),
      columns: embedding2d.length,
    }),
  ),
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
        const scale = (normalized && hits.at(0)?.weight) || 1;
        return rowOf(hits.map(({ id, weight }) => ({ index: places.get(id) ?? 0, weight: weight / scale })));
      });
      return { rows: found, columns: places.size };
    },
  ),
  composite: define(
    {
      matrixRows: list(required('matrixRows')),
      operator,
      weightAggregation: weightAggregation('SUM'),
      maxNeighbors: limit(),
    },
    ({ matrixRows, maxNeighbors, ...how }) => {
      checkSameShape(matrixRows);
      const rows = matrixRows[0].rows.map((_, row) => {
        const parts = matrixRows.map(({ rows }) => entriesOf(rows[row]));
        return rowOf(join(parts, ({ index }) => index, how).slice(0, maxNeighbors));
      });
      return { rows, columns: matrixRows[0].columns };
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
  weighted: define(
    { matrixRows: link('matrixRows'), weight: number(1) },
    ({ matrixRows: { rows, columns }, weight }) => ({
      rows: rows.map(({ indices, values }) => ({ indices, values: values.map((value) => value * weight) })),
      columns,
    }),
  ),
};

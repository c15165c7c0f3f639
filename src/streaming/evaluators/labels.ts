// The labels of a matrix's rows and columns, which belong to it without showing in it.
import type { Value } from '../../base/values.ts';
import type { EvaluatorFunction, EvaluatorTable } from './arguments.ts';

export interface Labels {
  readonly rows?: Value[];
  readonly columns?: Value[];
}

const labelsByMatrix = new WeakMap<Value[], Labels>();

export const labelsOf = (matrix: Value[]): Labels => labelsByMatrix.get(matrix) ?? {};

export function labelled(matrix: Value[], labels: Labels): Value[] {
  labelsByMatrix.set(matrix, labels);
  return matrix;
}

const setter =
  (side: keyof Labels): EvaluatorFunction =>
  (args) =>
    labelled(args.list(0), { ...labelsOf(args.list(0)), [side]: args.list(1) });

/** The labels of each row's highest values, of those above 0. */
const topFeatures: EvaluatorFunction = (args) => {
  const { columns } = labelsOf(args.list(0));
  if (!columns) throw args.error('needs a matrix with column labels.');
  return args.matrix(0).map((row) =>
    [...row.keys()]
      .filter((column) => row[column] > 0)
      .sort((a, b) => row[b] - row[a] || b - a)
      .slice(0, args.size(1))
      .map((column) => columns[column] ?? null),
  );
};

export const LABELS: EvaluatorTable = {
  setRowLabels: setter('rows'),
  setColumnLabels: setter('columns'),
  getRowLabels: (args) => labelsOf(args.list(0)).rows ?? null,
  getColumnLabels: (args) => labelsOf(args.list(0)).columns ?? null,
  topFeatures,
};

// How much more a document resembles what came after it than what came before.
import { parseDecimal } from '../../base/params.ts';
import { fail } from '../log.ts';
import { flag, integer, limit } from '../request/properties.ts';
import { define, type Families, link, required } from './model.ts';
import { sorted, sortOrder, sum } from './weights.ts';

/** Dates become milliseconds. A missing value stays undefined. */
export function numbersOf(values: Families['values'], property: string, code: string): (number | undefined)[] {
  return values.map((own, position) => {
    const text = [own ?? []].flat().at(0);
    if (text === undefined) return undefined;
    const number = parseDecimal(text) ?? (/^\d{4}-\d\d/.test(text) ? Date.parse(text) : NaN);
    return Number.isFinite(number)
      ? number
      : fail(code, `"${property}" must hold numbers or dates, but has "${text}" at position ${position}.`);
  });
}

function checkCount(code: string, what: string, count: number, wanted: number, unit: string): void {
  if (count !== wanted) fail(code, `There are ${count} ${what} for ${wanted} ${unit}. Each needs exactly one.`);
}

export const CONTRAST_SCORE = define(
  {
    documents: link('documents'),
    matrixRows: link('matrixRows'),
    documentTimestamps: required('values'),
    contextTimestamps: required('values'),
    forceSymmetricalContext: flag(true),
    minSimilarDocuments: integer(0),
    limit: limit(10_000),
    sortOrder,
  },
  ({ documents: { documents }, matrixRows: { rows, columns }, ...settings }) => {
    const times = numbersOf(settings.documentTimestamps, 'documentTimestamps', 'E071');
    const context = numbersOf(settings.contextTimestamps, 'contextTimestamps', 'E072');
    checkCount('E070', 'matrix rows', rows.length, documents.length, 'documents');
    checkCount('E071', 'documentTimestamps', times.length, documents.length, 'documents');
    checkCount('E072', 'contextTimestamps', context.length, columns, 'matrix columns');
    const known = context.filter((time) => time !== undefined).sort((a, b) => a - b);

    const scored = documents.flatMap(({ id }, row) => {
      const time = times[row];
      if (time === undefined) return [];
      // A document near the start has little before it, and would seem new for that reason alone.
      const reach = settings.forceSymmetricalContext
        ? Math.min(time - known[0], known[known.length - 1] - time)
        : Infinity;
      const [before, after] = [-1, 1].map((side) =>
        rows[row].values.filter((similarity, i) => {
          const distance = side * ((context[rows[row].indices[i]] ?? time) - time);
          return similarity > 0 && distance > 0 && distance <= reach;
        }),
      );
      if (before.length + after.length < settings.minSimilarDocuments) return [];
      return { id, weight: (sum(after) - sum(before)) / (sum(after) + sum(before) || 1) };
    });
    return { documents: sorted(scored, settings.sortOrder).slice(0, settings.limit) };
  },
);

import { parseDate } from '../../base/dates.ts';
import { badRequest } from '../../base/errors.ts';
import { formatDate, textOf } from '../../base/value-text.ts';
import { Long, numberOf } from '../../base/values.ts';
import { dateReader } from '../../update/processors/date-pattern.ts';
import type { EvaluatorFunction, EvaluatorTable } from './arguments.ts';
import { elementwise } from './arithmetic.ts';

const DAY_MS = 86_400_000;

/** Where each of Java's pattern letters stands in an ISO date. */
const ISO_PLACES: ReadonlyMap<string, readonly [number, number]> = new Map([
  ['yyyy', [0, 4]],
  ['YYYY', [0, 4]],
  ['yy', [2, 4]],
  ['MM', [5, 7]],
  ['dd', [8, 10]],
  ['HH', [11, 13]],
  ['mm', [14, 16]],
  ['ss', [17, 19]],
  ['SSS', [20, 23]],
]);

/** Writes an ISO date by a pattern such as `yyyy-MM`. */
export function formatInstant(text: string, pattern: string): string {
  const iso = parseDate(text).toISOString();
  return pattern.replace(/'([^']*)'|([a-zA-Z])\2*/g, (letters, quoted: string | undefined) => {
    const place = ISO_PLACES.get(letters);
    if (quoted === undefined && !place) {
      throw badRequest(`The format "${pattern}" has ${letters}. Use ${[...ISO_PLACES.keys()].join(', ')}.`);
    }
    return quoted ?? iso.slice(...(place ?? []));
  });
}

/** A date is ISO text, which is in UTC if it names no zone, or milliseconds since 1970. */
function part(read: (date: Date) => number): EvaluatorFunction {
  return elementwise((value) => {
    const [time, text] = [numberOf(value), textOf(value)];
    return new Long(read(time === undefined ? parseDate(text.endsWith('Z') ? text : `${text}Z`) : new Date(time)));
  });
}

/** Counts from 1 at the first of `month`, which counts from 0. */
const daySince = (date: Date, month: number): number =>
  Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), month, 1)) / DAY_MS) + 1;

const quarterOf = (date: Date): number => Math.floor(date.getUTCMonth() / 3);

/** A week belongs to the year that its Thursday is in. */
function isoWeek(date: Date): number {
  const thursday = new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY_MS);
  return Math.ceil(daySince(thursday, 0) / 7);
}

export const DATES: EvaluatorTable = {
  dateTime: elementwise((value, args) => {
    const date = dateReader(args.name(1), undefined, args.count > 2 ? args.name(2) : undefined)(textOf(value));
    if (!date) throw args.error(`cannot read "${textOf(value)}" by its pattern.`);
    return formatDate(date);
  }),
  year: part((date) => date.getUTCFullYear()),
  month: part((date) => date.getUTCMonth() + 1),
  day: part((date) => date.getUTCDate()),
  hour: part((date) => date.getUTCHours()),
  minute: part((date) => date.getUTCMinutes()),
  second: part((date) => date.getUTCSeconds()),
  epoch: part((date) => date.getTime()),
  week: part(isoWeek),
  quarter: part((date) => quarterOf(date) + 1),
  dayOfYear: part((date) => daySince(date, 0)),
  dayOfQuarter: part((date) => daySince(date, 3 * quarterOf(date))),
};

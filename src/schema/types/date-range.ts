// Spans of time: a truncated date such as 2020-06 stands for all of it, and [A TO B] for everything between.
import { applyDateMath, parseDate, parseDateMath } from '../../base/dates.ts';
import { badRequest } from '../../base/errors.ts';
import { formatDate, textOf } from '../../base/value-text.ts';
import type { FieldClass } from '../field-class.ts';
import type { Clock } from '../model.ts';
import { STORED_TEXT_CODEC } from './strings.ts';

/** The first and last millisecond; infinite where the span is open. */
export type TimeSpan = readonly [first: number, last: number];

const TRUNCATED = /^([+-]?)(\d{1,6})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d)(?::(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?)?)?)?)?Z?$/;
const UNITS: readonly string[] = ['YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND', 'MILLI'];
const RANGE = /^\[(\S+) TO (\S+)\]$/;

const isInstant = (text: string): boolean => /^NOW|:\d\d:[\d.]+Z/.test(text);

/** The span of one date, or of `*`. */
export function spanOfDate(text: string, clock: Clock): TimeSpan {
  if (text === '*') return [-Infinity, Infinity];
  if (isInstant(text)) {
    const instant = parseDateMath(text, clock).getTime();
    return [instant, instant];
  }
  const parts = TRUNCATED.exec(text);
  if (!parts)
    throw badRequest(`"${text}" is not a date such as 2020, 2020-06-15T12 or NOW, nor a range such as [2020 TO *].`);
  const [, sign, year, month = '01', day = '01', hour = '00', minute = '00', second = '00', fraction = '0'] = parts;
  const first = parseDate(
    `${sign || '+'}${year.padStart(4, '0')}-${month}-${day}T${hour}:${minute}:${second}.${fraction}Z`,
  );
  const unit = UNITS[parts.slice(3).filter((part) => part !== undefined).length];
  return [first.getTime(), applyDateMath(first, `+1${unit}`).getTime() - 1];
}

/** The span of a date or of `[A TO B]`. */
export function parseTimeSpan(text: string, clock: Clock): TimeSpan {
  const ends = RANGE.exec(text);
  if (!ends) return spanOfDate(text, clock);
  const span = [spanOfDate(ends[1], clock)[0], spanOfDate(ends[2], clock)[1]] as const;
  if (span[0] > span[1]) throw badRequest(`The range ${text} ends before it starts.`);
  return span;
}

/** Each value goes into the column of bytes as two doubles. */
export const DATE_RANGE: FieldClass = {
  defaults: () => ({ omitNorms: true, omitTermFreqAndPositions: true, omitPositions: true }),
  create: () => ({
    ...STORED_TEXT_CODEC,
    kind: 'dateRange',
    parse(input, clock) {
      const text = textOf(input);
      parseTimeSpan(text, clock);
      // Date math is worked out once, so that the value means the same when it is indexed again.
      const settled = (date: string): string => (isInstant(date) ? formatDate(parseDateMath(date, clock)) : date);
      const ends = RANGE.exec(text);
      return ends ? `[${settled(ends[1])} TO ${settled(ends[2])}]` : settled(text);
    },
    index(field, value, sink) {
      sink.bytes(field.name, new Uint8Array(Float64Array.from(parseTimeSpan(textOf(value), { now: 0 })).buffer));
    },
  }),
};

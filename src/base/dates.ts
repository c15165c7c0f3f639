// Solr's dates and date math.
import { badRequest } from './errors.ts';
import { DAY, HOUR, instantInZone, MINUTE, zone } from './time-zones.ts';

const FOUR_CENTURIES: number = 146_097 * DAY;
const DAYS_IN_MONTH: readonly number[] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const INSTANT = /^[+-]?\d{1,9}-\d\d?-\d\d?T\d\d?:\d\d?:\d\d?(?:\.\d{0,9})?Z$/i;
const ZERO = 0x30;

type Unit = 'YEAR' | 'MONTH' | 'DAY' | 'HOUR' | 'MINUTE' | 'SECOND' | 'MILLI';
const UNIT_NAME = /^(?:(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND)S?|(DATE)|MILLI(?:SECOND)?S?)$/;
const UNIT_MILLIS: Readonly<Record<Exclude<Unit, 'YEAR' | 'MONTH'>, number>> = {
  DAY,
  HOUR,
  MINUTE,
  SECOND: 1000,
  MILLI: 1,
};

/** The days in a month, counted from 1, of the proleptic Gregorian calendar. */
function daysInMonth(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeap ? 29 : DAYS_IN_MONTH[month - 1];
}

/** Midnight in UTC of a day whose month is counted from 1. Unlike `Date.UTC`, it takes years below 100 as they are. */
function startOfDay(year: number, month: number, day: number): number {
  return year >= 0 && year < 100
    ? Date.UTC(year + 400, month - 1, day) - FOUR_CENTURIES
    : Date.UTC(year, month - 1, day);
}

/** The year, month, day, hour, minute, second and millisecond. */
function partsOf(text: string): number[] {
  const parts = [0, 0, 0, 0, 0, 0, 0];
  let part = 0;
  let scale = 100;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) part += at > 0 ? 1 : 0;
    else if (part < 6) parts[part] = parts[part] * 10 + digit;
    else {
      parts[6] += digit * scale;
      scale = Math.trunc(scale / 10);
    }
  }
  if (text[0] === '-') parts[0] = 0 - parts[0];
  return parts;
}

function instantOf(text: string): number {
  if (!INSTANT.test(text)) return NaN;
  const [year, month, day, hour, minute, second, millis] = partsOf(text);
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month) || minute > 59) return NaN;
  if (hour > 23 && (hour > 24 || minute + second + millis > 0)) return NaN;
  if (second > 59 && (second > 60 || hour !== 23 || minute !== 59)) return NaN;
  return startOfDay(year, month, day) + hour * HOUR + minute * MINUTE + Math.min(second, 59) * 1000 + millis;
}

/** Reads an ISO 8601 instant in UTC, such as `1995-12-31T23:59:59.999Z`. */
export function parseDate(text: string): Date {
  const date = new Date(instantOf(text));
  if (Number.isNaN(date.getTime())) {
    throw badRequest(`Invalid Date String:'${text}'. Write dates as 2024-12-31T23:59:59Z, or as NOW-1DAY.`);
  }
  return date;
}

/** Reads `NOW` or an instant, followed by any date math. */
export function parseDateMath(text: string, clock: { readonly now: number; readonly timeZone?: string }): Date {
  if (text.startsWith('NOW')) return applyDateMath(new Date(clock.now), text.slice(3), clock.timeZone);
  const end = text.indexOf('Z') + 1;

  if (end === 0 || end === text.length) return parseDate(text);
  return applyDateMath(parseDate(text.slice(0, end)), text.slice(end), clock.timeZone);
}

function roundDown(local: number, unit: Unit): number {
  if (unit !== 'YEAR' && unit !== 'MONTH') return Math.floor(local / UNIT_MILLIS[unit]) * UNIT_MILLIS[unit];
  const date = new Date(local);
  return startOfDay(date.getUTCFullYear(), unit === 'YEAR' ? 1 : date.getUTCMonth() + 1, 1);
}

function add(local: number, amount: number, unit: Unit): number {
  if (unit !== 'YEAR' && unit !== 'MONTH') return local + amount * UNIT_MILLIS[unit];
  const date = new Date(local);
  const months = date.getUTCFullYear() * 12 + date.getUTCMonth() + (unit === 'YEAR' ? amount * 12 : amount);
  const year = Math.floor(months / 12);
  const month = months - year * 12 + 1;
  const day = Math.min(date.getUTCDate(), daysInMonth(year, month));
  return startOfDay(year, month, day) + local - roundDown(local, 'DAY');
}

/** Applies steps such as `/DAY+6MONTHS` to the wall clock of the zone, as Solr does. */
export function applyDateMath(date: Date, math: string, timeZone?: string): Date {
  if (math === '') return date;
  const invalid = (reason: string): Error => badRequest(`Invalid Date Math String:'${math}': ${reason}`);
  const step = /(?:\/|([+-]\d{1,10}))([a-z]+)/iy;
  let local = date.getTime() + zone(timeZone)(date.getTime());
  while (step.lastIndex < math.length) {
    const rest = math.slice(step.lastIndex);
    const parts = step.exec(math);
    if (!parts) throw invalid(`expected a step such as +1DAY or /MONTH at "${rest}". In a URL, write + as %2B.`);
    const name = UNIT_NAME.exec(parts[2].toUpperCase());
    if (!name) throw invalid(`"${parts[2]}" is not YEAR, MONTH, DAY, HOUR, MINUTE, SECOND or MILLI.`);
    const unit = (name[1] ?? (name[2] ? 'DAY' : 'MILLI')) as Unit;
    local = parts[1] === undefined ? roundDown(local, unit) : add(local, Number(parts[1]), unit);
  }
  if (Number.isNaN(new Date(Math.abs(local) + 2 * DAY).getTime())) throw invalid('the result is out of range.');
  return new Date(instantInZone(local, timeZone));
}

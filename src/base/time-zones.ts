import { BoundedMap } from './bounded-map.ts';
import { badRequest } from './errors.ts';

export const MINUTE = 60_000;
export const HOUR: number = 60 * MINUTE;
export const DAY: number = 24 * HOUR;
const FIXED_OFFSET = /^GMT([+-])(\d\d?):?(\d\d)?$/;

type OffsetAt = (instant: number) => number;
const MOST_ZONES_KEPT = 1000;
const zones = new BoundedMap<string, OffsetAt>(MOST_ZONES_KEPT);

function offsetOf(sign: string, hours = '0', minutes = '0', seconds = '0'): number {
  return (sign === '-' ? -1 : 1) * (+hours * HOUR + +minutes * MINUTE + +seconds * 1000);
}

function loadZone(name: string): OffsetAt {
  if (name === 'UTC' || name === 'GMT') return () => 0;
  const fixed = FIXED_OFFSET.exec(name);
  if (fixed && +fixed[2] < 24 && +(fixed[3] ?? 0) < 60) return () => offsetOf(fixed[1], fixed[2], fixed[3]);
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw badRequest(`Unknown time zone "${name}". Use a name such as Europe/Oslo, or an offset such as GMT+02:00.`);
  }
  return (instant) => {
    const offset = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(format.format(instant));
    return offset ? offsetOf(offset[1], offset[2], offset[3], offset[4]) : 0;
  };
}

/** Gives the zone's offset from UTC, in milliseconds, at an instant. */
export function zone(name = 'UTC'): OffsetAt {
  return zones.get(name) ?? zones.keep(name, loadZone(name));
}

/** Throws a 400 unless `name` is a time zone. */
export function checkTimeZone(name: string): void {
  zone(name);
}

/** The instant at which a zone's clocks show `local`: the earlier of two, or just after the gap when they skip it. */
export function instantInZone(local: number, timeZone?: string): number {
  const offsetAt = zone(timeZone);
  const before = offsetAt(local - DAY);
  if (offsetAt(local - before) === before) return local - before;
  const after = offsetAt(local + DAY);
  return offsetAt(local - after) === after ? local - after : local - before;
}

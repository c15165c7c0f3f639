// Values as Java and Solr print them.
import { DocumentList, Double, Float, InputDocument, Long, NamedList, ResultDocument, type Value } from './values.ts';

/** Java prints other sizes with an exponent. */
const isPlainSize = (size: number): boolean => size >= 1e-3 && size < 1e7;

/** Java's `Double.toString`. */
export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (isPlainSize(size)) return Number.isInteger(value) ? `${value}.0` : String(value);
  if (size === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (!Number.isFinite(value)) return String(value);
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`;
}

/** The least power of ten whose multiples tell a float of plain size from its neighbours. */
function scaleOf(float: number): number {
  let scale = 1;
  // Powers of ten this small are exact, so the division rounds as parsing the digits would.
  while (Math.fround(Math.round(float * scale) / scale) !== float) scale *= 10;
  return scale;
}

/** The double with the fewest digits that is the same 32-bit float as `value`. */
export function shortestFloat(value: number): number {
  const float = Math.fround(value);
  if (isPlainSize(Math.abs(float))) {
    const scale = scaleOf(float);
    return Math.round(float * scale) / scale;
  }
  if (float === 0 || !Number.isFinite(float)) return float;
  for (let digits = 2; ; digits++) {
    const candidate = Number(float.toPrecision(digits));
    if (Math.fround(candidate) === float) return candidate;
  }
}

/** Java's `Float.toString`. */
export function formatFloat(value: number): string {
  const float = Math.fround(value);
  if (!isPlainSize(float)) return formatDouble(shortestFloat(float));
  // Every score comes here, and whole numbers are printed several times faster than fractions.
  const scale = scaleOf(float);
  const digits = Math.round(float * scale);
  const whole = Math.floor(digits / scale);
  return scale === 1 ? `${whole}.0` : `${whole}.${`${digits - whole * scale + scale}`.slice(1)}`;
}

/** ISO 8601 in UTC, with milliseconds only when there are some. */
export function formatDate(date: Date): string {
  const text = date.toISOString().replace('.000Z', 'Z');
  return text[0] === '+' || text[0] === '-' ? text.replace(/^([+-])0{1,2}/, '$1') : text;
}

function formatPairs(pairs: Iterable<readonly [string | null, Value | undefined]>): string {
  return `{${Array.from(pairs, ([name, value]) => `${name}=${textOf(value ?? null)}`).join(', ')}}`;
}

/** The text of any value, as it would go into a string field. */
export function textOf(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : formatDouble(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Long) return String(value.value);
  if (value instanceof Float) return formatFloat(value.value);
  if (value instanceof Double) return formatDouble(value.value);
  if (value instanceof Date) return formatDate(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (Array.isArray(value)) return `[${value.map(textOf).join(', ')}]`;
  if (value instanceof DocumentList) return textOf(value.docs);
  if (value instanceof ResultDocument || value instanceof InputDocument) return formatPairs(value.fields);
  if (value instanceof NamedList) return formatPairs(value.entries);
  return formatPairs(value instanceof Map ? value : Object.entries(value));
}

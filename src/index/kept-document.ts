// A document's values as they are kept: two lines of JSON. Long values are in a line apart, so that a list of results
// that shows titles never decompresses bodies.

export type KeptValue = string | number | bigint | boolean | Date | Uint8Array;

/** The values are returned to searches. */
export const STORED = 1;
/** The values are input, from which the document can be indexed again. */
export const SOURCE = 2;

export interface KeptField {
  readonly name: string;
  /** `STORED`, `SOURCE` or both. A name may come twice, with different uses. */
  readonly use: number;
  readonly values: readonly KeptValue[];
}

export interface EncodedDocument {
  /** Name, use and values of each field in one flat list; a lone value is bare, and null stands for long ones. */
  readonly short: string;
  /** The values that `short` leaves out, or '' when there are none. */
  readonly long: string;
}

export const SHORT_BLOCK_BYTES = 3000;
export const LONG_BLOCK_BYTES = 16_000;
const LONG_FIELD_CHARS = 160;

type Tagged = { d: number } | { n: string } | { f: string } | { b: string };
type JsonValue = string | number | boolean | Tagged;
type JsonValues = JsonValue | JsonValue[];

function toJson(value: KeptValue): JsonValue {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return { n: String(value) };
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return { f: '-0' };
    return Number.isFinite(value) ? value : { f: String(value) };
  }
  return value instanceof Date ? { d: value.getTime() } : { b: Buffer.from(value).toString('base64') };
}

function fromJson(json: JsonValue): KeptValue {
  if (typeof json !== 'object') return json;
  if ('d' in json) return new Date(json.d);
  if ('n' in json) return BigInt(json.n);
  return 'f' in json ? Number(json.f) : Buffer.from(json.b, 'base64');
}

function isLong(values: readonly KeptValue[]): boolean {
  let size = 0;
  for (const value of values) size += typeof value === 'string' || value instanceof Uint8Array ? value.length : 8;
  return size > LONG_FIELD_CHARS;
}

export function encodeDocument(fields: readonly KeptField[]): EncodedDocument {
  const short: (JsonValues | null)[] = [];
  const long: JsonValues[] = [];
  for (const { name, use, values } of fields) {
    const json = values.length === 1 ? toJson(values[0]) : values.map(toJson);
    if (isLong(values)) {
      long.push(json);
      short.push(name, use, null);
    } else short.push(name, use, json);
  }
  return { short: JSON.stringify(short), long: long.length > 0 ? JSON.stringify(long) : '' };
}

/** The values that have one use, by field in the order of input. */
export function decodeDocument(
  short: string,
  readLong: () => string,
  use: number,
  wants?: (name: string) => boolean,
): Map<string, KeptValue[]> {
  const entries = JSON.parse(short) as (JsonValues | null)[];
  const fields = new Map<string, KeptValue[]>();
  let long: JsonValues[] | undefined;
  for (let i = 0, longIndex = -1; i < entries.length; i += 3) {
    if (entries[i + 2] === null) longIndex++;
    const name = entries[i] as string;
    if (((entries[i + 1] as number) & use) === 0 || (wants && !wants(name))) continue;
    const json = entries[i + 2] ?? (long ??= JSON.parse(readLong()) as JsonValues[])[longIndex];
    const values = Array.isArray(json) ? json.map(fromJson) : [fromJson(json)];
    fields.set(name, fields.get(name)?.concat(values) ?? values);
  }
  return fields;
}

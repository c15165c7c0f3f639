// A document's values as they are kept: two lines of text. Long values are in a line apart, so that a list of results
// that shows titles never decompresses bodies.
//
// The short line is its fields one after another: a name, FIELD_NAME_END, the use as a digit, the values, FIELD_END.
// A long field has no values there; the long line has them, each field's followed by FIELD_END. A value is a letter for
// its type and then its text, and VALUE_BREAK stands between two. A field that is not wanted is passed in two searches.

export type KeptValue = string | number | bigint | boolean | Date | Uint8Array;

/** The values are returned to searches. */
export const STORED = 1;
/** The values are input, from which the document can be indexed again. */
export const SOURCE = 2;

export interface KeptField {
  readonly name: string;
  /** `STORED`, `SOURCE` or both. A name may come twice, with different uses. */
  readonly use: number;
  /** At least one. */
  readonly values: readonly KeptValue[];
}

/** Neither line has a tab or a line end in it. */
export interface EncodedDocument {
  readonly short: string;
  readonly long: string;
}

export const SHORT_BLOCK_BYTES = 2500;
export const LONG_BLOCK_BYTES = 30_000;
const LONG_FIELD_CHARS = 160;

const FIELD_NAME_END = '\u001d';
const FIELD_END = '\u001e';
const VALUE_BREAK = '\u001f';
const DIGIT_ZERO = 48;

/** Control characters, and surrogates since UTF-8 cannot hold a lone one. Such text is written as JSON. */
const NEEDS_QUOTING = /[^ -\ud7ff\ue000-\uffff]/;

function encodeValue(value: KeptValue): string {
  if (typeof value === 'string') return NEEDS_QUOTING.test(value) ? JSON.stringify(value) : `s${value}`;
  if (typeof value === 'number') return Object.is(value, -0) ? 'n-0' : `n${value}`;
  if (typeof value === 'boolean') return value ? 't' : 'f';
  if (typeof value === 'bigint') return `l${value}`;
  return value instanceof Date ? `d${value.getTime()}` : `b${Buffer.from(value).toString('base64')}`;
}

function decodeValue(text: string): KeptValue {
  const type = text[0];
  if (type === 's') return text.slice(1);
  if (type === 'n') return Number(text.slice(1));
  if (type === '"') return JSON.parse(text) as string;
  if (type === 'd') return new Date(Number(text.slice(1)));
  if (type === 'l') return BigInt(text.slice(1));
  return type === 'b' ? Buffer.from(text.slice(1), 'base64') : type === 't';
}

const encodeName = (name: string): string =>
  NEEDS_QUOTING.test(name) || name[0] === '"' ? JSON.stringify(name) : name;
const decodeName = (text: string): string => (text[0] === '"' ? (JSON.parse(text) as string) : text);

/** Fields without a use are left out. */
export function encodeDocument(fields: readonly KeptField[]): EncodedDocument {
  let short = '';
  let long = '';
  for (const { name, use, values } of fields) {
    if (use === 0) continue;
    const text = values.length === 1 ? encodeValue(values[0]) : values.map(encodeValue).join(VALUE_BREAK);
    const isLong = text.length > LONG_FIELD_CHARS;
    if (isLong) long += text + FIELD_END;
    short += `${encodeName(name)}${FIELD_NAME_END}${use}${isLong ? '' : text}${FIELD_END}`;
  }
  return { short, long };
}

/** The values that have one use, by field in the order of input. */
export function decodeDocument(
  short: string,
  readLong: () => string,
  use: number,
  wants?: (name: string) => boolean,
): Map<string, KeptValue[]> {
  const fields = new Map<string, KeptValue[]>();
  let long: string[] | undefined;
  for (let start = 0, end, longIndex = -1; start < short.length; start = end + 1) {
    const nameEnd = short.indexOf(FIELD_NAME_END, start);
    end = short.indexOf(FIELD_END, nameEnd);
    const isLong = end === nameEnd + 2;
    if (isLong) longIndex++;
    if (((short.charCodeAt(nameEnd + 1) - DIGIT_ZERO) & use) === 0) continue;
    const name = decodeName(short.slice(start, nameEnd));
    if (wants && !wants(name)) continue;
    const text = isLong ? (long ??= readLong().split(FIELD_END))[longIndex] : short.slice(nameEnd + 2, end);
    const values = text.includes(VALUE_BREAK) ? text.split(VALUE_BREAK).map(decodeValue) : [decodeValue(text)];
    fields.set(name, fields.get(name)?.concat(values) ?? values);
  }
  return fields;
}

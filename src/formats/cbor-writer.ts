// Answers in CBOR (RFC 8949), with every named list as a map.
import { textOf } from '../base/value-text.ts';
import type { Value } from '../base/values.ts';
import type { ResponseWriter } from './model.ts';
import { isNumeric, numberType, pairsOf, unwrap } from './shapes.ts';

export const MAJOR = { unsigned: 0, negative: 1, bytes: 2, text: 3, array: 4, map: 5, tag: 6 } as const;
export const SIMPLE = {
  false: 0xf4,
  true: 0xf5,
  null: 0xf6,
  undefined: 0xf7,
  half: 0xf9,
  float: 0xfa,
  double: 0xfb,
} as const;
export const SMALLEST_WITH_OWN_BYTES = 24;

/** An item's type, and its value or length in as few bytes as will hold it. */
function head(major: number, argument: number | bigint): Uint8Array {
  if (argument < SMALLEST_WITH_OWN_BYTES) return Uint8Array.of((major << 5) | Number(argument));
  const size = argument < 2 ** 8 ? 0 : argument < 2 ** 16 ? 1 : argument < 2 ** 32 ? 2 : 3;
  const bytes = Buffer.alloc(9);
  bytes.writeBigUInt64BE(BigInt(argument), 1);
  const start = 8 - 2 ** size;
  bytes[start] = (major << 5) | (SMALLEST_WITH_OWN_BYTES + size);
  return bytes.subarray(start);
}

function decimal(value: number, type: 'float' | 'double'): Uint8Array {
  const bytes = Buffer.alloc(type === 'float' ? 5 : 9, SIMPLE[type]);
  if (type === 'float') bytes.writeFloatBE(value, 1);
  else bytes.writeDoubleBE(value, 1);
  return bytes;
}

function encode(value: Value, output: Uint8Array[]): void {
  if (value === null || typeof value === 'boolean') output.push(Uint8Array.of(SIMPLE[`${value}`]));
  else if (isNumeric(value)) {
    const type = numberType(value);
    if (type === 'float' || type === 'double') output.push(decimal(Number(unwrap(value)), type));
    else {
      const whole = BigInt(unwrap(value));
      output.push(whole < 0 ? head(MAJOR.negative, -1n - whole) : head(MAJOR.unsigned, whole));
    }
  } else if (typeof value === 'string' || value instanceof Date) {
    const bytes = Buffer.from(textOf(value));
    output.push(head(MAJOR.text, bytes.length), bytes);
  } else if (value instanceof Uint8Array) output.push(head(MAJOR.bytes, value.length), value);
  else if (Array.isArray(value)) {
    output.push(head(MAJOR.array, value.length));
    for (const element of value) encode(element, output);
  } else {
    const pairs = pairsOf(value);
    output.push(head(MAJOR.map, pairs.length));
    for (const [name, member] of pairs) {
      encode(name ?? '', output);
      encode(member, output);
    }
  }
}

export const cborWriter: ResponseWriter = {
  contentType: () => 'application/octet-stream',
  write(sections) {
    const output: Uint8Array[] = [];
    encode(sections, output);
    return Buffer.concat(output);
  },
};

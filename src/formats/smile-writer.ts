// Answers in Smile, Jackson's binary JSON, with every named list as an object. Names are never shared.
import { textOf } from '../base/value-text.ts';
import type { Value } from '../base/values.ts';
import type { ResponseWriter } from './model.ts';
import { isNumeric, type Numeric, numberType, pairsOf, unwrap } from './shapes.ts';

/** A signature, and the flag that allows raw bytes. */
const HEADER = Buffer.from(':)\n\x04');

const TOKEN = {
  emptyText: 0x20,
  null: 0x21,
  false: 0x22,
  true: 0x23,
  int: 0x24,
  long: 0x25,
  float: 0x28,
  double: 0x29,
  smallInt: 0xc0,
  startArray: 0xf8,
  endArray: 0xf9,
  startObject: 0xfa,
  endObject: 0xfb,
  endText: 0xfc,
  bytes: 0xfd,
} as const;

/** A short text's token is its length in bytes plus a base. A long one runs up to `endText`. */
interface TextForm {
  readonly base: number;
  readonly longest: number;
  readonly long: number;
}

type TextForms = Readonly<Record<'ascii' | 'unicode', TextForm>>;

const NAMES: TextForms = {
  ascii: { base: 0x7f, longest: 64, long: 0x34 },
  unicode: { base: 0xbe, longest: 56, long: 0x34 },
};
const TEXTS: TextForms = {
  ascii: { base: 0x3f, longest: 64, long: 0xe0 },
  unicode: { base: 0x7e, longest: 64, long: 0xe4 },
};

function text(value: string, forms: TextForms): Uint8Array[] {
  if (value === '') return [Uint8Array.of(TOKEN.emptyText)];
  const bytes = Buffer.from(value);
  const { base, longest, long } = bytes.length === value.length ? forms.ascii : forms.unicode;
  if (bytes.length <= longest) return [Uint8Array.of(base + bytes.length), bytes];
  return [Uint8Array.of(long), bytes, Uint8Array.of(TOKEN.endText)];
}

/** Seven bits to a byte, but for the last byte, which is marked and holds six. */
function variableLength(value: bigint): number[] {
  const bytes = [0x80 | Number(value & 0x3fn)];
  for (let rest = value >> 6n; rest > 0n; rest >>= 7n) bytes.unshift(Number(rest & 0x7fn));
  return bytes;
}

const sevenBitGroups = (bits: bigint, count: number): number[] =>
  Array.from({ length: count }, (_, i) => Number((bits >> BigInt(7 * (count - 1 - i))) & 0x7fn));

function number(value: Numeric): number[] {
  const type = numberType(value);
  const view = new DataView(new ArrayBuffer(8));
  if (type === 'float') {
    view.setFloat32(0, Number(unwrap(value)));
    return [TOKEN.float, ...sevenBitGroups(BigInt(view.getUint32(0)), 5)];
  }
  if (type === 'double') {
    view.setFloat64(0, Number(unwrap(value)));
    return [TOKEN.double, ...sevenBitGroups(view.getBigUint64(0), 10)];
  }
  const whole = BigInt(unwrap(value));
  const zigzag = whole < 0n ? -2n * whole - 1n : 2n * whole;
  if (zigzag < 32n) return [TOKEN.smallInt + Number(zigzag)];
  return [zigzag < 2n ** 32n ? TOKEN.int : TOKEN.long, ...variableLength(zigzag)];
}

function encode(value: Value, output: Uint8Array[]): void {
  if (value === null || typeof value === 'boolean') output.push(Uint8Array.of(TOKEN[`${value}`]));
  else if (isNumeric(value)) output.push(Uint8Array.from(number(value)));
  else if (typeof value === 'string' || value instanceof Date) output.push(...text(textOf(value), TEXTS));
  else if (value instanceof Uint8Array)
    output.push(Uint8Array.of(TOKEN.bytes, ...variableLength(BigInt(value.length))), value);
  else if (Array.isArray(value)) {
    output.push(Uint8Array.of(TOKEN.startArray));
    for (const element of value) encode(element, output);
    output.push(Uint8Array.of(TOKEN.endArray));
  } else {
    output.push(Uint8Array.of(TOKEN.startObject));
    for (const [name, member] of pairsOf(value)) {
      output.push(...text(name ?? '', NAMES));
      encode(member, output);
    }
    output.push(Uint8Array.of(TOKEN.endObject));
  }
}

export const smileWriter: ResponseWriter = {
  contentType: () => 'application/octet-stream',
  write(sections) {
    const output: Uint8Array[] = [HEADER];
    encode(sections, output);
    return Buffer.concat(output);
  },
};

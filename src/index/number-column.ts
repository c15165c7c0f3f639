// A numeric column is stored as its sorted distinct values, then each document's packed ordinals.
import { narrowInteger } from '../base/values.ts';
import { type ByteReader, bytesOf, ByteWriter } from './bytes.ts';
import { accumulate, Column, createOrdinals, type Dictionary, LANES } from './column.ts';
import { IntList } from './int-list.ts';
import { type Numbers, rankNumbers } from './rank-numbers.ts';

type Numeric = number | bigint;

const ENCODING = { integerGaps: 0, floats: 1, doubles: 2, longGaps: 3 } as const;

/** NaN sorts last, as in a typed array and in Java. */
function ceilingIn(sorted: Numbers, value: Numeric): number {
  let low = 0;
  let high = sorted.length;
  if (Number.isNaN(value)) return Number.isNaN(sorted[high - 1]) ? high - 1 : high;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function writeValues(values: Numbers, out: ByteWriter): void {
  out.varint(values.length);
  if (values instanceof BigInt64Array) {
    out.varint(ENCODING.longGaps);
    // Arithmetic on halves is many times faster than on bigints, here and below.
    const gaps = new Uint32Array(values.slice().buffer);
    for (let i = gaps.length - 2; i > 0; i -= 2) {
      gaps[i + 1] -= gaps[i - 1] + (gaps[i] < gaps[i - 2] ? 1 : 0);
      gaps[i] -= gaps[i - 2];
    }
    out.raw(bytesOf(gaps));
  } else if (values.every(Number.isSafeInteger) && Number.isSafeInteger(values[values.length - 1] - values[0])) {
    out.varint(ENCODING.integerGaps);
    out.raw(bytesOf(values.subarray(0, 1)));
    for (let i = 1; i < values.length; i++) out.varint(values[i] - values[i - 1]);
  } else {
    const areFloats = values.every((value) => Math.fround(value) === value);
    out.varint(areFloats ? ENCODING.floats : ENCODING.doubles);
    out.raw(bytesOf(areFloats ? new Float32Array(values) : values));
  }
}

function readValues(reader: ByteReader): Numbers {
  const size = reader.varint();
  const encoding = reader.varint();
  if (encoding === ENCODING.floats) return new Float64Array(new Float32Array(reader.copy(size * 4)));
  if (encoding === ENCODING.doubles) return new Float64Array(reader.copy(size * 8));
  if (encoding === ENCODING.longGaps) {
    const longs = new BigInt64Array(reader.copy(size * 8));
    const halves = new Uint32Array(longs.buffer);
    for (let i = 2; i < halves.length; i += 2) {
      halves[i] += halves[i - 2];
      halves[i + 1] += halves[i - 1] + (halves[i] < halves[i - 2] ? 1 : 0);
    }
    return longs;
  }
  const integers = new Float64Array(size);
  integers.set(new Float64Array(reader.copy(8)));
  for (let i = 1; i < size; i++) integers[i] = integers[i - 1] + reader.varint();
  return integers;
}

function toDoubles(longs: BigInt64Array): Float64Array {
  const halves = new Int32Array(longs.buffer);
  const doubles = new Float64Array(longs.length);
  for (let i = 0; i < doubles.length; i++) doubles[i] = halves[2 * i + 1] * 2 ** 32 + (halves[2 * i] >>> 0);
  return doubles;
}

function numberDictionary(values: Numbers): Dictionary {
  const isLong = values instanceof BigInt64Array;
  let doubles: Float64Array | undefined;
  return {
    size: values.length,
    byteLength: values.byteLength * (isLong ? 2 : 1),
    get numbers() {
      return (doubles ??= isLong ? toDoubles(values) : values);
    },
    key: (ordinal) => (isLong ? narrowInteger(values[ordinal]) : values[ordinal]),
    ceiling: (key) => ceilingIn(values, typeof key === 'string' ? Number(key) : key),
  };
}

export function readNumberColumn(reader: ByteReader, maxDoc: number): Column {
  const dictionary = numberDictionary(readValues(reader));
  const multiValueCount = reader.varint();
  if (multiValueCount > 0) {
    const starts = accumulate(reader.packed(maxDoc + 1));
    const values = createOrdinals(multiValueCount + LANES, dictionary.size);
    return new Column(dictionary, reader.packedInto(multiValueCount, values), starts);
  }
  const ordinals = reader.packedInto(maxDoc, createOrdinals(maxDoc, dictionary.size));
  for (let doc = 0; doc < maxDoc; doc++) ordinals[doc]--;
  return new Column(dictionary, ordinals);
}

export class NumberColumnBuilder {
  readonly #docs = new IntList();
  /** Longs from the first bigint on. In a plain array a large merge's versions would take five times the room. */
  #values: Numbers;
  #isMultiValued = false;

  constructor(expectedCount: number = 8) {
    this.#docs.reserve(expectedCount);
    this.#values = new Float64Array(expectedCount);
  }

  /** Documents must come in order. */
  add(doc: number, value: Numeric): void {
    const docs = this.#docs;
    if (docs.length > 0 && docs.values[docs.length - 1] === doc) this.#isMultiValued = true;
    if (docs.length === this.#values.length) this.#grow();
    if (typeof value === 'bigint' && this.#values instanceof Float64Array) {
      const longs = new BigInt64Array(this.#values.buffer);
      for (let i = 0; i < docs.length; i++) longs[i] = BigInt(this.#values[i]);
      this.#values = longs;
    }
    if (this.#values instanceof BigInt64Array) this.#values[docs.length] = BigInt(value);
    // Zero and minus zero are one value, and so are all NaNs.
    else this.#values[docs.length] = value === 0 ? 0 : Number.isNaN(value) ? NaN : (value as number);
    docs.push(doc);
  }

  #grow(): void {
    const larger = new Uint8Array(this.#values.byteLength * 2);
    larger.set(bytesOf(this.#values));
    this.#values =
      this.#values instanceof BigInt64Array ? new BigInt64Array(larger.buffer) : new Float64Array(larger.buffer);
  }

  encode(maxDoc: number): ByteWriter {
    const { distinct, ordinals } = rankNumbers(this.#values.subarray(0, this.#docs.length));
    const docs = this.#docs.view();
    const out = new ByteWriter();
    writeValues(distinct, out);
    out.varint(this.#isMultiValued ? docs.length : 0);
    const perDoc = new Int32Array(maxDoc + 1);
    if (this.#isMultiValued) {
      for (const doc of docs) perDoc[doc + 1]++;
      out.packed(perDoc, 0, maxDoc + 1);
      accumulate(perDoc);
      for (let doc = 0; doc < maxDoc; doc++) {
        if (perDoc[doc + 1] - perDoc[doc] > 1) ordinals.subarray(perDoc[doc], perDoc[doc + 1]).sort();
      }
      out.packed(ordinals, 0, docs.length);
    } else {
      for (let i = 0; i < docs.length; i++) perDoc[docs[i]] = ordinals[i] + 1;
      out.packed(perDoc, 0, maxDoc);
    }
    return out;
  }
}

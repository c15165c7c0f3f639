// Gives each of many 64-bit numbers its place among the distinct ones. A radix sort of their indexes takes a sixth of
// the time of sorting them and looking each one up.
import { accumulate } from './column.ts';

export type Numbers = Float64Array | BigInt64Array;

const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;
const SIGN = 1 << 31;

const places: Int32Array = new Int32Array(2 ** DIGIT_BITS + 1);

/** The low or high half of each number, changed so that the halves sort as unsigned integers. */
function sortableHalves(halves: Int32Array, half: 0 | 1, areDoubles: boolean, out: Int32Array): void {
  for (let i = 0; i < out.length; i++) {
    const flip = areDoubles ? halves[2 * i + 1] >> 31 : 0;
    out[i] = halves[2 * i + half] ^ (flip | (half * SIGN));
  }
}

/** False, with nothing written, when all keys have the same digit. */
function sortByDigit(keys: Int32Array, shift: number, order: Int32Array, out: Int32Array): boolean {
  places.fill(0);
  for (let i = 0; i < keys.length; i++) places[((keys[i] >>> shift) & DIGIT_MASK) + 1]++;
  if (places[((keys[0] >>> shift) & DIGIT_MASK) + 1] === keys.length) return false;
  accumulate(places);
  for (let i = 0; i < order.length; i++) out[places[(keys[order[i]] >>> shift) & DIGIT_MASK]++] = order[i];
  return true;
}

/** NaN, which must have no sign, comes last. */
export function rankNumbers(values: Numbers): { distinct: Numbers; ordinals: Int32Array } {
  const count = values.length;
  const halves = new Int32Array(values.buffer, values.byteOffset, 2 * count);
  const areDoubles = values instanceof Float64Array;
  const keys = new Int32Array(count);
  let order = keys.map((_, i) => i);
  let spare = new Int32Array(count);
  for (const half of count > 1 ? ([0, 1] as const) : []) {
    sortableHalves(halves, half, areDoubles, keys);
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if (sortByDigit(keys, shift, order, spare)) [order, spare] = [spare, order];
    }
  }
  const distinct = new Int32Array(2 * count);
  const ordinals = keys;
  let size = 0;
  for (let i = 0; i < count; i++) {
    const low = halves[2 * order[i]];
    const high = halves[2 * order[i] + 1];
    if (size === 0 || low !== distinct[2 * size - 2] || high !== distinct[2 * size - 1]) {
      distinct[2 * size] = low;
      distinct[2 * size++ + 1] = high;
    }
    ordinals[order[i]] = size - 1;
  }
  const { buffer } = distinct;
  return { distinct: areDoubles ? new Float64Array(buffer, 0, size) : new BigInt64Array(buffer, 0, size), ordinals };
}

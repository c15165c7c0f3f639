const SLAB_INTS = 16_384;
let slab: ArrayBuffer = new ArrayBuffer(0);
let slabUsed: number = SLAB_INTS;

/** A zeroed array cut from a shared slab: several times cheaper than one with a buffer of its own. */
export function smallInts(length: number): Int32Array {
  if (length > SLAB_INTS / 8) return new Int32Array(length);
  if (slabUsed + length >= SLAB_INTS) [slab, slabUsed] = [new ArrayBuffer(SLAB_INTS * 4), 0];
  slabUsed += length;
  return new Int32Array(slab, (slabUsed - length) * 4, length);
}

const LARGE_INTS = 2 ** 20;
/** glibc's malloc keeps a smaller block when it is freed, and then ever more besides. */
const RETURNED_BYTES = 33 * 2 ** 20;

/** A zeroed array whose memory, if it is large, goes back to the system. Pages that are never written cost nothing. */
export function returnableInts(length: number): Int32Array {
  if (length < LARGE_INTS) return smallInts(length);
  return new Int32Array(new ArrayBuffer(Math.max(length * 4, RETURNED_BYTES)), 0, length);
}

/** A growing list of 32-bit integers. Only the first `length` of `values` count. */
export class IntList {
  values: Int32Array = smallInts(16);
  length = 0;

  /** Makes room for `count` more. */
  reserve(count: number): void {
    if (this.length + count <= this.values.length) return;
    const larger = smallInts(Math.max(this.values.length * 2, this.length + count));
    larger.set(this.values);
    this.values = larger;
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

/** The last index whose value is at most `target` in an ascending list, or -1. */
export function floorIndex(sorted: ArrayLike<number>, target: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= target) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

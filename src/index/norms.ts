// A field's length in one byte, rounded down exactly as Lucene rounds it: scores depend on the loss.

/** Lengths below this are exact; above it a byte is a tiny float with three bits of mantissa. */
const EXACT = 24;

export function encodeLength(length: number): number {
  const rest = length - EXACT;
  if (rest < 8) return length;
  const shift = 28 - Math.clz32(rest);
  return EXACT + (((rest >>> shift) & 7) | ((shift + 1) << 3));
}

export const LENGTH_OF_NORM: Int32Array = Int32Array.from({ length: 256 }, (_, norm) => {
  const rest = norm - EXACT;
  return rest < 8 ? norm : EXACT + (((rest & 7) | 8) << ((rest >>> 3) - 1));
});

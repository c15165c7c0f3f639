// Numeric functions. Those that Lucene computes in floats round where it does, since ties depend on it.
import { formatFloat } from '../../base/value-text.ts';
import { blocks, numberArrays, WINDOW } from '../doc-block.ts';
import type { Searcher } from '../searcher.ts';
import { type Bounds, excludesZero, foldedBounds, mappedBounds } from './bounds.ts';
import {
  ALL_EXIST,
  allExist,
  anyExists,
  type BlockReader,
  call,
  derived,
  folded,
  type Merge,
  type ValueSource,
  type ValueType,
} from './value-source.ts';

const { fround } = Math;

/** Applies `compute` to what `read` gives. */
export function mapped(read: BlockReader, compute: (x: number) => number): BlockReader {
  return (block, out) => {
    read(block, out);
    for (let i = 0, { size } = block; i < size; i++) out[i] = compute(out[i]);
  };
}

export function pairwise(compute: (a: number, b: number) => number): Merge {
  return (out, other, size) => {
    for (let i = 0; i < size; i++) out[i] = compute(out[i], other[i]);
  };
}

/** Has a value for every document, and counts a missing operand as 0. */
export function unary(
  type: ValueType,
  name: string,
  operand: ValueSource,
  compute: (x: number) => number,
): ValueSource {
  return derived(type, call(name, [operand]), [operand], ([{ numbers }]) => ({ numbers: mapped(numbers, compute) }));
}

/** As `unary`, in doubles, for a function that never falls. */
export function rising(name: string, operand: ValueSource, compute: (x: number) => number): ValueSource {
  return derived('double', call(name, [operand]), [operand], ([{ numbers, bounds }]) => ({
    numbers: mapped(numbers, compute),
    bounds: mappedBounds(bounds, compute),
  }));
}

/** As `unary`, in doubles. */
export function binary(
  name: string,
  operands: readonly ValueSource[],
  compute: (a: number, b: number) => number,
): ValueSource {
  return derived('double', call(name, operands), operands, (values) => ({
    numbers: folded(
      values.map(({ numbers }) => numbers),
      pairwise(compute),
    ),
  }));
}

/** Has a value where all operands have one. */
export function strict(
  type: ValueType,
  name: string,
  operands: readonly ValueSource[],
  merge: Merge,
  boundsOf?: (all: (Bounds | undefined)[]) => Bounds | undefined,
): ValueSource {
  return derived(type, call(name, operands), operands, (values) => {
    const readers = values.map(({ numbers }) => numbers);
    return {
      numbers: readers.length === 1 ? mapped(readers[0], fround) : folded(readers, merge),
      exists: allExist(values),
      bounds: mappedBounds(boundsOf?.(values.map(({ bounds }) => bounds)), fround),
    };
  });
}

export function floatSum(operands: readonly ValueSource[]): ValueSource {
  return strict(
    'float',
    'sum',
    operands,
    (out, other, size) => {
      for (let i = 0; i < size; i++) out[i] = Math.fround(Math.fround(out[i]) + Math.fround(other[i]));
    },
    (all) => foldedBounds(all, (a, b) => fround(fround(a) + fround(b))),
  );
}

export function floatProduct(operands: readonly ValueSource[]): ValueSource {
  return strict(
    'float',
    'product',
    operands,
    (out, other, size) => {
      for (let i = 0; i < size; i++) out[i] = Math.fround(Math.fround(out[i]) * Math.fround(other[i]));
    },
    (all) => foldedBounds(all, (a, b) => fround(fround(a) * fround(b))),
  );
}

/** It only rises or only falls with each operand, except that one which `divides` leaps where its second is 0. */
export interface Operator {
  readonly compute: (a: number, b: number) => number;
  readonly divides?: boolean;
}

export function floatPair(name: string, operands: readonly ValueSource[], { compute, divides }: Operator): ValueSource {
  const boundsOf = (all: (Bounds | undefined)[]): Bounds | undefined =>
    !divides || excludesZero(all[1]) ? foldedBounds(all, compute) : undefined;
  return strict('float', name, operands, pairwise(compute), boundsOf);
}

/** The highest or lowest of the operands that have a value. */
export function extreme(name: 'max' | 'min', operands: readonly ValueSource[]): ValueSource {
  const neutral = name === 'max' ? -Infinity : Infinity;
  const orNeutral = pairwise((value, exists) => (exists ? value : neutral));
  return derived('float', call(name, operands), operands, (values) => {
    const readers = values.map(({ numbers, exists }) => (exists ? folded([numbers, exists], orNeutral) : numbers));
    const best = mapped(folded(readers, pairwise(Math[name])), fround);
    const exists = anyExists(values);
    return {
      numbers: exists
        ? folded(
            [best, exists],
            pairwise((value, has) => (has ? value : 0)),
          )
        : best,
      exists,
    };
  });
}

/** `compute` only rises or only falls, except where `divisor` passes through 0. */
function floatFormula(
  parts: ValueSource['parts'],
  operand: ValueSource,
  compute: (x: number) => number,
  divisor: (x: number) => number = () => 1,
): ValueSource {
  return derived('float', parts, [operand], ([{ numbers, exists, bounds }]) => ({
    numbers: mapped(numbers, compute),
    exists,
    bounds: excludesZero(mappedBounds(bounds, divisor)) ? mappedBounds(bounds, compute) : undefined,
  }));
}

export function linear(operand: ValueSource, slope: number, intercept: number): ValueSource {
  const parts = [`${formatFloat(slope)}*float(`, operand, `)+${formatFloat(intercept)}`];
  return floatFormula(parts, operand, (x) => fround(fround(fround(x) * slope) + intercept));
}

/** `a / (m * x + b)`. */
export function reciprocal(operand: ValueSource, m: number, a: number, b: number): ValueSource {
  const parts = [`${formatFloat(a)}/(${formatFloat(m)}*float(`, operand, `)+${formatFloat(b)})`];
  const divisor = (x: number): number => fround(fround(m * fround(x)) + b);
  return floatFormula(parts, operand, (x) => fround(a / divisor(x)), divisor);
}

/** `target` where the operand is from `min` to `max`; elsewhere `fallback`, or the operand itself. */
export function rangeMap(
  operand: ValueSource,
  min: number,
  max: number,
  target: ValueSource,
  fallback?: ValueSource,
): ValueSource {
  const parts = call('map', [operand, formatFloat(min), formatFloat(max), target, fallback ?? 'null']);
  return derived(
    'float',
    parts,
    fallback ? [operand, target, fallback] : [operand, target],
    ([x, inside, outside = x]) => {
      const isInside = mapped(x.numbers, (value) => Number(fround(value) >= min && fround(value) <= max));
      return { numbers: mapped(chosen(isInside, inside.numbers, outside.numbers), fround) };
    },
  );
}

/** Takes `yes` where `test` is not 0, and else `no`. */
export function chosen(test: BlockReader, yes: BlockReader, no: BlockReader): BlockReader {
  return (block, out) => {
    const tests = numberArrays.borrow();
    const others = numberArrays.borrow();
    test(block, tests);
    yes(block, out);
    no(block, others);
    for (let i = 0; i < block.size; i++) if (tests[i] === 0) out[i] = others[i];
    numberArrays.giveBack(tests);
    numberArrays.giveBack(others);
  };
}

/** The lowest and highest finite value in the index. */
function extremesOf(source: ValueSource, searcher: Searcher): [lowest: number, highest: number] {
  const valuesOf = source.bind(searcher);
  const [block, out] = [blocks.borrow(), numberArrays.borrow()];
  let [lowest, highest] = [Infinity, -Infinity];
  for (const leaf of searcher.leaves) {
    const { numbers, exists = ALL_EXIST } = valuesOf(leaf);
    const read = folded(
      [numbers, exists],
      pairwise((value, has) => (has ? fround(value) : NaN)),
    );
    for (let from = 0; from < leaf.maxDoc; from += WINDOW) {
      block.setRange(from, Math.min(from + WINDOW, leaf.maxDoc));
      read(block, out);
      for (let i = 0; i < block.size; i++) {
        if (!Number.isFinite(out[i])) continue;
        lowest = Math.min(lowest, out[i]);
        highest = Math.max(highest, out[i]);
      }
      searcher.deadline.check();
    }
  }
  blocks.giveBack(block);
  numberArrays.giveBack(out);
  return lowest === Infinity ? [0, 0] : [lowest, highest];
}

/** Stretches the operand's values over the whole index to run from `min` to `max`. */
export function scaled(operand: ValueSource, min: number, max: number): ValueSource {
  return {
    type: 'float',
    parts: call('scale', [operand, formatFloat(min), formatFloat(max)]),
    isGlobal: true,
    bind(searcher) {
      const [lowest, highest] = extremesOf(operand, searcher);
      const factor = highest === lowest ? 0 : fround(fround(max - min) / fround(highest - lowest));
      return floatFormula([], operand, (x) => fround(fround(fround(fround(x) - lowest) * factor) + min)).bind(searcher);
    },
  };
}

/** Rounds halves to the even neighbour. */
export function roundHalfEven(x: number): number {
  const rounded = Math.round(x);
  return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

// Interval functions: which stretches of a text match, given where its terms are.

export interface Interval {
  readonly start: number;
  /** The position after the last. */
  readonly end: number;
  /** The positions inside that no part takes. */
  readonly gaps: number;
}

/** In order. None contains another. */
type Intervals = readonly Interval[];

export interface IntervalFunction {
  /** One letter for each argument: `s` for a source and `n` for a number. A final `+` repeats the last. */
  readonly signature: string;
  apply(sources: readonly Intervals[], numbers: readonly number[]): Intervals;
}

const widthOf = ({ start, end }: Interval): number => end - start;

/** Drops each interval that contains another. */
export function minimal(intervals: Intervals): Interval[] {
  const kept: Interval[] = [];
  for (const interval of intervals.toSorted((a, b) => a.end - b.end || b.start - a.start))
    if (interval.start > (kept.at(-1)?.start ?? -Infinity)) kept.push(interval);
  return kept;
}

function spanning(parts: Intervals): Interval {
  const [start, end] = [Math.min(...parts.map((part) => part.start)), Math.max(...parts.map((part) => part.end))];
  return { start, end, gaps: parts.reduce((left, part) => left - widthOf(part), end - start) };
}

function ordered(sources: readonly Intervals[]): Interval[] {
  const cursors = sources.map(() => 0);
  const found: Interval[] = [];
  for (const first of sources[0]) {
    const parts = [first];
    for (let i = 1; i < sources.length; i++) {
      while (sources[i][cursors[i]]?.start < parts[i - 1].end) cursors[i]++;
      if (cursors[i] === sources[i].length) return minimal(found);
      parts.push(sources[i][cursors[i]]);
    }
    found.push(spanning(parts));
  }
  return minimal(found);
}

function atLeast(count: number, sources: readonly Intervals[]): Interval[] {
  const cursors = sources.map(() => 0);
  const starts = sources
    .flat()
    .map(({ start }) => start)
    .sort((a, b) => a - b);
  const found = starts.flatMap((start) => {
    const next = sources.flatMap((source, i) => {
      while (source[cursors[i]]?.start < start) cursors[i]++;
      return source.at(cursors[i]) ?? [];
    });
    return next.length < count ? [] : spanning(next.sort((a, b) => a.end - b.end).slice(0, Math.max(1, count)));
  });
  return minimal(found);
}

type Relation = (source: Interval, reference: Interval, distance: number) => boolean;

const contains: Relation = (outer, inner) => outer.start <= inner.start && inner.end <= outer.end;
const isInside: Relation = (inner, outer) => contains(outer, inner, 0);
const isNear: Relation = (a, b, distance) => a.start < b.end + distance && b.start < a.end + distance;

/** The intervals of the first source that have the relation to some of the second, or to none. */
function related(relation: Relation, isWanted: boolean, signature: string = 'ss'): IntervalFunction {
  return {
    signature,
    apply: ([source, references], [distance = 0]) =>
      source.filter((one) => references.some((reference) => relation(one, reference, distance)) === isWanted),
  };
}

/** By their names in lower case. */
export const INTERVAL_FUNCTIONS: ReadonlyMap<string, IntervalFunction> = new Map<string, IntervalFunction>([
  ['or', { signature: 's+', apply: (sources) => minimal(sources.flat()) }],
  ['atleast', { signature: 'ns+', apply: (sources, [count]) => atLeast(count, sources) }],
  ['phrase', { signature: 's+', apply: (sources) => ordered(sources).filter(({ gaps }) => gaps === 0) }],
  ['ordered', { signature: 's+', apply: ordered }],
  ['unordered', { signature: 's+', apply: (sources) => atLeast(sources.length, sources) }],
  ['unorderednooverlaps', { signature: 'ss', apply: ([a, b]) => minimal([...ordered([a, b]), ...ordered([b, a])]) }],
  ['maxgaps', { signature: 'ns', apply: ([source], [most]) => source.filter(({ gaps }) => gaps <= most) }],
  ['maxwidth', { signature: 'ns', apply: ([source], [most]) => source.filter((one) => widthOf(one) <= most) }],
  [
    'extend',
    {
      signature: 'snn',
      apply: ([source], [left, right]) =>
        source.map((one) => ({ ...one, start: Math.max(0, one.start - left), end: one.end + right })),
    },
  ],
  ['before', related((a, b) => a.end <= b.start, true)],
  ['after', related((a, b) => a.start >= b.end, true)],
  ['within', related(isNear, true, 'sns')],
  ['notwithin', related(isNear, false, 'sns')],
  ['containing', related(contains, true)],
  ['notcontaining', related(contains, false)],
  ['containedby', related(isInside, true)],
  ['notcontainedby', related(isInside, false)],
  ['overlapping', related(isNear, true)],
  ['nonoverlapping', related(isNear, false)],
]);

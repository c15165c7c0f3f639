// Lays out the ranges from a start to an end, for facet.range, facet.date and JSON range facets alike.
import { badRequest } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { textOf } from '../../base/value-text.ts';
import type { Value } from '../../base/values.ts';
import { rangeQuery } from '../../query/field-query.ts';
import type { SchemaField } from '../../schema/model.ts';
import { snapshotColumn } from '../../search/ordinals.ts';
import { ordinalRange } from '../../search/queries/column-queries.ts';
import type { Range } from '../../search/queries/multi-term-query.ts';
import type { Counting } from './counting.ts';
import { type Docs, within } from './docs.ts';
import { OrdinalRanges, type RangeSet } from './ordinal-ranges.ts';
import type { Point, Scale } from './scales.ts';

const INCLUDES: readonly string[] = ['lower', 'upper', 'edge', 'outer'];
const OTHERS = ['before', 'after', 'between'] as const;

export interface RangeRequest {
  readonly start: string;
  readonly end: string;
  readonly gap: string;
  readonly isEndHard: boolean;
  /** Set for JSON facets, where a last step that overshoots the end has no upper `edge`. */
  readonly isEdgeAtGivenEnd?: boolean;
  readonly include: readonly string[];
  readonly other: readonly string[];
}

export interface RangeLayout {
  readonly start: Point;
  /** The end of the last step, which may lie beyond the end that was asked for. */
  readonly end: Point;
  readonly gap: Value;
  readonly steps: readonly (Range<Point> & { readonly lower: Point })[];
  readonly others: readonly (Range<Point> & { readonly name: string })[];
}

function chosen(option: string, given: readonly string[], choices: readonly string[]): Set<string> {
  const names = given.map((name) => name.toLowerCase());
  const unknown = names.find((name) => name !== 'all' && !choices.includes(name));
  if (unknown !== undefined) {
    throw badRequest(`"${unknown}" is not a valid '${option}' of a range facet. Use ${choices.join(', ')} or all.`);
  }
  return new Set(names.includes('all') ? [...names, ...choices.filter((name) => name !== 'none')] : names);
}

export function layOutRanges(counting: Counting, scale: Scale, request: RangeRequest): RangeLayout {
  const text = (point: Point): string => textOf(scale.show(point));
  const start = scale.parse(request.start);
  let end = scale.parse(request.end);
  if (end < start) throw badRequest(`The range facet's end, ${text(end)}, comes before its start, ${text(start)}.`);
  const gap = scale.gap(request.gap);
  const include = chosen('include', request.include.length > 0 ? request.include : ['lower'], INCLUDES);
  const includesStart = include.has('lower') || include.has('edge');
  const includesEnd = include.has('upper') || include.has('edge');

  const steps: RangeLayout['steps'][number][] = [];
  for (let lower = start; lower < end;) {
    let upper = gap.after(lower);
    if (!(upper > lower))
      throw badRequest(`The range facet's gap, ${request.gap}, does not lead on from ${text(lower)}.`);
    if (steps.length === limits.ranges) {
      throw badRequest(
        `The range facet has more than ${limits.ranges} ranges. Choose a wider gap than ${request.gap}.`,
      );
    }
    counting.searcher.deadline.check();
    if (upper > end && request.isEndHard) upper = end;
    const isEdge = request.isEdgeAtGivenEnd ? upper === end : upper >= end;
    if (upper > end) end = upper;
    const includesLower = steps.length === 0 ? includesStart : include.has('lower');
    steps.push({ lower, upper, includesLower, includesUpper: isEdge ? includesEnd : include.has('upper') });
    lower = upper;
  }

  const other = chosen('other', request.other, [...OTHERS, 'none']);
  const isOuter = include.has('outer');
  const bounds: Record<(typeof OTHERS)[number], Range<Point>> = {
    before: { upper: start, includesLower: false, includesUpper: isOuter || !includesStart },
    after: { lower: end, includesLower: isOuter || !includesEnd, includesUpper: false },
    between: { lower: start, upper: end, includesLower: includesStart, includesUpper: includesEnd },
  };
  const others = OTHERS.filter((name) => other.has(name) && !other.has('none')).map((name) => ({
    name,
    ...bounds[name],
  }));
  return { start, end, gap: gap.shown, steps, others };
}

/** Uses the field's column if it has one, and else, as for money and spans of time, a query for each range. */
export function rangeSetOf(
  counting: Counting,
  field: SchemaField,
  scale: Scale,
  ranges: readonly Range<Point>[],
): RangeSet {
  const { searcher, search } = counting;
  if (field.type.column === 'numbers' && field.type.kind !== 'currency') {
    const column = snapshotColumn(searcher, field);
    return new OrdinalRanges(
      column,
      ranges.map((range) => ordinalRange(column, range)),
      searcher.deadline,
    );
  }
  const text = (point?: Point): string | undefined => (point === undefined ? undefined : textOf(scale.show(point)));
  const queries = ranges.map((range) =>
    rangeQuery(field, { ...range, lower: text(range.lower), upper: text(range.upper) }, search.context),
  );
  const split = (docs: Docs): Docs[] =>
    queries.map((query) => {
      searcher.deadline.check();
      return within(docs, searcher.cachedDocSet(query)).slice();
    });
  return { split, counts: (docs) => split(docs).map((part) => part.length) };
}

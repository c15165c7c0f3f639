// Where a query matches in a field's values. Offsets count as if one character stood between values.
import { isPhrase, phraseOccurrences } from '../../components/highlight/query/phrases.ts';
import { type Target, targetOf } from '../../components/highlight/query/targets.ts';
import { wantedTokens } from '../../components/highlight/query/wanted-tokens.ts';
import type { SchemaField } from '../../schema/model.ts';
import { Deadline } from '../../search/deadline.ts';
import type { FieldToken } from '../../search/field-tokens.ts';
import type { Query } from '../../search/query.ts';
import { IntervalQuery } from './interval-query.ts';
import { LabelQuery } from './label-query.ts';

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The parts of a query that lead to a match and look for terms or labels. */
export function leavesOf(query: Query): (Target | LabelQuery)[] {
  const leaf = query instanceof LabelQuery ? query : targetOf(query);
  return leaf ? [leaf] : query.children().flatMap(leavesOf);
}

function labelRanges(
  { features: { vocabulary }, search, labels }: LabelQuery,
  field: string,
  values: readonly string[],
): Range[] {
  if (!search.fields.some((name) => vocabulary.fields.get(name)?.source === field)) return [];
  const ids = new Set(labels.map((label) => vocabulary.idOf(label)));
  // A semicolon is one character that no label runs across.
  return vocabulary.find(values.join(';')).filter(({ label }) => ids.has(label));
}

function termRanges({ query, accepts }: Target, field: SchemaField, values: readonly string[]): Range[] {
  const tokens = wantedTokens(field, values, accepts);
  const covering = (group: readonly FieldToken[]): Range[] =>
    group.length === 0
      ? []
      : [{ start: Math.min(...group.map(({ start }) => start)), end: Math.max(...group.map(({ end }) => end)) }];
  if (isPhrase(query)) return phraseOccurrences(query, tokens, Deadline.NONE).flatMap(covering);
  if (!(query instanceof IntervalQuery)) return tokens;
  return query
    .intervals((term) => tokens.filter(({ text }) => text === term).map(({ position }) => position))
    .flatMap(({ start, end }) => covering(tokens.filter(({ position }) => position >= start && position < end)));
}

/** In order, with those that overlap joined. */
export function matchRanges(
  leaves: readonly (Target | LabelQuery)[],
  field: SchemaField,
  values: readonly string[],
): Range[] {
  const ranges = leaves.flatMap((leaf) => {
    if (leaf instanceof LabelQuery) return labelRanges(leaf, field.name, values);
    return leaf.field.name === field.name ? termRanges(leaf, field, values) : [];
  });
  const joined: { start: number; end: number }[] = [];
  for (const { start, end } of ranges.sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && start < last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

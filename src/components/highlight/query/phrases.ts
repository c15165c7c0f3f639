// Where a phrase or a span pattern stands among a text's tokens. An occurrence is the tokens that take part.
import type { Deadline } from '../../../search/deadline.ts';
import type { FieldToken } from '../../../search/field-tokens.ts';
import { PhraseQuery } from '../../../search/queries/phrase-query.ts';
import type { Query } from '../../../search/query.ts';
import { SpanQuery } from '../../../search/spans/span-query.ts';
import {
  patternReader,
  type Span,
  spanNear,
  spanOr,
  type SpanPattern,
  spanTerm,
  wordsOf,
} from '../../../search/spans/spans.ts';

type Occurrence = FieldToken[];

export const isPhrase = (query: Query): query is PhraseQuery => query instanceof PhraseQuery && query.slots.length > 1;

/** The occurrences that a phrase query counts. A window slides over the text by moving on the slot that lags most. */
export function phraseOccurrences(
  { slots, slop }: PhraseQuery,
  tokens: readonly FieldToken[],
  deadline: Deadline,
): Occurrence[] {
  const lists = slots.map(({ terms }) => tokens.filter((token) => terms.includes(token.text)));
  const cursors = lists.map(() => 0);
  const found: Occurrence[] = [];
  for (let moving = 0; lists.every((list, slot) => cursors[slot] < list.length); cursors[moving]++) {
    deadline.check();
    const window = lists.map((list, slot) => list[cursors[slot]]);
    // A word that the phrase has twice must be in the text twice.
    const repeated = window.findLastIndex((token, slot) => window.indexOf(token) < slot);
    if (repeated >= 0) {
      moving = repeated;
      continue;
    }
    const places = window.map(({ position }, slot) => position - slots[slot].position);
    const least = Math.min(...places);
    if (places[moving] > least) moving = places.indexOf(least);
    const next = (lists[moving].at(cursors[moving] + 1)?.position ?? Infinity) - slots[moving].position;
    const isTightest = places.some((place, slot) => slot !== moving && place < next);
    if (isTightest && Math.max(...places) - least <= slop) found.push(window);
  }
  return found;
}

/**
 * A query's positions as a span pattern; undefined when they do not matter. This reads a phrase more loosely than a
 * search does: its holes may close up, and with any slop the order is free.
 */
export function patternOf(query: Query): SpanPattern | undefined {
  if (query instanceof SpanQuery) return query.pattern;
  if (!isPhrase(query)) return undefined;
  const { slots, slop } = query;
  const holes = slots[slots.length - 1].position - slots[0].position + 1 - slots.length;
  return spanNear(
    slots.map(({ terms }) => spanOr(terms.map(spanTerm))),
    slop + holes,
    slop === 0,
  );
}

export function spanOccurrences(pattern: SpanPattern, tokens: readonly FieldToken[]): Occurrence[] {
  const tokenOf = new Map<Span, FieldToken>(
    tokens.map((token) => [{ start: token.position, end: token.position + 1, width: 0, term: token.text }, token]),
  );
  const read = patternReader(
    pattern,
    (terms) => () => [...tokenOf.keys()].filter(({ term = '' }) => terms.includes(term)),
  );
  return read(0).map((span) => wordsOf(span).flatMap((word) => tokenOf.get(word) ?? []));
}

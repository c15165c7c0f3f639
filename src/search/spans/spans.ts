// A span pattern finds stretches of positions in one field. Patterns nest, which phrases cannot.
import { IntList } from '../../index/int-list.ts';
import { END_OF_DOCS } from '../../index/packed-postings.ts';
import type { Postings } from '../../index/postings.ts';

export interface Span {
  readonly start: number;
  /** The position after the last. */
  readonly end: number;
  /** How loose the match is. It counts `1 / (1 + width)` towards the frequency. */
  readonly width: number;
  /** Set for a single word. */
  readonly term?: string;
  readonly parts?: readonly Span[];
}

export type SpanPattern =
  | { readonly kind: 'term'; readonly term: string }
  | { readonly kind: 'or'; readonly clauses: readonly SpanPattern[] }
  | {
      readonly kind: 'near';
      readonly clauses: readonly SpanPattern[];
      readonly slop: number;
      readonly isOrdered: boolean;
    }
  /** The spans of `include` that overlap none of `exclude`. */
  | { readonly kind: 'not'; readonly include: SpanPattern; readonly exclude: SpanPattern }
  | { readonly kind: 'within'; readonly include: SpanPattern; readonly start: number; readonly end: number };

/** A document's spans, by start and then end. Documents must come in order. */
export type SpanReader = (doc: number) => readonly Span[];

const NO_SPANS: readonly Span[] = [];

export const spanTerm = (term: string): SpanPattern => ({ kind: 'term', term });

export function spanOr(clauses: readonly SpanPattern[]): SpanPattern {
  return clauses.length === 1 ? clauses[0] : { kind: 'or', clauses };
}

export function spanNear(clauses: readonly SpanPattern[], slop: number, isOrdered: boolean): SpanPattern {
  return clauses.length < 2 ? spanOr(clauses) : { kind: 'near', clauses, slop, isOrdered };
}

/** The terms that can be part of a match. */
export function termsOf(pattern: SpanPattern): string[] {
  if (pattern.kind === 'term') return [pattern.term];
  return 'clauses' in pattern ? pattern.clauses.flatMap(termsOf) : termsOf(pattern.include);
}

export function wordsOf(span: Span): Span[] {
  return span.parts?.flatMap(wordsOf) ?? [span];
}

/** As Lucene prints it. */
export function formatPattern(field: string, pattern: SpanPattern): string {
  const format = (inner: SpanPattern): string => formatPattern(field, inner);
  switch (pattern.kind) {
    case 'term':
      return `${field}:${pattern.term}`;
    case 'or':
      return `spanOr([${pattern.clauses.map(format).join(', ')}])`;
    case 'near':
      return `spanNear([${pattern.clauses.map(format).join(', ')}], ${pattern.slop}, ${pattern.isOrdered})`;
    case 'not':
      return `spanNot(${format(pattern.include)}, ${format(pattern.exclude)}, 0, 0)`;
    case 'within':
      return `spanPosRange(${format(pattern.include)}, ${pattern.start}, ${pattern.end})`;
  }
}

const byPosition = (a: Span, b: Span): number => a.start - b.start || a.end - b.end;

/** Each span of the first list, followed by the nearest of each other list. */
function inOrder(lists: readonly (readonly Span[])[], slop: number): Span[] {
  const found: Span[] = [];
  const places = lists.map(() => 0);
  for (const first of lists[0]) {
    const parts = [first];
    let { end } = first;
    let width = 0;
    for (let i = 1; i < lists.length; i++) {
      while (places[i] < lists[i].length && lists[i][places[i]].start < end) places[i]++;
      const next = lists[i].at(places[i]);
      if (!next) return found;
      width += next.start - end;
      end = next.end;
      parts.push(next);
    }
    if (width <= slop) found.push({ start: first.start, end, width, parts });
  }
  return found;
}

/** Slides a window that holds one span of each list, by moving the earliest on. */
function inAnyOrder(lists: readonly (readonly Span[])[], slop: number): Span[] {
  const found: Span[] = [];
  const places = lists.map(() => 0);
  const window = lists.map((list) => list[0]);
  for (let end = 0; ;) {
    let earliest = 0;
    let covered = 0;
    for (let i = 0; i < window.length; i++) {
      if (byPosition(window[i], window[earliest]) < 0) earliest = i;
      end = Math.max(end, window[i].end);
      covered += window[i].end - window[i].start;
    }
    const { start } = window[earliest];
    if (end - start - covered <= slop) found.push({ start, end, width: end - start, parts: [...window] });
    if (++places[earliest] === lists[earliest].length) return found;
    window[earliest] = lists[earliest][places[earliest]];
  }
}

/** Reads any of several terms. Most are absent from most documents, which costs one comparison each. */
function termsReader(terms: readonly string[], postingsOf: (term: string) => Postings | undefined): SpanReader {
  const lists = terms.map(postingsOf);
  const nextDocs = Int32Array.from(lists, (postings) => (postings ? -1 : END_OF_DOCS));
  const positions = new IntList();
  return (doc) => {
    const spans: Span[] = [];
    let found = 0;
    for (let i = 0; i < nextDocs.length; i++) {
      if (nextDocs[i] > doc) continue;
      const postings = lists[i];
      if (!postings || (nextDocs[i] = postings.advance(doc)) !== doc) continue;
      found++;
      positions.length = 0;
      postings.appendPositions(positions);
      for (let at = 0; at < positions.length; at++) {
        spans.push({ start: positions.values[at], end: positions.values[at] + 1, width: 0, term: terms[i] });
      }
    }
    return found > 1 ? spans.sort(byPosition) : spans;
  };
}

export function spanReader(pattern: SpanPattern, postingsOf: (term: string) => Postings | undefined): SpanReader {
  return patternReader(pattern, (terms) => termsReader(terms, postingsOf));
}

/** As `spanReader`, over any source of single words. */
export function patternReader(pattern: SpanPattern, readerOf: (terms: readonly string[]) => SpanReader): SpanReader {
  const open = (inner: SpanPattern): SpanReader => patternReader(inner, readerOf);
  switch (pattern.kind) {
    case 'term':
      return readerOf([pattern.term]);
    case 'or': {
      if (pattern.clauses.every(({ kind }) => kind === 'term')) return readerOf(termsOf(pattern));
      const readers = pattern.clauses.map(open);
      return (doc) => readers.flatMap((read) => read(doc)).sort(byPosition);
    }
    case 'near': {
      const readers = pattern.clauses.map(open);
      const combine = pattern.isOrdered ? inOrder : inAnyOrder;
      return (doc) => {
        const lists = readers.map((read) => read(doc));
        return lists.some((list) => list.length === 0) ? NO_SPANS : combine(lists, pattern.slop);
      };
    }
    case 'not': {
      const [include, exclude] = [open(pattern.include), open(pattern.exclude)];
      return (doc) => {
        const excluded = exclude(doc);
        let place = 0;
        return include(doc).filter(({ start, end }) => {
          while (place < excluded.length && excluded[place].end <= start) place++;
          return place === excluded.length || excluded[place].start >= end;
        });
      };
    }
    case 'within': {
      const include = open(pattern.include);
      return (doc) => include(doc).filter(({ start, end }) => start >= pattern.start && end <= pattern.end);
    }
  }
}

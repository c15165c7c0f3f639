// What the unified highlighter marks in a text.
import type { FieldToken } from '../../../search/field-tokens.ts';
import { BooleanQuery } from '../../../search/queries/boolean-query.ts';
import { FuzzyQuery } from '../../../search/queries/fuzzy-query.ts';
import { type Query, scoreOf, type Weight } from '../../../search/query.ts';
import type { FieldRequest } from '../model.ts';
import { isPhrase, patternOf, phraseOccurrences, spanOccurrences } from '../query/phrases.ts';
import { anyTarget, separateTargets, type Target, targetOf, targetsOf } from '../query/targets.ts';
import { wantedTokens } from '../query/wanted-tokens.ts';

export interface Match {
  readonly start: number;
  readonly end: number;
  /** Matches with one key count as repeats of one term. */
  readonly key: string;
  /** How common the term is taken to be in the text. */
  readonly frequency: number;
}

export type MatchFinder = (values: readonly string[], doc: number) => Match[];

/** Adds a query's matches to `found` and says true, or leaves `found` as it was and says false. */
type Matcher = (tokens: readonly FieldToken[], doc: number, found: Match[]) => boolean;

function leafMatcher({ query, terms, accepts }: Target, { searcher }: FieldRequest): Matcher {
  const key = terms?.join(' ') ?? String(query);
  if (isPhrase(query)) {
    return (tokens, _, found) => {
      const occurrences = phraseOccurrences(query, tokens, searcher.deadline);
      for (const words of occurrences) {
        const start = Math.min(...words.map((word) => word.start));
        found.push({ start, end: Math.max(...words.map((word) => word.end)), key, frequency: 1 });
      }
      return occurrences.length > 0;
    };
  }
  const pattern = patternOf(query);
  const isKeyedByTerm = pattern !== undefined || query instanceof FuzzyQuery;
  return (tokens, _, found) => {
    const before = found.length;
    for (const { text, start, end } of pattern ? spanOccurrences(pattern, tokens).flat() : tokens) {
      if (accepts(text)) found.push({ start, end, key: isKeyedByTerm ? text : key, frequency: 1 });
    }
    return found.length > before;
  };
}

/** A part of the query that is not about this text marks nothing, but still decides whether the whole matches. */
function indexMatcher(query: Query, { searcher }: FieldRequest): Matcher {
  let weight: Weight | undefined;
  return (_, doc) => {
    const leaf = searcher.leafOf(doc);
    weight ??= query.weight(searcher, 1, false);
    return scoreOf(weight.scorer(leaf), doc - leaf.base) !== undefined;
  };
}

function booleanMatcher({ clauses, minShouldMatch }: BooleanQuery, request: FieldRequest, decides: boolean): Matcher {
  const seen = new Set<string>();
  const parts = clauses
    .filter(({ occur, query }) => minShouldMatch > 1 || seen.size < seen.add(`${occur} ${query}`).size)
    .map(({ occur, query }) => ({
      occur,
      matches: matcherOf(query, request, decides || occur !== 'should' || minShouldMatch > 0),
    }));
  const isRequired = parts.some(({ occur }) => occur === 'must' || occur === 'filter');
  const least = Math.max(minShouldMatch, isRequired ? 0 : 1);
  return (tokens, doc, found) => {
    const before = found.length;
    let optional = 0;
    const holds = parts.every(({ occur, matches }) => {
      const isMatch = matches(tokens, doc, found);
      if (occur === 'should' && isMatch) optional++;
      return occur === 'should' || isMatch !== (occur === 'mustNot');
    });
    if (holds && optional >= least) return true;
    found.length = before;
    return false;
  };
}

/** `decides` is false where nothing depends on the verdict, which spares asking the index. */
function matcherOf(query: Query, request: FieldRequest, decides: boolean): Matcher {
  if (query instanceof BooleanQuery) return booleanMatcher(query, request, decides);
  const target = targetOf(query);
  if (target && request.acceptsField(target.field.name)) return leafMatcher(target, request);
  const children = query.children().map((child) => matcherOf(child, request, decides));
  if (children.length === 0) return decides ? indexMatcher(query, request) : () => false;
  return (tokens, doc, found) => children.filter((matches) => matches(tokens, doc, found)).length > 0;
}

/** Runs the whole query against the text. A phrase is one match. */
function wholeQueryFinder(request: FieldRequest): MatchFinder {
  const { field, query, acceptsField } = request;
  // Solr sees negated terms only where it reads offsets from the index.
  const seesNegated = field.storeOffsetsWithPositions || field.termOffsets;
  const isWanted = anyTarget(targetsOf(query, seesNegated).filter((target) => acceptsField(target.field.name)));
  const matches = matcherOf(query, request, false);
  return (values, doc) => {
    const tokens = wantedTokens(field, values, isWanted);
    const found: Match[] = [];
    if (tokens.length > 0) matches(tokens, doc, found);
    return found;
  };
}

/** Looks for each leaf of the query on its own. The words of a phrase are separate matches. */
function leafFinder(request: FieldRequest, keepsPhrases: boolean, keepsPatterns: boolean): MatchFinder {
  const targets = separateTargets(request).filter(({ terms }) => keepsPatterns || terms);
  const isWanted = anyTarget(targets);
  const spanPatterns = targets.map(({ query }) => (keepsPhrases ? patternOf(query) : undefined));
  const isLone = anyTarget(targets.filter(({ terms }, i) => terms && !spanPatterns[i]));
  return (values) => {
    const tokens = wantedTokens(request.field, values, isWanted);
    const inPhrases = new Set(
      spanPatterns.flatMap((pattern) => (pattern ? spanOccurrences(pattern, tokens).flat() : [])),
    );
    const keyed = tokens
      .filter((token) => isLone(token.text) || inPhrases.has(token))
      .map((token) => ({ ...token, key: token.text }));
    for (const { query, accepts } of targets.filter(({ terms }) => !terms)) {
      const key = String(query);
      for (const token of tokens) if (accepts(token.text)) keyed.push({ ...token, key });
    }
    const frequencies = new Map<string, number>();
    for (const { key } of keyed) frequencies.set(key, (frequencies.get(key) ?? 0) + 1);
    return keyed.map(({ start, end, key }) => ({ start, end, key, frequency: frequencies.get(key) ?? 1 }));
  };
}

export function matchFinder(request: FieldRequest): MatchFinder {
  const { params } = request;
  const phrases = params.bool('hl.usePhraseHighlighter', true);
  const patterns = params.bool('hl.highlightMultiTerm', true);
  const isWhole = phrases && patterns && params.bool('hl.weightMatches', true);
  return isWhole ? wholeQueryFinder(request) : leafFinder(request, phrases, patterns);
}

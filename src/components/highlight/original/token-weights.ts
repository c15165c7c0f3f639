import type { FieldToken } from '../../../search/field-tokens.ts';
import { FuzzyQuery } from '../../../search/queries/fuzzy-query.ts';
import type { SpanPattern } from '../../../search/spans/spans.ts';
import type { FieldRequest } from '../model.ts';
import { fuzzySimilarity } from '../query/edits.ts';
import { patternOf, spanOccurrences } from '../query/phrases.ts';
import { classicTargets } from '../query/targets.ts';

/** The candidates that lie anywhere within an occurrence of the pattern. */
function within(pattern: SpanPattern, candidates: readonly FieldToken[]): FieldToken[] {
  const covered = new Set<number>();
  for (const words of spanOccurrences(pattern, candidates)) {
    const positions = words.map((word) => word.position);
    for (let at = Math.min(...positions), last = Math.max(...positions); at <= last; at++) covered.add(at);
  }
  return candidates.filter(({ position }) => covered.has(position));
}

/** Gives the tokens of a text that match the query the boost of their term. */
export function tokenWeigher(request: FieldRequest): (tokens: readonly FieldToken[]) => Map<FieldToken, number> {
  const keepsPhrases = request.params.bool('hl.usePhraseHighlighter', true);
  const targets = classicTargets(request);
  return (tokens) => {
    const boosts = new Map<string, number>();
    const marked = new Set<FieldToken>();
    for (const { query, accepts, boost } of targets) {
      const pattern = keepsPhrases ? patternOf(query) : undefined;
      const candidates = tokens.filter(({ text }) => accepts(text));
      for (const token of pattern ? within(pattern, candidates) : candidates) {
        const earlier = boosts.get(token.text);
        const weight = query instanceof FuzzyQuery ? boost * fuzzySimilarity(query, token.text) : boost;
        if (!pattern || earlier === undefined)
          boosts.set(token.text, keepsPhrases ? weight : Math.max(weight, earlier ?? 0));
        marked.add(token);
      }
    }
    return new Map([...marked].map((token) => [token, boosts.get(token.text) ?? 0]));
  };
}

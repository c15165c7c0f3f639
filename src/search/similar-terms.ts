// Finds the terms within a few edits of a word without reading the whole dictionary: when a term's beginning is
// already too far from the word, the cursor jumps to the next beginning that is not.
import { TermKey } from '../index/term-key.ts';
import { EditAutomaton, type EditLimits, NONE } from './edit-automaton.ts';
import type { Searcher, TermStatistics } from './searcher.ts';

export interface SimilarTerm extends TermStatistics {
  readonly term: string;
  readonly edits: number;
  /** 1 less the edits per character of the shorter word. */
  readonly similarity: number;
}

const beginning = new TermKey();

/** In no particular order. */
export function similarTerms(searcher: Searcher, field: string, word: string, limits: EditLimits): SimilarTerm[] {
  const automaton = new EditAutomaton(word, limits);
  const found = new Map<string, SimilarTerm>();
  for (const { segment } of searcher.leaves) {
    const cursor = segment.terms(field)?.cursor();
    for (let has = cursor?.next(); has && cursor;) {
      const refused = automaton.follow(cursor.key);
      if (refused !== NONE) {
        has = automaton.nextBeginning(refused, beginning) && cursor.skipTo(beginning);
        continue;
      }
      const { edits, depth, wordLength } = automaton;
      if (edits <= limits.maxEdits) {
        const term = cursor.term();
        const earlier = found.get(term);
        found.set(term, {
          term,
          edits,
          similarity: edits === 0 ? 1 : Math.fround(1 - Math.fround(edits / Math.min(depth, wordLength))),
          docFreq: cursor.docFreq + (earlier?.docFreq ?? 0),
          totalTermFreq: cursor.totalTermFreq + (earlier?.totalTermFreq ?? 0),
        });
      }
      has = cursor.next();
    }
    searcher.deadline.check();
  }
  return [...found.values()];
}

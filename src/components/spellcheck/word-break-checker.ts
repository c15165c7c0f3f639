// Corrects missing and stray spaces: it splits a word into terms of the field, and joins neighbours into one.
import { Heap } from '../../base/heap.ts';
import type { Params } from '../../base/params.ts';
import {
  type CheckerFactory,
  type CheckRequest,
  type Correction,
  type Finding,
  groupByWord,
  type Word,
} from './model.ts';

interface Change extends Correction {
  readonly word: Word;
  /** The number of spaces that it adds or removes. */
  readonly changes: number;
}

const worstFirst = (a: Change, b: Change): number => b.changes - a.changes || a.frequency - b.frequency;

class WordBreaker {
  readonly #maxChanges: number;
  readonly #maxEvaluations: number;
  readonly #minFrequency: number;

  constructor(
    private readonly args: Params,
    private readonly request: CheckRequest,
  ) {
    this.#maxChanges = args.int('maxChanges', 1);
    this.#maxEvaluations = args.int('maxEvaluations', 1000);
    this.#minFrequency = args.int('minSuggestionFreq', 1);
  }

  #frequency(term: string): number {
    this.request.searcher.deadline.check();
    return this.request.searcher.termStatistics(this.args.required('field'), term).docFreq;
  }

  /** What several words count for together. The setting's name is misspelt in Solr. */
  jointFrequency(text: string): number {
    const sums = this.args.get('breakSugestionTieBreaker', '').toUpperCase() === 'SUM_FREQ';
    return text
      .split(' ')
      .map((term) => this.#frequency(term))
      .reduce((a, b) => (sums ? a + b : Math.max(a, b)));
  }

  splits(word: Word): Change[] {
    const { mode, count } = this.request;
    const frequency = this.#frequency(word.text);
    if (frequency > 0 && mode === 'missing') return [];
    const least = mode === 'popular' ? Math.max(frequency, 1) : this.#minFrequency;
    const shortest = Math.max(1, this.args.int('minBreakLength', 1));
    const best = new Heap(worstFirst);
    let evaluations = 0;
    const split = (done: string, rest: readonly string[], changes: number): void => {
      for (let at = shortest; at <= rest.length - shortest && evaluations++ < this.#maxEvaluations; at++) {
        const left = rest.slice(0, at).join('');
        if (this.#frequency(left) < least) continue;
        const right = rest.slice(at);
        if (this.#frequency(right.join('')) >= least) {
          const text = `${done}${left} ${right.join('')}`;
          best.pushWithin({ word, text, changes, frequency: this.jointFrequency(text) }, count);
        }
        if (changes < this.#maxChanges) split(`${done}${left} `, right, changes + 1);
      }
    };
    split('', Array.from(word.text), 1);
    return best.drain();
  }

  joins(): Change[] {
    const { mode, count, words } = this.request;
    const longest = this.args.int('maxCombinedLength', 20);
    const best = new Heap(worstFirst);
    let evaluations = 0;
    for (let first = 0; first < words.length; first++) {
      for (let last = first + 1; last < words.length && last - first <= this.#maxChanges; last++) {
        if (words[last - 1].endsClause || words[last - 1].modifier !== words[last].modifier) break;
        const terms = words.slice(first, last + 1).map((word) => word.text);
        const text = terms.join('');
        if (Array.from(text).length > longest || evaluations++ >= this.#maxEvaluations) break;
        const frequency = this.#frequency(text);
        if (frequency < this.#minFrequency) continue;
        if (mode === 'popular' && terms.some((term) => this.#frequency(term) > frequency)) continue;
        if (mode === 'missing' && terms.every((term) => this.#frequency(term) > 0)) continue;
        const word = { text: terms.join(' '), start: words[first].start, end: words[last].end };
        best.pushWithin({ word, text, frequency, changes: last - first }, count);
      }
    }
    return best.drain();
  }
}

/** Takes the commoner head of the two lists, and of equals that of the list that has given fewer. */
function interleave(splits: readonly Change[], joins: readonly Change[]): Change[] {
  const all: Change[] = [];
  for (let s = 0, j = 0; s < splits.length || j < joins.length;) {
    const lead = (joins[j]?.frequency ?? -1) - (splits[s]?.frequency ?? -1);
    all.push(lead > 0 || (lead === 0 && s >= j) ? joins[j++] : splits[s++]);
  }
  return all;
}

export const wordBreakChecker: CheckerFactory = (args) => ({
  mayOverlap: true,
  check(request) {
    const breaker = new WordBreaker(args, request);
    const splits = args.bool('breakWords', false) ? request.words.flatMap((word) => breaker.splits(word)) : [];
    const joins = args.bool('combineWords', false) ? breaker.joins() : [];
    const findings = interleave(splits, joins).map((change): Finding => ({ word: change.word, corrections: [change] }));
    return groupByWord(findings).map((group) => ({
      word: group[0].word,
      frequency: breaker.jointFrequency(group[0].word.text),
      corrections: group.flatMap(({ corrections }) => corrections),
    }));
  },
});

// The ways to correct a whole query: one correction for each word, those with the best corrections first.
import { Heap } from '../../base/heap.ts';
import type { Deadline } from '../../search/deadline.ts';
import { type Finding, type Word, wordKey } from './model.ts';

export interface Replacement {
  readonly word: Word;
  readonly text: string;
}

export interface Possibility {
  readonly replacements: readonly Replacement[];
  /** The sum of its corrections' places in their lists. */
  readonly rank: number;
  /** Tells apart the ways to resolve overlaps among the same corrections. */
  readonly variant: number;
}

/** Starting from one replacement, takes each further one that touches none of those taken. */
function compatible(all: readonly Replacement[], first: number): Replacement[] {
  const taken: Replacement[] = [];
  for (const next of [...all.slice(first), ...all.slice(0, first)]) {
    if (taken.every(({ word }) => word.end < next.word.start || next.word.end < word.start)) taken.push(next);
  }
  return taken.sort((a, b) => a.word.start - b.word.start);
}

function* allPossibilities(findings: readonly Finding[], mayOverlap: boolean): Generator<Possibility> {
  const places = findings.map(() => 0);
  for (let turned = places.length - 1; turned >= 0;) {
    const all = findings.map(({ word, corrections }, i) => ({ word, text: corrections[places[i]].text }));
    const rank = places.reduce((sum, place) => sum + place);
    for (let variant = 0; variant < (mayOverlap ? all.length : 1); variant++) {
      yield { replacements: mayOverlap ? compatible(all, variant) : all, rank, variant };
    }
    turned = places.length - 1;
    while (turned >= 0 && ++places[turned] === findings[turned].corrections.length) places[turned--] = 0;
  }
}

const keyOf = ({ replacements }: Possibility): string =>
  replacements.map(({ word, text }) => `${wordKey(word)}\0${text}`).join('\0');

export function bestPossibilities(
  findings: readonly Finding[],
  { wanted, maxEvaluations, mayOverlap }: { wanted: number; maxEvaluations: number; mayOverlap: boolean },
  deadline: Deadline,
): Possibility[] {
  const best = new Heap<Possibility>((a, b) => b.rank - a.rank || b.variant - a.variant);
  const kept = new Set<string>();
  let evaluations = 0;
  const correctable = findings.filter(({ corrections }) => corrections.length > 0);
  for (const possibility of allPossibilities(correctable, mayOverlap)) {
    if (evaluations++ >= maxEvaluations) break;
    deadline.check();
    if (best.size >= wanted && possibility.rank >= (best.top?.rank ?? 0)) continue;
    if (possibility.replacements.every(({ word, text }) => word.text === text)) continue;
    if (kept.size === kept.add(keyOf(possibility)).size) continue;
    const dropped = best.pushWithin(possibility, wanted);
    if (dropped) kept.delete(keyOf(dropped));
  }
  return best.drain();
}

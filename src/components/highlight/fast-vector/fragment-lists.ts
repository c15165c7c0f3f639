import { badRequest } from '../../../base/errors.ts';
import type { Params } from '../../../base/params.ts';
import type { PluginKind } from '../plugins.ts';
import type { MarkedPhrase } from './phrases.ts';

const { fround } = Math;
const MARGIN = 6;
const SMALLEST_SIZE = 3 * MARGIN;

export interface Fragment {
  readonly start: number;
  readonly end: number;
  readonly phrases: readonly MarkedPhrase[];
  readonly score: number;
}

type TermWeight = (term: string) => number;
type FragmentScorer = (phrases: readonly MarkedPhrase[], weightOf: TermWeight) => number;
type FragmentLister = (phrases: readonly MarkedPhrase[], weightOf: TermWeight) => Fragment[];

const sumOfBoosts: FragmentScorer = (phrases) => phrases.reduce((sum, { boost }) => fround(sum + boost), 0);

/** Rare terms count for more, and each only once. */
const sumOfWeights: FragmentScorer = (phrases, weightOf) => {
  const seen = new Set<string>();
  let sum = 0;
  let length = 0;
  for (const { tokens, boost } of phrases) {
    for (const { text } of tokens)
      if (seen.size < seen.add(text).size) sum = fround(sum + fround(weightOf(text) * boost));
    length += tokens.length;
  }
  return fround(sum * fround(length * fround(1 / fround(Math.sqrt(length)))));
};

/** Fills each fragment with as many phrases as fit, and centres them in it. */
function centred(params: Params, scoreOf: FragmentScorer): FragmentLister {
  const size = params.int('hl.fragsize', 100);
  if (size < SMALLEST_SIZE) {
    throw badRequest(`hl.fragsize must be at least ${SMALLEST_SIZE} for hl.method=fastVector, but is ${size}.`);
  }
  return (all, weightOf) => {
    const fragments: Fragment[] = [];
    let reached = 0;
    for (let next = 0; next < all.length;) {
      const first = all[next++];
      if (first.start < reached) continue;
      const limit = Math.max(first.end, Math.max(first.start - MARGIN, reached) + size);
      const inside = [first];
      while (all[next]?.end <= limit) inside.push(all[next++]);
      const phrases = inside.filter(({ marks, end }) => marks.length === 1 || end - first.start <= size);
      if (phrases.length === 0) continue;
      const length = inside[inside.length - 1].end - first.start;
      const start = Math.max(reached, first.start - Math.max(0, (size - length) >> 1));
      reached = start + Math.max(length, size);
      fragments.push({ start, end: reached, phrases, score: scoreOf(phrases, weightOf) });
    }
    return fragments;
  };
}

export const FRAGMENT_LISTS: PluginKind<FragmentLister> = {
  tag: 'fragListBuilder',
  parameter: 'hl.fragListBuilder',
  classes: new Map<string, (params: Params) => FragmentLister>([
    ['SimpleFragListBuilder', (params) => centred(params, sumOfBoosts)],
    ['WeightedFragListBuilder', (params) => centred(params, sumOfWeights)],
    ['SingleFragListBuilder', () => (phrases) => [{ start: 0, end: Infinity, phrases, score: 0 }]],
  ]),
};

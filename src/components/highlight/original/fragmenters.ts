import { compileLinearRegex } from '../../../base/linear-regex.ts';
import type { Params } from '../../../base/params.ts';
import type { PluginKind } from '../plugins.ts';

/** Is shown each token of a text in turn, and says whether a new fragment starts there. */
export type FragmentTest = (end: number, positionIncrement: number) => boolean;
export type Fragmenter = (text: string) => FragmentTest;

/** A larger step in positions always starts a fragment. */
const LARGEST_GAP = 50;
const unbroken: Fragmenter = () => () => false;

function gapFragmenter(params: Params): Fragmenter {
  const size = params.int('hl.fragsize', 100);
  if (size <= 0) return unbroken;
  return () => {
    let lastCut = 0;
    return (end, positionIncrement) => {
      const isNew = end >= lastCut + size || positionIncrement > LARGEST_GAP;
      if (isNew) lastCut = end;
      return isNew;
    };
  };
}

/** Prefers to cut where a match of a pattern starts or ends, if that is near enough to the size. */
function regexFragmenter(params: Params): Fragmenter {
  const size = params.int('hl.fragsize', 70);
  if (size <= 0) return unbroken;
  const slop = Math.fround(params.float('hl.regex.slop', 0.6));
  const largestGap = params.int('hl.increment', LARGEST_GAP);
  const maxChars = params.int('hl.regex.maxAnalyzedChars', 10_000);
  const pattern = compileLinearRegex(params.get('hl.regex.pattern', String.raw`[-\w ,\n"']{20,200}`));
  const shortest = Math.trunc(Math.fround(Math.fround(1 - slop) * size));
  const longest = Math.trunc(Math.fround(Math.fround(1 + slop) * size));
  return (text) => {
    const spots: number[] = [];
    for (const matcher = pattern.matcher(text); (spots.at(-1) ?? 0) < maxChars && matcher.find();) {
      spots.push(matcher.start(), matcher.end());
    }
    let lastCut = 0;
    let aim: number | undefined;
    const aimFrom = (end: number): number => {
      const first = spots.findIndex((spot) => spot >= end);
      // Solr passes over the first spot unless the token ends right on it.
      const spot = first < 0 ? undefined : spots.at(spots[first] === end ? first : first + 1);
      return spot !== undefined && spot <= lastCut + longest ? spot : lastCut + size;
    };
    return (end, positionIncrement) => {
      const isNew = positionIncrement > largestGap || (end - lastCut >= shortest && end > (aim ??= aimFrom(end)));
      if (isNew) [lastCut, aim] = [end, undefined];
      return isNew;
    };
  };
}

export const FRAGMENTERS: PluginKind<Fragmenter> = {
  tag: 'fragmenter',
  parameter: 'hl.fragmenter',
  classes: new Map([
    ['GapFragmenter', gapFragmenter],
    ['RegexFragmenter', regexFragmenter],
  ]),
};

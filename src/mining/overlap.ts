// The passages that two documents share, found through their common runs of words.
import { lowerCase } from '../analysis/letter-case.ts';
import { UNSPACED } from './words.ts';

/** A document's texts by the name of their field. */
export type Texts = ReadonlyMap<string, string>;

export interface Fragment {
  readonly field: string;
  readonly start: number;
  readonly end: number;
}

export interface Overlap {
  readonly texts: readonly [Texts, Texts];
  /** For each of the two documents, in order and apart. */
  readonly fragments: readonly [Fragment[], Fragment[]];
  /** Passages of the first document, each with its place in the second. */
  readonly aligned: readonly (readonly [Fragment, Fragment])[];
}

export interface OverlapOptions {
  /** The fewest words that count as shared. */
  readonly ngramWindow: number;
  /** Fragments are joined across a gap of up to this share of the first one's length. */
  readonly allowedGapRatio: number;
  readonly crossFieldOverlaps: boolean;
  /** Gives the fragments that are not shared. */
  readonly computeDifferences: boolean;
}

interface Gram extends Fragment {
  readonly key: string;
}

/** Where there are no spaces each character counts as a word, so that an edit does not change a whole clause. */
export const WORDS: RegExp = new RegExp(
  `${UNSPACED.source}\\p{M}*|(?:(?!${UNSPACED.source})[\\p{L}\\p{M}\\p{N}])+`,
  'gu',
);

function gramsOf(texts: Texts, { ngramWindow, crossFieldOverlaps }: OverlapOptions): Gram[] {
  return [...texts].flatMap(([field, text]) => {
    const words = [...text.matchAll(WORDS)];
    const lower = words.map(([word]) => lowerCase(word));
    return words.slice(ngramWindow - 1).map((last, i) => {
      const key = `${crossFieldOverlaps ? '' : field} ${lower.slice(i, i + ngramWindow).join(' ')}`;
      return { field, start: words[i].index, end: last.index + last[0].length, key };
    });
  });
}

function joined(grams: readonly Gram[], gapRatio: number): Fragment[] {
  const fragments: { field: string; start: number; end: number }[] = [];
  for (const { field, start, end } of grams) {
    const last = fragments.at(-1);
    if (last?.field === field && start - last.end <= gapRatio * (last.end - last.start)) last.end = end;
    else fragments.push({ field, start, end });
  }
  return fragments;
}

function complement(texts: Texts, fragments: readonly Fragment[]): Fragment[] {
  return [...texts].flatMap(([field, text]) => {
    const own = fragments.filter((fragment) => fragment.field === field);
    const gaps = [0, ...own.map(({ end }) => end)].map((start, i) => ({
      field,
      start,
      end: own.at(i)?.start ?? text.length,
    }));
    return gaps.filter(({ start, end }) => text.slice(start, end).search(WORDS) >= 0);
  });
}

export function findOverlap(a: Texts, b: Texts, options: OverlapOptions): Overlap {
  const grams = [gramsOf(a, options), gramsOf(b, options)];
  const firstPlaces = grams.map((own) => new Map(own.map(({ key }, place) => [key, place] as const).reverse()));
  const [inA, inB] = [a, b].map((texts, side) => {
    const shared = joined(
      grams[side].filter(({ key }) => firstPlaces[1 - side].has(key)),
      options.allowedGapRatio,
    );
    return options.computeDifferences ? complement(texts, shared) : shared;
  });
  const aligned: [Fragment, Fragment][] = [];
  for (let at = 0; at < grams[0].length; at++) {
    const places = [at, firstPlaces[1].get(grams[0][at].key) ?? -1];
    if (places[1] < 0) continue;
    const next = (length: number): (Gram | undefined)[] => places.map((place, side) => grams[side].at(place + length));
    const first = places.map((place, side) => grams[side][place]);
    let length = 1;
    while (next(length).every((gram, side, [other]) => gram?.field === first[side].field && gram.key === other?.key))
      length++;
    const [left, right] = first.map(({ field, start }, side) => ({
      field,
      start,
      end: grams[side][places[side] + length - 1].end,
    }));
    aligned.push([left, right]);
    at += length - 1;
  }
  return { texts: [a, b], fragments: [inA, inB], aligned };
}

export const lengthOf = ({ start, end }: Fragment): number => end - start;

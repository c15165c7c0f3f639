// What the n-gram tokenizers and filters share.
import type { Params } from '../base/params.ts';
import { boundedInt, oneOf } from './arguments.ts';

export interface Grams {
  readonly least: number;
  readonly most: number;
  /** Gives the bounds of each gram of a text with `length` code points, in order. */
  each(length: number, visit: (from: number, to: number) => void): void;
}

export function allGrams(args: Params): Grams {
  const least = boundedInt(args, 'minGramSize', 1, 1);
  const most = boundedInt(args, 'maxGramSize', 2, least);
  return {
    least,
    most,
    each(length, visit) {
      for (let from = 0; from < length; from++) {
        for (let to = from + least; to <= Math.min(length, from + most); to++) visit(from, to);
      }
    },
  };
}

export function edgeGrams(args: Params): Grams {
  const least = boundedInt(args, 'minGramSize', 1, 1);
  const most = boundedInt(args, 'maxGramSize', 1, least);
  const isFront = oneOf(args, 'side', ['front', 'back'], 'front') === 'front';
  return {
    least,
    most,
    each(length, visit) {
      for (let size = least; size <= Math.min(length, most); size++)
        visit(isFront ? 0 : length - size, isFront ? size : length);
    },
  };
}

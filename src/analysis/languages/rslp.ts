// The rule steps of the RSLP stemmer (Orengo and Huyck), which Galician shares with Portuguese.
import { lazy } from '../../base/package.ts';
import type { Rewrite } from './rules.ts';

/**
 * Applies the first rule that fits. `ais1>al!cais,mais` replaces `ais` with `al` after at least one letter, except in
 * the words after `!`. `exceptions` says whether those are whole words or the ends of words.
 */
export function rslpStep(shortestWord: number, exceptions: 'words' | 'ends', table: string): Rewrite {
  const rules = lazy(() =>
    table
      .trim()
      .split(/(?<![,\s])\s+/)
      .map((rule) => {
        const [, ending = '', shortestStem, replacement = '', except] =
          /^(\D+)(\d)(?:>([^!]+))?(?:!(.+))?$/s.exec(rule) ?? [];
        return {
          ending,
          shortest: ending.length + Number(shortestStem),
          replacement,
          except: except?.split(/,\s*/) ?? [],
        };
      }),
  );
  return (word) => {
    if (word.length < shortestWord) return word;
    const rule = rules().find(
      ({ ending, shortest, except }) =>
        word.length >= shortest &&
        word.endsWith(ending) &&
        !(exceptions === 'words' ? except.includes(word) : except.some((end) => word.endsWith(end))),
    );
    return rule ? word.slice(0, -rule.ending.length) + rule.replacement : word;
  };
}

// The small vocabulary in which stemmers and normalizers are written.
import { BoundedMap } from '../../base/bounded-map.ts';
import { lazy } from '../../base/package.ts';

export type Rewrite = (word: string) => string;

export function inSequence(...steps: readonly Rewrite[]): Rewrite {
  return (word) => steps.reduce((result, step) => step(result), word);
}

/**
 * A step that applies the first rule that fits. Rules are separated by spaces. `ies>y` replaces an ending and `s`
 * removes one; `a|b>c` shares a replacement; in `r-en` the `r` must be there but stays, and `s-` changes nothing but
 * ends the step. A number says that the rules after it need a word longer than that, and `+3` that they need three
 * letters before the ending.
 */
export function endings(table: string): Rewrite {
  const rules = lazy(() => parseEndings(table));
  return (word) => {
    for (const { ending, replacement, longerThan } of rules().get(word.charCodeAt(word.length - 1)) ?? []) {
      if (word.length > longerThan && word.endsWith(ending)) return word.slice(0, -ending.length) + replacement;
    }
    return word;
  };
}

interface EndingRule {
  readonly ending: string;
  readonly replacement: string;
  readonly longerThan: number;
}

function parseEndings(table: string): Map<number, EndingRule[]> {
  const byLastLetter = new Map<number, EndingRule[]>();
  let limit = '0';
  for (const item of table.trim().split(/\s+/)) {
    if (/^\+?\d+$/.test(item)) {
      limit = item;
      continue;
    }
    const [forms = '', added = ''] = item.split('>');
    for (const form of forms.split('|')) {
      const ending = form.replace('-', '');
      const replacement = form.slice(0, Math.max(0, form.indexOf('-'))) + added;
      const longerThan = Number(limit) + (limit.startsWith('+') ? ending.length - 1 : 0);
      const last = ending.charCodeAt(ending.length - 1);
      byLastLetter.set(last, [...(byLastLetter.get(last) ?? []), { ending, replacement, longerThan }]);
    }
  }
  return byLastLetter;
}

/** Maps letters by a table such as `àá>a ß>ss ъ`, where letters without `>` are removed. */
export function letters(table: string): Rewrite {
  const replacements = lazy(() => {
    const map = new Map<string, string>();
    for (const item of table.trim().split(/[ \n]+/)) {
      const [sources = '', target = ''] = item.split('>');
      for (const source of sources) map.set(source, target);
    }
    return map;
  });
  const pattern = lazy(() => new RegExp(`[${[...replacements().keys()].join('')}]`, 'gu'));
  return (word) => word.replace(pattern(), (letter) => replacements().get(letter) ?? letter);
}

export function replacing(pattern: RegExp, replacement: string): Rewrite {
  return (word) => word.replace(pattern, replacement);
}

/** Leaves words of at most `length` letters alone. */
export function ifLongerThan(length: number, ...steps: readonly Rewrite[]): Rewrite {
  const rewrite = inSequence(...steps);
  return (word) => (word.length > length ? rewrite(word) : word);
}

/** Stops at the first step that changes the word. */
export function firstChange(...steps: readonly Rewrite[]): Rewrite {
  return (word) => {
    for (const step of steps) {
      const result = step(word);
      if (result !== word) return result;
    }
    return word;
  };
}

const CACHE_SIZE = 20_000;

/** Remembers the results of a slow function, and starts afresh when it holds too many. */
export function cached<T>(compute: (word: string) => T, limit: number = CACHE_SIZE): (word: string) => T {
  const results = new BoundedMap<string, T>(limit);
  return (word) => {
    const known = results.get(word);
    if (known !== undefined) return known;
    // A copy, because a slice would keep its whole document alive.
    const key = word.split('').join('');
    return results.keep(key, compute(key));
  };
}

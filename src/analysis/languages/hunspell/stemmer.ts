import type { Affix, HunspellDictionary } from './dictionary.ts';

/** The affixes undone so far: a prefix and up to two suffixes, outermost first. */
interface Undone {
  readonly prefix?: Affix;
  readonly suffixes: readonly Affix[];
}

/** Every root from which the dictionary's rules can build `word`, the word itself first. */
export function hunspellStems(dictionary: HunspellDictionary, text: string): string[] {
  const has = (flags: readonly string[], option: string): boolean => flags.includes(dictionary.option(option) ?? '');
  const word = dictionary.clean(text);
  if (dictionary.roots.get(word)?.some(({ flags }) => has(flags, 'FORBIDDENWORD'))) return [];
  const shortestRest = dictionary.option('FULLSTRIP') === undefined ? 1 : 0;
  const stems = new Set<string>();

  function fits(flags: readonly string[], { prefix, suffixes }: Undone): boolean {
    const inner = suffixes.at(-1);
    const affixes = prefix ? [prefix, ...suffixes] : suffixes;
    if (affixes.length === 0) return !has(flags, 'NEEDAFFIX') && !has(flags, 'PSEUDOROOT');
    if (affixes.every((affix) => has(affix.flags, 'NEEDAFFIX'))) return false;
    if (has(prefix?.flags ?? [], 'CIRCUMFIX') !== suffixes.some((suffix) => has(suffix.flags, 'CIRCUMFIX')))
      return false;
    if (inner && !flags.includes(inner.flag) && !prefix?.flags.includes(inner.flag)) return false;
    return !prefix || flags.includes(prefix.flag) || suffixes.some((suffix) => suffix.flags.includes(prefix.flag));
  }

  function search(form: string, undone: Undone, isRecased: boolean): void {
    for (const { flags, stem } of dictionary.roots.get(form) ?? []) {
      if (has(flags, 'ONLYINCOMPOUND') || (isRecased && has(flags, 'KEEPCASE'))) continue;
      if (fits(flags, undone)) stems.add(dictionary.convert('OCONV', stem ?? form));
    }
    const { prefix, suffixes } = undone;
    const undo = (affix: Affix, root: string, next: Undone): void => {
      if (!has(affix.flags, 'ONLYINCOMPOUND') && (affix.condition?.test(root) ?? true)) search(root, next, isRecased);
    };
    for (let length = 0; !prefix && suffixes.length === 0 && length <= form.length - shortestRest; length++) {
      for (const affix of dictionary.prefixes.get(form.slice(0, length)) ?? []) {
        undo(affix, affix.strip + form.slice(length), { prefix: affix, suffixes });
      }
    }
    const outer = suffixes.at(0);
    for (let start = form.length; suffixes.length < 2 && start >= shortestRest; start--) {
      for (const affix of dictionary.suffixes.get(form.slice(start)) ?? []) {
        if (outer ? !affix.flags.includes(outer.flag) : prefix && !(prefix.combines && affix.combines)) continue;
        undo(affix, form.slice(0, start) + affix.strip, { prefix, suffixes: [...suffixes, affix] });
      }
    }
  }

  for (const form of caseVariants(word)) search(form, { suffixes: [] }, form !== word);
  return [...stems];
}

/** A word in capitals may stand for a name or a plain word, and a capitalized one for a plain word. */
function caseVariants(word: string): Set<string> {
  const lower = word.toLowerCase();
  const title = word.charAt(0) + lower.slice(1);
  return new Set(word === title || word === word.toUpperCase() ? [word, title, lower] : [word]);
}

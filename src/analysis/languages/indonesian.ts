// Fadillah Tala's stemmer, which removes affixes while more than two syllables are left.

/** A prefix, what replaces it, and the suffixes that cannot go with it. */
type Prefix = readonly [pattern: RegExp, replacement: string, forbids: string];

const FIRST_PREFIXES: readonly Prefix[] = [
  [/^meng/, '', 'an'],
  [/^meny(?=[aeiou])/, 's', 'an'],
  [/^me[nm]?/, '', 'an'],
  [/^peng/, '', 'kan i'],
  [/^peny(?=[aeiou])/, 's', 'kan i'],
  [/^peny/, '', 'kan i'],
  [/^pen(?=[aeiou])/, 't', 'kan i'],
  [/^pe[nm]/, '', 'kan i'],
  [/^(di|ter)/, '', 'an'],
  [/^ke/, '', 'kan i'],
];
const SECOND_PREFIXES: readonly Prefix[] = [
  [/^(ber|bel(?=ajar$)|be(?=[^aeiou]er))/, '', 'i'],
  [/^(per|pel(?=ajar$))/, '', ''],
  [/^pe/, '', 'kan'],
];

export function indonesianStem(text: string, stemsDerivations: boolean): string {
  let word = text;
  let syllables = word.match(/[aeiou]/g)?.length ?? 0;
  let forbidden: string[] = [];
  const remove = (affix: RegExp, replacement: string = ''): boolean => {
    if (syllables <= 2 || !affix.test(word)) return false;
    word = word.replace(affix, replacement);
    syllables--;
    return true;
  };
  const removePrefix = (prefixes: readonly Prefix[]): boolean => {
    const prefix = prefixes.find(([pattern, replacement]) => remove(pattern, replacement));
    if (prefix) forbidden = prefix[2].split(' ');
    return prefix !== undefined;
  };
  const removeSuffix = (): boolean =>
    (!forbidden.includes('kan') && remove(/kan$/)) ||
    (!forbidden.includes('an') && remove(/an$/)) ||
    (!forbidden.includes('i') && remove(/(?<!s)i$/));

  remove(/(kah|lah|pun)$/);
  remove(/(ku|mu|nya)$/);
  if (!stemsDerivations) return word;
  if (!removePrefix(FIRST_PREFIXES)) {
    removePrefix(SECOND_PREFIXES);
    removeSuffix();
  } else if (removeSuffix()) removePrefix(SECOND_PREFIXES);
  return word;
}

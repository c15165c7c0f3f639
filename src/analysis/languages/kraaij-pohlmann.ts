// Kraaij and Pohlmann's stemmer for Dutch, which Snowball calls Kp. A `Y` is a y that serves as a consonant.
import { lazy } from '../../base/package.ts';

/** Where the word's first and second syllables end. */
type Regions = readonly [number, number];
type Condition = (stem: string, regions: Regions) => boolean;

interface Rule {
  /** Of all the triggers in a step, only the longest that ends the word has its rules tried. */
  readonly trigger: string;
  readonly ending: string;
  readonly conditions: readonly Condition[];
  readonly replacement: string;
  readonly lengthens: boolean;
}

/** What the letters before an ending must be like. */
const CONDITIONS: Readonly<Record<string, Condition>> = {
  1: (stem, [first]) => stem.length >= first,
  2: (stem, [, second]) => stem.length >= second,
  V: (stem) => /([aeiouy]|ij)$/.test(stem),
  X: (stem) => /([aeiouy]|ij).$/.test(stem),
  C: (stem) => /[^aeiouy]$/.test(stem) && !stem.endsWith('ij'),
  t: notAfter('t'),
  n: notAfter('n'),
  h: notAfter('h'),
};

function notAfter(letter: string): Condition {
  return (stem, [first]) => !(stem.endsWith(letter) && stem.length > first);
}

/** A vowel of an open syllable is written twice once the syllable is closed: `lopen` gives `loop`. */
function lengthenVowel(word: string): string {
  return word.replace(/(?<![aeiouy])([aou]|(?<![aiou].|[^aeiouy][aiou]..)e)(?=[^aeiouywx]$)/, '$1$1');
}

/** In a rule such as `ar.es/1C>+`, the trigger follows the dot, the conditions the slash, and `+` lengthens. */
function step(table: string): (word: string, regions: Regions) => string | undefined {
  const rules = lazy(() =>
    table.split(/\s+/).flatMap((rule): Rule[] => {
      const [, forms = '', codes = '', replacement = '', plus] = /^([^/>]+)\/?(\w*)>?(\w*)(\+?)$/.exec(rule) ?? [];
      const conditions = [...codes].map((code) => CONDITIONS[code]);
      return forms.split('|').map((form) => ({
        trigger: form.slice(form.indexOf('.') + 1),
        ending: form.replace('.', ''),
        conditions,
        replacement,
        lengthens: plus === '+',
      }));
    }),
  );
  return (word, regions) => {
    const triggered = rules().filter(({ trigger }) => word.endsWith(trigger));
    const longest = Math.max(...triggered.map(({ trigger }) => trigger.length));
    for (const { trigger, ending, conditions, replacement, lengthens } of triggered) {
      const stem = word.slice(0, -ending.length);
      if (trigger.length < longest || !word.endsWith(ending)) continue;
      if (!conditions.every((holds) => holds(stem, regions))) continue;
      return lengthens ? lengthenVowel(stem + replacement) : stem + replacement;
    }
    return undefined;
  };
}

const plural = step(`'s s/1tC ies/1>ie ar.es/1C>+ er.es/1C es/1C>e aus/1V>au hed.en/1>heid nd.en>nd d.en/1C i.en/V>i
  j.en/V>j en/1C>+ nde>nd`);
const inflection = step(`'t.je et.je/1C rnt.je>rn t.je/1X ink.je>ing mp.je>m '.je/1 je/1C ge/1>g lijke/1>lijk
  ische/1>isch de/1C te/1>t se/1>s re/1>r le/1>l+ ene/1C>en+ ieve/1C>ief`);
const noun = step(`atie/1>eer iteit|ing|isme|erij/1>+ heid|sel|ster/1 rder>r arij/1C>aar fie/2>f+ gie/2>g+ tst/1C>t
  dst/1C>d`);
const longAdjective = step(`ioneel/1>ie atief/1>eer baar|achtig|achtiger|achtigst/1 naar/1V>n laar/1V>l raar/1V>r
  tant/1>teer lijker|lijkst/1>lijk eriger|erigst|erig|end/1C>+`);
const shortAdjective = step('iger|igst|ig/1C>+');
const adjective: typeof plural = (word, regions) => longAdjective(word, regions) ?? shortAdjective(word, regions);
const participle = step('d/1Cn t/1Ch');

function regionsOf(word: string): Regions {
  const syllable = /[^aeiouy]*(?=((?:ij|[aeiouy])+))\1[^aeiouy]/y;
  const first = syllable.test(word) ? syllable.lastIndex : undefined;
  return [first ?? word.length, first !== undefined && syllable.test(word) ? syllable.lastIndex : word.length];
}

/** The word without the `ge` at `at` and its participle ending, if a syllable follows the `ge`. */
function withoutGe(word: string, at: number): string | undefined {
  const rest = word.slice(at + 2);
  if (at < 0 || rest.length < 3 || !/[aeiouy][^aeiouy]/.test(rest)) return undefined;
  const bare = word.slice(0, at) + rest;
  return participle(bare, regionsOf(bare)) ?? bare;
}

export function kraaijPohlmannStem(given: string): string {
  const marked = given.replace(/^y/, 'Y').replace(/([aeiouy])y/g, '$1Y');
  const regions = regionsOf(marked);
  let word = marked;
  let isStemmed = false;
  const take = (result: string | undefined): void => {
    isStemmed ||= result !== undefined;
    word = result ?? word;
  };
  for (const removeEnding of [plural, inflection, noun, adjective]) take(removeEnding(word, regions));
  if (word.startsWith('ge')) word = withoutGe(word, 0) ?? word;
  take(withoutGe(word, word.indexOf('ge', 1)));
  if (/[kfp]t$/.test(word)) take(word.slice(0, -1));
  if (isStemmed)
    word = word.replace(/([b-df-hj-np-tv-xz])\1$|[vz]$/, (end, single) => single ?? (end === 'v' ? 'f' : 's'));
  return marked === given ? word : word.replaceAll('Y', 'y');
}

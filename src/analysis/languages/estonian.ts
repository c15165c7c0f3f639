// Snowball's Estonian algorithm, by Linda Freienthal.
import { lazy } from '../../base/package.ts';

const VOWEL = '[aeiouõäöü]';
const PLAIN_VOWEL = '[aeiuo]';
const LONG_VOWEL = '(?:aa|ee|ii|oo|uu|ää|öö|üü|õõ)';
const BEFORE_GI = '[cjlmnqrvwxaeiouõäöü]';
const BEFORE_KI = '[kptgbdshfšzž]';

/** Endings, what must come before them, and their replacement. Within a step only the longest ending is tried. */
type Step = readonly (readonly [endings: string, before?: string, replacement?: string])[];

const EMPHASIS: Step = [
  ['gi', `(?=....)...${BEFORE_GI}(?<!${LONG_VOWEL})`],
  ['ki', `...${BEFORE_KI}`],
];
const VERB: Step = [
  ['nuksin nuksime nuksid nuksite ksin ksid ksime ksite mata takse dakse taks daks'],
  ['akse', '', 'a'],
  ['sime site sin'],
  ['me da n b', VOWEL],
];
const SPECIAL_NOUN: Step = [
  ['lasse last lane lasi', '', 'lase'],
  ['misse mist mine misi', '', 'mise'],
  ['lisse list line lisi', '', 'lise'],
];
const CASE: Step = [
  ['sse st le lt ga ks ta s l', `(?:${PLAIN_VOWEL}|${LONG_VOWEL})`],
  ['t', VOWEL],
];
const PLURAL: Step = [
  ['ikkude ikke ike', '', 'iku'],
  ['sid', `(?<!${LONG_VOWEL})`],
  ['te', '.(?:[ml]is|las)', 'e'],
  ['te', '....(?<!t)'],
  ['te', '^.{0,3}', 't'],
  ['de d', `(?:${PLAIN_VOWEL}|${LONG_VOWEL})`],
];
const DEGREE: Step = [['mai m', PLAIN_VOWEL], ['ma']];
const I_PLURAL: Step = [['i', PLAIN_VOWEL]];
const PARTICIPLE: Step = [['nu tu du va']];

const PRESENT = 'n d b me te vad ksin ksid ks ksime ksite';

/** The forms of the verbs whose stems are too short for the rules. */
const irregularVerbs = lazy(() => {
  const stems = new Map<string, string>();
  const add = (stem: string, start: string, ends: string): void => {
    for (const end of ends.split(' ')) stems.set(start + end, stem);
  };
  for (const stem of ['joo', 'too', 'loo', 'söö', 'löö', 'saa', 'vii', 'kee', 'käi', 'või', 'jää', 'müü']) {
    const result = { vii: 'viima', kee: 'keesi', käi: 'käisi', või: 'võisi', jää: 'jääma', müü: 'müüsi' }[stem];
    add(result ?? stem, stem, `${PRESENT} ma mata`);
  }
  add('joo', 'j', 'õin õid õi õime õite uuakse uua');
  add('too', 't', 'õin õid õi õime õite uuakse uua');
  add('söö', 's', 'õin õid õi õime õite üüakse üüa');
  add('loo', 'l', 'uuakse uua oodi');
  add('löö', 'lü', 'üakse üa');
  add('lõi', 'lõ', 'in id i ime ite');
  add('saa', 'sa', 'in id i ime ite ada adakse');
  add('viima', 'vii', 'sin s sime site a akse');
  add('keesi', 'kee', 'sin s da dakse');
  add('käisi', 'käi', 'sin s a akse');
  add('võisi', 'või', 'sin s da dakse');
  add('jääma', 'jä', 'in id i ime ite äda ädakse');
  add('müüsi', 'müü', 'sin s a akse');
  for (const [stem, start] of [
    ['luge', 'loe'],
    ['põde', 'põe'],
    ['ladu', 'lao'],
    ['tegi', 'tee'],
    ['nägi', 'näe'],
  ] as const) {
    add(stem, start, PRESENT);
  }
  add('tegi', 'te', 'hakse ha gemata gema');
  add('nägi', 'nä', 'hakse ha gemata gema');
  return stems;
});

function compile(step: Step): (word: string, region: number) => string | undefined {
  const rules = lazy(() =>
    step
      .flatMap(([endings, before = '', replacement = '']) =>
        endings.split(' ').map((ending) => ({ ending, before: new RegExp(`${before}$`), replacement })),
      )
      .sort((a, b) => b.ending.length - a.ending.length),
  );
  return (word, region) => {
    const longest = rules().find(
      ({ ending }) => word.endsWith(ending) && word.length - ending.length >= region,
    )?.ending;
    if (longest === undefined) return undefined;
    const stem = word.slice(0, -longest.length);
    const rule = rules().find(({ ending, before }) => ending === longest && before.test(stem));
    return rule && stem + rule.replacement;
  };
}

const stripEmphasis = compile(EMPHASIS);
const stripVerb = compile(VERB);
const NOUN_STEPS = [SPECIAL_NOUN, CASE, PLURAL, DEGREE, I_PLURAL, PARTICIPLE].map(compile);

export function estonianStem(text: string): string {
  const irregular = irregularVerbs().get(text);
  if (irregular) return irregular;
  const found = text.search(/[aeiouõäöü][^aeiouõäöü]/);
  const region = found < 0 ? text.length : found + 2;
  const word = stripEmphasis(text, region) ?? text;
  const stem = stripVerb(word, region) ?? NOUN_STEPS.reduce((result, step) => step(result, region) ?? result, word);
  return stem.replace(/([kpt])\1([aeiouõäöü])$/, '$1$2');
}

// Jacques Savoy's light stemmers for Finnish and Hungarian.
import { endings, firstChange, ifLongerThan, inSequence, letters, replacing, type Rewrite } from './rules.ts';

const after = (contexts: string, ending: string): string =>
  [...contexts].map((letter) => `${letter}-${ending}`).join(' ');

function dropFinnishClitics(word: string): string {
  let stem = word;
  while (stem.length > 8 && /(kin|ko)$/.test(stem)) stem = stem.slice(0, stem.endsWith('n') ? -3 : -2);
  return dropFinnishAbstraction(stem);
}
const dropFinnishAbstraction = endings('11 dellinen dellisuus');

export const finnishLightStem: Rewrite = ifLongerThan(
  3,
  letters('äå>a ö>o'),
  dropFinnishClitics,
  endings('5 lla tse sti ni a-a'),
  firstChange(
    endings('8 nnen>s ntena>s tten eiden 6 neen niin seen teen inen'),
    ifLongerThan(6, replacing(/h[aeiouy]n$/, '')),
    endings(
      `6 den>s ksen>s ssa sta lla lta tta ksi lle 5 na ne nei 4 ja ta a ${after('aeiouy', 'n').replaceAll('-', '')} n`,
    ),
  ),
  endings('5 hde>ksi'),
  (word) => (word.length > 4 && /(ei|at)$/.test(word) ? word.slice(0, -2) : dropFinnishFinal(word)),
  endings('8 e o u'),
  endings('4 i'),
  ifLongerThan(4, replacing(/([kpt])\1+/g, '$1')),
);
const dropFinnishFinal = endings('3 t s j e a i');

/** Like `endings`, but by pattern: pairs of the length that a word must exceed and what to remove. */
function patterns(...rules: readonly (readonly [number, RegExp])[]): Rewrite {
  return firstChange(...rules.map(([length, pattern]) => ifLongerThan(length, replacing(pattern, ''))));
}

export const hungarianLightStem: Rewrite = inSequence(
  letters('á>a ëé>e í>i óőõö>o úűũûü>u'),
  patterns(
    [6, /kent$/],
    [5, /(n[ae]k|v[ae]l|ert|rol|b[ae]n|bol|n[ae]l|h[oe]z|tol)$/],
    [5, /(?<=([^aeiouy]))\1[ae]l$/],
    [4, /(at|et|ot|va|ve|ra|re|ba|be|ul|ig|(?<![aeiouy])[oe]n)$/],
    [4, /[tn]$/],
    [4, /(?<=([^aeiouy]))\1[ae]$/],
  ),
  patterns(
    [6, /((?<![aeiouy])(atok|otok|etek)|itek|itok)$/],
    [5, /((?<![aeiouy])(unk|tok|tek)|(?<=[aeiouy])juk|ink)$/],
    [4, /((?<![aeiouy])(am|em|om|ad|ed|od|uk)|(?<=[aeiouy])(nk|ja|je)|im|id|ik)$/],
    [3, /((?<![aeiouy])[ae]|(?<=[aeiouy])[md]|i)$/],
  ),
  endings('4 ak ok ek 3 k'),
  endings('3 a e i o'),
);

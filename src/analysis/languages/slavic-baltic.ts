import { endings, firstChange, ifLongerThan, inSequence, letters, replacing, type Rewrite } from './rules.ts';

export const russianLightStem: Rewrite = inSequence(
  endings(`6 иями оями 5 иям иях оях ями оям оьв ами его ему ери ими ого ому ыми оев
    4 ая яя ях юю ах ею их ия ию ьв ою ую ям ых ея ам ем ей ём ев ий им ое ой ом ов ые ый ым ми
    3 а е и о у й ы я ь`),
  endings('3 ь и н-н'),
);

/** Preslav Nakov's light stemmer. */
export const bulgarianStem: Rewrite = ifLongerThan(3, (word) =>
  word.length > 5 && word.endsWith('ища') ? word.slice(0, -3) : stripBulgarian(word),
);
const stripBulgarian = inSequence(
  endings('6 ият 5 ът то те та ия 4 ят'),
  firstChange(
    endings('6 овци>о ове еве>й 5 ища та ци>к зи>г'),
    ifLongerThan(5, replacing(/е(.)и$/, 'я$1')),
    endings('4 си>х и'),
  ),
  ifLongerThan(3, endings('я'), endings('а о е')),
  endings('4 ен>н'),
  ifLongerThan(5, replacing(/ъ(.)$/, '$1')),
);

/** The light stemmer of Ljiljana Dolamic and Jacques Savoy. */
export const czechStem: Rewrite = inSequence(
  endings(`7 atech 6 ětem etem atům 5 ech ich ích ého ěmi emi ému ěte ete ěti eti ího iho ími ímu imu ách ata aty ých
    ama ami ové ovi ými 4 em es ém ím ům at ám os us ým mi ou 3 a e i o u ů y á é í ý ě`),
  endings('5 ov in ův'),
  firstChange(endings('čt>ck št>sk c|č>k z|ž>h'), replacing(/e(.)$/, '$1'), replacing(/(?<=.)ů(.)$/, 'o$1')),
);

/** Each ending with the number of vowels in it; `*` marks those that palatalize the stem. */
const LATVIAN_ENDINGS =
  'ajiem3 ajai3 ajam2 ajām2 ajos2 ajās2 iem2* ajā2 ais2 ai2 ei2 ām1 am1 ēm1 īm1 im1 um1 us1* as1 ās1 es1 os1* ij1 īs1 ēs1 is1 ie1 u1* a1* i1* e1 ā1 ē1 ī1 ū1 o1 s0 š0'.split(
    ' ',
  );
const unpalatalizeBeforeU = endings('kš>kst ņņ>nn');
const unpalatalize = endings('p-j b-j m-j v-j šņ>sn žņ>zn šļ>sl žļ>zl ļņ>ln ļļ>ll č>c ļ>l ņ>n');

/** A light form of Kārlis Krēsliņš' stemmer. */
export function latvianStem(word: string): string {
  const vowels = word.match(/[aeiouāīēū]/g)?.length ?? 0;
  for (const rule of LATVIAN_ENDINGS) {
    const palatalizes = rule.endsWith('*');
    const ending = rule.slice(0, palatalizes ? -2 : -1);
    if (!word.endsWith(ending) || vowels <= Number(rule[ending.length]) || word.length < ending.length + 3) continue;
    const stem = word.slice(0, -ending.length);
    if (!palatalizes) return stem;
    return ending.startsWith('u') ? firstChange(unpalatalizeBeforeU, unpalatalize)(stem) : unpalatalize(stem);
  }
  return word;
}

const SERBIAN_PLAIN =
  'а>a б>b в>v г>g д>d е>e з>z и>i ј>j к>k л>l љ>lj м>m н>n њ>nj о>o п>p р>r с>s т>t у>u ф>f х>h ц>c';

/** Cyrillic to Latin, without (`bald`) or with (`regular`) diacritics. */
export const SERBIAN_HAIRCUTS: Readonly<Record<'bald' | 'regular', Rewrite>> = {
  bald: letters(`${SERBIAN_PLAIN} ђđ>dj жž>z ћчčć>c џ>dz шš>s`),
  regular: letters(`${SERBIAN_PLAIN} ђ>đ ж>ž ћ>ć ч>č џ>dž ш>š`),
};

/** Removes Polish inflections by rule, where Stempel and Morfologik use trained tables and a dictionary. */
export const polishLightStem: Rewrite = inSequence(
  endings(`+3 owaliśmy owałyśmy owaniach owaniami ościach ościami owaniem owania owanie owaniu owali owały owała owało
    ujemy ujecie ością iliśmy aliśmy ował ować ości ość ujesz iego iemu iach iami owie ują uje uję ach ami ego emu ych ymi
    ich imi owi iem iom iej ała ało ali ały iła iło ili iły ają amy asz ów om em ej ym im ie ia iu ią ię ać ić eć yć ał ił
    a ą e ę i o u y`),
  replacing(/ó(?=[^aeiouy]+$)/, 'o'),
);

// Arabic, Persian and Sorani Kurdish. Letters are escaped where they are invisible or look like others.
import { endings, inSequence, letters, replacing, type Rewrite } from './rules.ts';

const eachEnding = (list: string): Rewrite => inSequence(...list.split(' ').map((ending) => endings(`+2 ${ending}`)));

export const normalizeArabic: Rewrite = letters(
  '\u0622\u0623\u0625>\u0627 \u0649>\u064a \u0629>\u0647 \u0640\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652',
);

/** Leah Larkey's light10. */
export const arabicStem: Rewrite = inSequence(
  replacing(/^(?:(?:ال|وال|بال|كال|فال|لل)(?=..)|و(?=...))/, ''),
  eachEnding('ها ان ات ون ين يه ية ه ة ي'),
);

export const normalizePersian: Rewrite = letters('\u06cc\u06d2>\u064a \u06a9>\u0643 \u06c0\u06c1>\u0647 \u0654');

export const persianStem: Rewrite = eachEnding('ات ان ترين تر يي ي ها \u200c');

export const normalizeSorani: Rewrite = inSequence(
  replacing(/\u0647(?=\u200c|$)/g, '\u06d5'),
  replacing(/^\u0631/, '\u0695'),
  letters('\u064a\u0649>\u06cc \u0643>\u06a9 \u0629>\u06d5 \u06be>\u0647 \u0692>\u0695'),
  replacing(/[\u064b-\u0652]|\u0640|\p{Cf}/gu, ''),
);

export const soraniStem: Rewrite = inSequence(
  endings('5 دا 4 ن-ا 6 ەوە'),
  endings('6 مان یان تان'),
  endings(`6 ێکی 7 یەکی 5 ێک 6 یەک ەکە 5 کە 7 ەکان 6 کان 7 یانی 6 انی یان 5 ان 7 یانە 6 انە 5 ا-یە ە-یە 4 ە ی`),
);

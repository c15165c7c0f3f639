// Unicode normalization and search folding (UTR #30), on the Unicode data built into Node.
import { inSequence, letters, replacing, type Rewrite } from '../rules.ts';

const NON_ASCII = /[^\0-\x7f]/;

/** Full case folding: the round trip through upper case, except where that would merge distinct letters. */
export function foldCase(text: string): string {
  return text.replace(/\p{Changes_When_Casefolded}/gu, (letter) =>
    /\p{sc=Cherokee}/u.test(letter) ? letter.toUpperCase() : letter.toLowerCase().toUpperCase().toLowerCase(),
  );
}

/** NFKC_Casefold. */
export function foldCompatible(text: string): string {
  if (!NON_ASCII.test(text)) return text.toLowerCase();
  return foldCase(text.normalize('NFKD'))
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKC');
}

const DIGIT = /\p{Nd}/u;

/** Unicode keeps each script's digits together and in order, so a digit's value is its place in its run. */
export function foldDigits(text: string): string {
  return text.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    const code = digit.codePointAt(0) ?? 0;
    let zero = code;
    while (DIGIT.test(String.fromCodePoint(zero - 1))) zero--;
    return String((code - zero) % 10);
  });
}

/** Letters whose marks are part of their shape, and so survive decomposition. */
const foldShapes =
  letters(`ⱥᶏ>a æ>ae ƀƃɓ>b ƈȼɕ>c đðƌȡɖɗ>d ɇ>e ƒ>f ǥɠ>g ħɦⱨ>h ıɨ>i ȷɉʝ>j ƙⱪ>k łƚȴɫɬɭ>l ɱ>m ŋƞȵɲɳ>n ø>o œ>oe ƥᵽ>p
  ɋʠ>q ɍɼɽɾ>r ȿʂ>s ŧƫƭȶʈⱦ>t þ>th ʉ>u ʋ>v ƴɏ>y ƶȥɀʐʑ>z ґғҕ>г җ>ж ҙ>з ҋ>и қҝҟӄ>к ӆ>л ӎ>м ңӈӊ>н ҧ>п ҏ>р ҫ>с ҭ>т ұ>ү ҳ>х ҹ>ч
  ة>ه ىی>ي ک>ك ĸ>q ɔɵ>o ǝəɛɜ>e ɐɑɒ>a ɩɪ>i ƕ>hv ƿ>w ȝ>z ׳>' ״>" ‘’‚‛′‵‹›>' “”„‟«»>" ⁄>/`);

const foldBeyondAscii = inSequence(
  (text) => foldCompatible(text).normalize('NFD'),
  replacing(
    /\p{Diacritic}|\u0640|[\u0300-\u0362\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06dc\u1dc0-\u1dff\u20d0-\u20f0]/gu,
    '',
  ),
  replacing(/\p{Dash}/gu, '-'),
  foldShapes,
  foldDigits,
  (text) => text.normalize('NFC'),
);

/** Removes case, accents, width and the other distinctions that searchers do not type. */
export const foldForSearch: Rewrite = (text) =>
  NON_ASCII.test(text) ? foldBeyondAscii(text) : text.toLowerCase().replace(/[`^]/g, '');

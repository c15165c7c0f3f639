import { lazy } from '../../../base/package.ts';
import { letters, type Rewrite } from '../rules.ts';

const shift =
  (pattern: RegExp, distance: number): Rewrite =>
  (text) =>
    text.replace(pattern, (kana) => String.fromCharCode(kana.charCodeAt(0) + distance));

export const toHiragana: Rewrite = shift(/[ァ-ヴヽヾ]/g, -0x60);
export const toKatakana: Rewrite = shift(/[ぁ-ゔゝゞ]/g, 0x60);

export const enlargeHiragana: Rewrite = letters(
  'ぁ>あ ぃ>い ぅ>う ぇ>え ぉ>お っ>つ ゃ>や ゅ>ゆ ょ>よ ゎ>わ ゕ>か ゖ>け',
);
const enlargeSingleKatakana = letters(
  'ァ>ア ィ>イ ゥ>ウ ェ>エ ォ>オ ヵ>カ ㇰ>ク ヶ>ケ ㇱ>シ ㇲ>ス ッ>ツ ㇳ>ト ㇴ>ヌ ㇵ>ハ ㇶ>ヒ ㇷ>フ ㇸ>ヘ ㇹ>ホ ㇺ>ム ャ>ヤ ュ>ユ ョ>ヨ ㇻ>ラ ㇼ>リ ㇽ>ル ㇾ>レ ㇿ>ロ ヮ>ワ',
);
export const enlargeKatakana: Rewrite = (text) => enlargeSingleKatakana(text.replaceAll('ㇷ\u309a', 'プ'));

const ROWS =
  ':アイウエオ k:カキクケコ g:ガギグゲゴ s:サシスセソ z:ザジズゼゾ t:タチツテト d:ダヂヅデド n:ナニヌネノ h:ハヒフヘホ b:バビブベボ p:パピプペポ m:マミムメモ r:ラリルレロ ~:ァィゥェォ';

const spellKana = lazy(() => {
  const regular = ROWS.split(' ').flatMap((row) => {
    const [consonant = '', kana = ''] = row.split(':');
    return [...kana].map((letter, index) => `${letter}>${consonant}${'aiueo'.charAt(index)}`);
  });
  return letters(
    `${regular.join(' ')} シ>shi チ>chi ツ>tsu フ>fu ジヂ>ji ヅ>zu ヤ>ya ユ>yu ヨ>yo ワ>wa ヰ>i ヱ>e ヲ>o ヴ>vu ャ>~ya ュ>~yu ョ>~yo ー`,
  );
});

/** Modified Hepburn. `~` stands for a small kana until it has merged with the syllable before it. */
export function romanize(katakana: string): string {
  return spellKana()(katakana)
    .replace(/(sh|ch|j)i~y?/g, '$1')
    .replace(/(?<=[a-z])[aiueo]~/g, '')
    .replace(/u~/g, 'w')
    .replace(/ッ(?=ch)/g, 't')
    .replace(/ッ([kstp])/g, '$1$1')
    .replace(/ン(?=[bpm])/g, 'm')
    .replace(/ン(?=[aiueoy])/g, "n'")
    .replaceAll('ン', 'n')
    .replace(/(?<=[^aiueo])ou/g, 'ō')
    .replace(/(?<=[bhkmnpr]y|[cs]h|j)uu/g, 'ū')
    .replace(/[~ッ]/g, '');
}

/** Spells out iteration marks: a run of n marks repeats the n characters before it. The length does not change. */
export function expandIterationMarks(text: string, marks: RegExp): string {
  let usedUntil = 0;
  return text.replace(marks, (run: string, at: number) => {
    const from = at - run.length;
    const source = from < usedUntil ? '' : text.slice(from, at);
    usedUntil = at + run.length;
    if (source === '' || /[。\ud800-\udfff]|[\u{10000}-\u{10ffff}]/u.test(source)) return run;
    return source.replace(/./gs, (letter, index: number) => {
      const mark = run.charAt(index);
      if (mark === '々' || !/[ぁ-ヺ]/.test(letter)) return letter;
      const plain = letter.normalize('NFD').charAt(0);
      return /[ゞヾ]/.test(mark) ? `${plain}\u3099`.normalize('NFC').charAt(0) : plain;
    });
  });
}

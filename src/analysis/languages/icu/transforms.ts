// ICU's usual transforms. Node has ICU's data but not its transliterators.
import type * as AnyAscii from 'any-ascii';
import { UnsupportedError } from '../../../base/errors.ts';
import { lazy, lazyRequire } from '../../../base/package.ts';
import { romanize, toHiragana, toKatakana } from '../japanese/kana.ts';
import { inSequence, letters, replacing, type Rewrite } from '../rules.ts';
import { foldCase } from './normalization.ts';
import { within } from './unicode-set.ts';

const anyAsciiModule = lazyRequire<typeof AnyAscii>('any-ascii');
const anyAscii = (text: string): string => anyAsciiModule().default(text);

const form =
  (name: string): Rewrite =>
  (text) =>
    text.normalize(name);

/** Applies a table of lower-case letters to a script's words, keeping their capitals and accents. An inner capital starts a word. */
function alphabet(script: string, spell: Rewrite): Rewrite {
  const words = lazy(() => new RegExp(`\\p{sc=${script}}(?:(?!(?<=\\p{Ll})\\p{Lu})[\\p{sc=${script}}\\p{M}])*`, 'gu'));
  return (text) =>
    text.replace(words(), (word) => {
      const lower = word.toLowerCase();
      const spelled = spell(lower.normalize('NFD')).normalize('NFC');
      if (word.length > 1 && word === word.toUpperCase()) return spelled.toUpperCase();
      return word.startsWith(lower.charAt(0)) ? spelled : spelled.charAt(0).toUpperCase() + spelled.slice(1);
    });
}

/** ISO 9. */
const cyrillicToLatin = alphabet(
  'Cyrillic',
  inSequence(
    replacing(/и\u0306/g, 'j'),
    letters(`а>a б>b в>v г>g ґ>g\u0300 д>d ђ>đ е>e є>ê ж>ž з>z ѕ>ẑ и>i і>ì ј>ǰ к>k л>l љ>l\u0302 м>m н>n њ>n\u0302 о>o п>p р>r с>s т>t
    ћ>ć у>u ф>f х>h ц>c ч>č џ>d\u0302 ш>š щ>ŝ ъ>ʺ ы>y ь>ʹ э>é ю>û я>â`),
    replacing(/ì\u0308/g, 'ï'),
  ),
);

/** ISO 9 backwards. These letters of it are a plain one and an accent. */
const ACCENTED_LATIN: readonly string[] =
  'g\u0300ґ êє žж ẑѕ ìі ǰј l\u0302љ n\u0302њ ćћ čч d\u0302џ šш ŝщ éэ ûю âя'.split(' ');

const latinToCyrillic = alphabet(
  'Latin',
  inSequence(
    (word) =>
      ACCENTED_LATIN.reduce((text, pair) => text.replaceAll(pair.slice(0, -1).normalize('NFD'), pair.slice(-1)), word),
    letters('a>а b>б c>ц d>д đ>ђ e>е f>ф g>г h>х i>и j>й kq>к l>л m>м n>н o>о p>п r>р s>с t>т uw>у v>в x>кс y>ы z>з'),
  ),
);

/** The BGN/PCGN system, which English texts use. */
const russianToLatin = alphabet(
  'Cyrillic',
  inSequence(
    replacing(/и\u0306/g, 'й'),
    replacing(/(?<=^|\u0308|[аеиоуыэюяйъь])е/g, 'ye'),
    letters(`а>a б>b в>v г>g д>d еэ>e ж>zh з>z и>i йы>y к>k л>l м>m н>n о>o п>p р>r с>s т>t у>u ф>f х>kh ц>ts ч>ch ш>sh
    щ>shch ъ>ʺ ь>ʹ ю>yu я>ya`),
  ),
);

const greekToLatin = alphabet(
  'Greek',
  inSequence(
    replacing(/ν(?=[γκξχ])/g, "n'"),
    replacing(/γ(?=[γκξχ])/g, 'n'),
    replacing(/(?<=[αεηιουω]\p{M}*)υ|υ(?=ι)/gu, 'u'),
    replacing(/^([αεηιουω]+)\u0314/, 'h$1'),
    letters(
      'α>a β>b γ>g δ>d ε>e ζ>z η>ē θ>th ι>i κ>k λ>l μ>m ν>n ξ>x ο>o π>p ρ>r σς>s τ>t υ>y φ>ph χ>ch ψ>ps ω>ō \u0314>h \u0313 \u0342>\u0302',
    ),
  ),
);

const spellJamo =
  letters(`ᄀᆨ>g ᄁᆩ>kk ᄂᆫ>n ᄃᆮ>d ᄄ>tt ᄅᆯ>l ᄆᆷ>m ᄇᆸ>b ᄈ>pp ᄉᆺ>s ᄊᆻ>ss ᄋ ᆼ>ng ᄌᆽ>j ᄍ>jj ᄎᆾ>ch ᄏᆿ>k ᄐᇀ>t
  ᄑᇁ>p ᄒᇂ>h ᆪ>gs ᆬ>nj ᆭ>nh ᆰ>lg ᆱ>lm ᆲ>lb ᆳ>ls ᆴ>lt ᆵ>lp ᆶ>lh ᆹ>bs ᅡ>a ᅢ>ae ᅣ>ya ᅤ>yae ᅥ>eo ᅦ>e ᅧ>yeo ᅨ>ye ᅩ>o
  ᅪ>wa ᅫ>wae ᅬ>oe ᅭ>yo ᅮ>u ᅯ>wo ᅰ>we ᅱ>wi ᅲ>yu ᅳ>eu ᅴ>ui ᅵ>i`);

const kanaToLatin: Rewrite = (text) =>
  text.replace(/[ぁ-ゔァ-ヴ][ぁ-ゔァ-ヴー]*/g, (kana) => romanize(toKatakana(kana)));
const hanToLatin: Rewrite = (text) =>
  text.replace(/\p{sc=Han}+/gu, (run) => Array.from(run, (han) => anyAscii(han).toLowerCase()).join(' '));
/** Letter by letter, with a hyphen where a syllable's last consonant could be read with the next one's vowel. */
const hangulToLatin: Rewrite = (text) =>
  text.replace(/[가-힣]+/g, (run) => spellJamo(run.normalize('NFD').replace(/(?<=[\u11a8-\u11c2])\u110b/g, '-')));
const restToLatin: Rewrite = (text) =>
  text.replace(/[^\p{sc=Latin}\p{sc=Common}\p{sc=Inherited}]+/gu, (run) => anyAscii(run));

const LIGATURES: Readonly<Record<string, string>> = { Æ: 'AE', Œ: 'OE', Þ: 'TH', Ŋ: 'N', ŋ: 'n' };

const latinToAscii: Rewrite = (text) =>
  text
    .normalize('NFC')
    .replace(/(?![ªº§¶·])(?:\p{sc=Latin}\p{Mn}*|[\p{P}\p{Zs}©®×÷−\uff01-\uff5e])/gu, (sign) =>
      sign.length === 1 && sign < '\x80' ? sign : (LIGATURES[sign] ?? anyAscii(sign)),
    );

const germanToAscii: Rewrite = inSequence(
  form('NFD'),
  replacing(/([AOU])\u0308(?!\p{Ll})/gu, '$1E'),
  replacing(/([AOUaou])\u0308/g, '$1e'),
  latinToAscii,
);

const halfWidthKana = lazy(() => {
  const halves = Array.from({ length: 0x3f }, (_, index) => String.fromCharCode(0xff61 + index));
  return letters(halves.map((half) => `${half.normalize('NFKC')}>${half}`).join(' '));
});
const toHalfWidth: Rewrite = (text) =>
  text
    .replace(/[\u3000\uff01-\uff5e\uffe0-\uffe6]/g, form('NFKC'))
    .replace(/[、。「」\u30a1-\u30fc]/g, (kana) => halfWidthKana()(kana.normalize('NFD')));
const widenKana: Rewrite = (text) => text.replace(/[\uff61-\uff9f]+/g, form('NFKC'));
const spellLongVowels: Rewrite = (text) =>
  text.replace(/([ァ-ヴ])(ー+)/g, (whole, kana: string, marks: string) => {
    const vowel = 'アイウエオ'.charAt('aiueo'.indexOf(romanize(kana).at(-1) ?? 'n'));
    return vowel === '' ? whole : kana + vowel.repeat(marks.length);
  });
const toFullWidth: Rewrite = (text) =>
  widenKana(text).replace(/[ -~]/g, (sign) =>
    sign === ' ' ? '\u3000' : String.fromCharCode(sign.charCodeAt(0) + 0xfee0),
  );

const openCc = lazyRequire<{ Converter(options: { from: string; to: string }): Rewrite }>('opencc-js');

function chinese(from: string, to: string): Rewrite {
  const convert = lazy(() => openCc().Converter({ from, to }));
  return (text) => convert()(text);
}

/** By id in lower case, without `any-`. */
const TRANSFORMS: ReadonlyMap<string, Rewrite> = new Map<string, Rewrite>([
  ...['NFC', 'NFD', 'NFKC', 'NFKD'].map((name) => [name.toLowerCase(), form(name)] as const),
  ['null', (text) => text],
  ['remove', () => ''],
  ['lower', (text) => text.toLowerCase()],
  ['upper', (text) => text.toUpperCase()],
  ['title', (text) => text.toLowerCase().replace(/(?<![\p{L}\p{M}'’])\p{L}/gu, (letter) => letter.toUpperCase())],
  ['casefold', foldCase],
  ['latin-ascii', latinToAscii],
  ['de-ascii', germanToAscii],
  ['russian-latin/bgn', russianToLatin],
  ['hangul-latin', hangulToLatin],
  ['cyrillic-latin', cyrillicToLatin],
  ['latin-cyrillic', inSequence(latinToCyrillic, letters('ʺ>ъ ʹ>ь'))],
  ['greek-latin', greekToLatin],
  ['han-latin', hanToLatin],
  ['katakana-latin', (text) => text.replace(/[ァ-ヴー]+/g, romanize)],
  ['hiragana-latin', (text) => text.replace(/[ぁ-ゔ]+/g, kanaToLatin)],
  ['latin', inSequence(cyrillicToLatin, greekToLatin, kanaToLatin, hanToLatin, hangulToLatin, restToLatin)],
  ['katakana-hiragana', inSequence(widenKana, spellLongVowels, toHiragana)],
  ['hiragana-katakana', inSequence(widenKana, toKatakana)],
  ['fullwidth-halfwidth', toHalfWidth],
  ['halfwidth-fullwidth', toFullWidth],
  ['traditional-simplified', chinese('t', 'cn')],
  ['simplified-traditional', chinese('cn', 't')],
]);

const INVERSES: Readonly<Record<string, string>> = {
  nfc: 'nfd',
  nfd: 'nfc',
  nfkc: 'nfkd',
  nfkd: 'nfkc',
  lower: 'upper',
  upper: 'lower',
  title: 'lower',
  remove: 'null',
};

function named(id: string, isReversed: boolean): Rewrite {
  const forward = id.toLowerCase().replace(/^any-/, '').replace('hant', 'traditional').replace('hans', 'simplified');
  const name = isReversed ? (INVERSES[forward] ?? forward.split('-').reverse().join('-')) : forward;
  const transform = TRANSFORMS.get(name);
  if (transform) return transform;
  if (/^(arabic|armenian|bengali|devanagari|georgian|hebrew|tamil|thai)-latin$/.test(name))
    return within(`[:${name.replace('-latin', '')}:]`, anyAscii);
  throw new UnsupportedError(
    `The transform "${id}"${isReversed ? ' in reverse' : ''} is not supported. These are: ${[...TRANSFORMS.keys()].join(', ')}.`,
  );
}

/** Compiles an id such as `NFD; [:Nonspacing Mark:] Remove; NFC`. A set on its own limits the whole transform. */
export function compileTransform(id: string, isReversed: boolean): Rewrite {
  let limit: string | undefined;
  const steps: Rewrite[] = [];
  for (const part of id.split(';').map((text) => text.replace(/^\s*::/, '').trim())) {
    const setEnd = Math.max(part.lastIndexOf(']'), part.lastIndexOf('}')) + 1;
    const name = part.slice(setEnd).trim();
    if (name !== '') steps.push(within(part.slice(0, setEnd), named(name, isReversed)));
    else if (part !== '') limit = part;
  }
  return within(limit, inSequence(...(isReversed ? steps.reverse() : steps)));
}

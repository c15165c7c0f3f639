// Hindi, Bengali and Telugu, and the normalization that all Indic scripts share.
import { lazy } from '../../base/package.ts';
import { endings, inSequence, letters, replacing, type Rewrite } from './rules.ts';

const SCRIPT_STARTS: Readonly<Record<string, number>> = {
  D: 0x900,
  B: 0x980,
  P: 0xa00,
  G: 0xa80,
  O: 0xb00,
  T: 0xb80,
  E: 0xc00,
  K: 0xc80,
  M: 0xd00,
};

/**
 * Sequences that the Unicode standard says to write as one character, as offsets in a script's block (`z` is the
 * zero-width joiner), with the scripts to which they apply.
 */
const COMPOSITIONS = `05,3e,45>11:DG 05,3e,46>12:D 05,3e,47>13:DG 05,3e,48>14:DG 05,3e>06:DBPGO 05,45>72:D 05,45>0d:G
  05,46>04:D 05,47>0f:G 05,48>10:PG 05,49>11:DG 05,4a>12:D 05,4b>13:DG 05,4c>14:DPG 06,45>11:DG 06,46>12:D 06,47>13:DG
  06,48>14:DG 07,57>08:M 09,41>0a:D 09,57>0a:TM 0b,43>60:DB 0b,3e>60:K 0c,62>61:B 0e,46>10:M 0f,45>0d:D 0f,46>0e:D
  0f,47>10:D 0f,57>10:O 12,3e>13:M 12,4c>14:EK 12,55>13:E 12,57>14:TM 13,57>14:O 15,3c>58:D 16,3c>59:DP 17,3c>5a:DP
  1c,3c>5b:DP 21,3c>5c:DBO 22,3c>5d:DBO 23,4d,z>7a:M 24,4d,z>4e:B 28,3c>29:D 28,4d,z>7b:M 2b,3c>5e:DP 2f,3c>5f:DB
  2c,41,3e>1d:E 30,3c>31:D 30,4d,z>7c:M 32,4d,z>7d:M 33,3c>34:D 33,4d,z>7e:M 35,41>2e:E 3e,45>49:DG 3e,46>4a:D
  3e,47>4b:DG 3e,48>4c:DG 3f,55>40:EK 41,41>42:P 46,3e>4a:TM 46,42,55>4b:K 46,42>4a:K 46,46>48:M 46,55>47:EK
  46,56>48:EK 46,57>4c:TM 47,3e>4b:BOTM 47,57>4c:BO 4a,55>4b:EK 72,3f>07:P 72,40>08:P 72,47>0f:P 73,41>09:P
  73,42>0a:P 73,4b>13:P`;

const compositions = lazy(() => {
  const composed = new Map<string, string>();
  for (const rule of COMPOSITIONS.split(/\s+/)) {
    const [parts = '', whole = '', scripts = ''] = rule.split(/[>:]/);
    for (const script of scripts) {
      const letter = (hex: string): string =>
        hex === 'z' ? '\u200d' : String.fromCharCode((SCRIPT_STARTS[script] ?? 0) + parseInt(hex, 16));
      composed.set(parts.split(',').map(letter).join(''), letter(whole));
    }
  }
  return { composed, pattern: new RegExp([...composed.keys()].join('|'), 'g') };
});

export function normalizeIndic(word: string): string {
  const { composed, pattern } = compositions();
  return word.replace(pattern, (parts) => composed.get(parts) ?? parts);
}

export const normalizeHindi: Rewrite = inSequence(
  replacing(/\u0928\u094d/g, '\u0902'),
  letters(`\u0901>\u0902 \u093c \u200d \u200c \u094d \u0929>न \u0931>र \u0934>ळ \u0958>क \u0959>ख \u095a>ग \u095b>ज
    \u095c>ड \u095d>ढ \u095e>फ \u095f>य \u0945\u0946\u0948>\u0947 \u0949\u094a\u094c>\u094b ऍऎऐ>ए ऑऒऔ>ओ ॲआ>अ ई>इ ऊ>उ
    ॠ>ऋ ॡ>ऌ \u0940>\u093f \u0942>\u0941 \u0944>\u0943 \u0963>\u0962`),
);

/** The light stemmer of Ramanathan and Rao. */
export const hindiStem: Rewrite = endings(`+2 ाएंगी ाएंगे ाऊंगी ाऊंगा ाइयाँ ाइयों ाइयां
  ाएगी ाएगा ाओगी ाओगे एंगी ेंगी एंगे ेंगे ूंगी ूंगा ातीं नाओं नाएं ताओं ताएं ियाँ ियों ियां
  ाकर ाइए ाईं ाया ेगी ेगा ोगी ोगे ाने ाना ाते ाती ाता तीं ाओं ाएं ुओं ुएं ुआं
  कर ाओ िए ाई ाए ने नी ना ते ीं ती ता ाँ ां ों ें ो े ू ु ी ि ा`);

export const normalizeBengali: Rewrite = inSequence(
  letters('\u0981 \u09c0>\u09bf \u09c2>\u09c1'),
  replacing(/^ক\u09cd\u09bf/u, 'খ'),
  replacing(/ক\u09cd\u09bf/gu, 'কখ'),
  replacing(/(?<=^.)\u09cdয\u09be?/u, '\u09c7'),
  replacing(/\u09cdয/g, ''),
  replacing(/(?<=^.|\u09cd.)\u09cdব/gu, ''),
  replacing(/(.)\u09cdব/gu, '$1$1'),
  (word) => word.replace(/\u0983$/, word.length <= 3 ? 'হ' : ''),
  replacing(/\u0983(.)/gu, '$1$1'),
  letters('ঙ>\u0982 শষ>স ণ>ন \u09dc\u09dd>র ৎ>ত'),
);

export const bengaliStem: Rewrite = endings(`+2 ি\u09dfাছিলাম িতেছিলাম িতেছিলেন ইতেছিলেন ি\u09dfাছিলেন ই\u09dfাছিলেন
  িতেছিলি িতেছিলে ি\u09dfাছিলা ি\u09dfাছিলে িতেছিলা ি\u09dfাছিলি \u09dfেদেরকে
  িতেছিস িতেছেন ি\u09dfাছিস ি\u09dfাছেন েছিলাম েছিলেন েদেরকে
  িতেছি িতেছা িতেছে ছিলাম ছিলেন ি\u09dfাছি ি\u09dfাছা ি\u09dfাছে েছিলে েছিলা \u09dfেদের দেরকে
  িলাম িলেন িতাম িতেন িবেন ছিলি ছিলে ছিলা তেছে িতেছ খানা খানি গুলো গুলি \u09dfেরা েদের
  লাম িলি ইলি িলে ইলে লেন িলা ইলা তাম িতি ইতি িতে ইতে তেন িতা িবা ইবা িবি ইবি বেন িবে ইবে ছেন \u09dfোন \u09dfের েরা দের
  িস েন লি লে লা তি তে তা বি বে বা ছি ছা ছে ুন ুক টা টি নি ের রা কে ি ী া ো ে ব ত`);

export const normalizeTelugu: Rewrite = inSequence(
  replacing(/\u0c12[\u0c55]/g, '\u0c13'),
  replacing(/\u0c12\u0c4c/g, '\u0c14'),
  replacing(/\u0c46\u0c56/g, '\u0c48'),
  letters(
    '\u0c00\u0c01>\u0c02 \u0c03 \u200d \u200c \u0c14>\u0c13 \u0c10>\u0c0f \u0c06>\u0c05 \u0c08>\u0c07 \u0c0a>\u0c09 \u0c40>\u0c3f \u0c42>\u0c41 \u0c47>\u0c46 \u0c4b>\u0c4a',
  ),
);

export const teluguStem: Rewrite = endings('+2 ళ్ళు డ్లు డు ము వు లు ని ను చే కై లో ది కి సు వై పై ి ీ ు ూ ె ే ొ ో ా');

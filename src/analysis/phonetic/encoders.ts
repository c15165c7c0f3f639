// Phonetic codes as Apache Commons Codec computes them. An empty code means that the word has none.
import { lazy } from '../../base/package.ts';
import { letters, type Rewrite } from '../languages/rules.ts';

const lettersOnly = (word: string): string => word.replace(/\P{L}|[\u{10000}-\u{10ffff}]/gu, '').toUpperCase();
const squeeze = (code: string): string => code.replace(/(.)\1+/g, '$1');
const digitsBy = (word: string, digits: string): string =>
  word.replace(/[A-Z]/g, (letter) => digits.charAt(letter.charCodeAt(0) - 65));

export function soundex(text: string): string {
  const word = lettersOnly(text);
  if (!/^[A-Z]+$/.test(word)) return '';
  const digits = squeeze(digitsBy(word.replace(/(?<=.)[HW]/g, ''), '01230120022455012623010202'));
  return (word.charAt(0) + digits.slice(1).replaceAll('0', '')).padEnd(4, '0').slice(0, 4);
}

export function refinedSoundex(text: string): string {
  const word = lettersOnly(text);
  return word.charAt(0) + squeeze(digitsBy(word.replace(/[^A-Z]/g, ''), '01360240043788015936020505'));
}

/** Applies `pattern>replacement` rules in turn, each to the whole word. */
function rewrites(table: string): Rewrite {
  const rules = lazy(() => parseRules(table, 'g'));
  return (word) => rules().reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), word);
}

function parseRules(table: string, flags: string): [RegExp, string][] {
  return table.split(/\s+/).map((rule) => {
    const [pattern = '', replacement = ''] = rule.split('>');
    return [new RegExp(pattern, flags), replacement];
  });
}

/** Reads a word from left to right: at each place the first rule that fits gives a code and consumes its match. */
export function transducer(table: string): (word: string) => string[] {
  const rules = lazy(() => parseRules(table, 'y'));
  return (word) => {
    const codes: string[] = [];
    for (let at = 0; at < word.length;) {
      const rule = rules().find(([pattern]) => {
        pattern.lastIndex = at;
        return pattern.test(word);
      });
      if (rule) codes.push(rule[1].replace('$', word.charAt(at)));
      at = rule ? rule[0].lastIndex : at + 1;
    }
    return codes;
  };
}

/** What both of David Hood's versions of Caverphone do, before and after their own rules for y. */
const CAVERPHONE_SPELLINGS = `^gn>2n mb$>m2 cq>2q c(?=[iey])>s tch>2ch [cqx]>k v>f dg>2g ti(?=[oa])>si d>t ph>fh b>p sh>s2 z>s
  ^[aeiou]>A [aeiou]>3`;
const CAVERPHONE_CONSONANTS = '3gh3>3kh3 gh>22 g>k s+>S t+>T p+>P k+>K f+>F m+>M n+>N';

const caverphone1Rules = rewrites(`[^a-z] ^(c|r|t|en)ough>$1ou2f ${CAVERPHONE_SPELLINGS} ${CAVERPHONE_CONSONANTS}
  w(?=h?[3y])>W w>2 ^h>A h>2 r(?=[3y])>R r>2 l(?=[3y])>L l>2 j>y y3>Y3 [y23]`);
const caverphone2Rules = rewrites(`[^a-z] e$ ^(c|r|t|en|tr)ough>$1ou2f ${CAVERPHONE_SPELLINGS} j>y ^y3>Y3 ^y>A y>3
  ${CAVERPHONE_CONSONANTS} w3>W3 wh3>Wh3 w$>3 w>2 ^h>A h>2 r3>R3 r$>3 r>2 l3>L3 l$>3 l>2 2 3$>A 3`);

export const caverphone1: Rewrite = (word) => caverphone1Rules(word.toLowerCase()).padEnd(6, '1').slice(0, 6);
export const caverphone: Rewrite = (word) => caverphone2Rules(word.toLowerCase()).padEnd(10, '1').slice(0, 10);

/** The first letter and the consonants, without doubles, and of more than six only the first and last three. */
export function matchRating(text: string): string {
  if (text.length < 2) return '';
  const word = text
    .toUpperCase()
    .normalize('NFD')
    .replace(/[-&'.,\s\p{M}]/gu, '');
  const code = word.replace(/(?<=.)[AEIOU]/g, '').replace(/([B-DF-HJ-NP-TV-Z])\1/g, '$1');
  return code.length > 6 ? code.slice(0, 3) + code.slice(-3) : code;
}

const metaphoneStart = rewrites('^[KGP]N>N ^AE>E ^WR>R ^WH>W ^X>S');
const metaphoneRules = transducer(String.raw`([^C])(?<=\1\1) ^[AEIOU]>$ (?<=M)B$ (?<=S)C(?=[EIY]) C(?=IA)>X C(?=[EIY])>S
  (?<=S)C(?=H)>K ^C(?=H[AEIOU])>K C(?=H)>X C>K DG[EIY]>J D>T G(?=H(?![AEIOU])) (?<=.)G(?=N) G(?=[EIY])>J G>K
  (?<![CSPTG])H(?=[AEIOU])>H (?<!C)K>K P(?=H)>F Q>K S(?=H|IO|IA)>X T(?=I[AO])>X T(?=CH) T(?=H)>0 V>F [WY](?=[AEIOU])>$ X>KS Z>S
  [BFJLMNPRST]>$`);

export function metaphone(text: string): string {
  const word = text.toUpperCase();
  return word.length === 1 ? word : metaphoneRules(metaphoneStart(word)).join('');
}

const plainGerman = letters('Ä>A Ö>O Ü>U');
const cologneRules = transducer(`[AEIJOUY]>0 H>- B|P(?!H)>1 [DT](?![CSZ])>2 [FPVW]>3 [GKQ]>4 (?<![CKQ])X>48 [SZXDT]>8
  ^C(?=[AHKLOQRUX])>4 (?<![SZ])C(?=[AHKOQUX])>4 C>8 R>7 L>5 [MN]>6`);

export function colognePhonetic(word: string): string {
  return squeeze(cologneRules(plainGerman(word.toUpperCase())).join(''))
    .replaceAll('-', '')
    .replace(/(?<=.)0/g, '');
}

const nysiisEdges = rewrites('^MAC>MCC ^KN>NN ^K>C ^P[HF]>FF ^SCH>SSS (EE|IE)$>Y (DT|RT|RD|NT|ND)$>D');
const isVowel = (letter: string | undefined): boolean => letter !== undefined && 'AEIOU'.includes(letter);
const NYSIIS_GROUPS: Readonly<Record<string, string>> = {
  EV: 'AF',
  Q: 'G',
  Z: 'S',
  M: 'N',
  KN: 'NN',
  K: 'C',
  SCH: 'SSS',
  PH: 'FF',
};

export function nysiis(text: string): string {
  const word = [...nysiisEdges(lettersOnly(text))];
  for (let at = 1; at < word.length; at++) {
    const [previous = '', letter = '', next] = word.slice(at - 1, at + 2);
    const group = NYSIIS_GROUPS[/^(EV|KN|SCH|PH|[QZMK])/.exec(word.slice(at, at + 3).join(''))?.[0] ?? ''];
    if (group) word.splice(at, group.length, ...group);
    else if (isVowel(letter)) word[at] = 'A';
    else if (letter === 'H' ? !isVowel(previous) || !isVowel(next) : letter === 'W' && isVowel(previous))
      word[at] = previous;
  }
  const key = squeeze(word.join(''));
  return key.length > 1
    ? key
        .replace(/S$/, '')
        .replace(/(?<=.)AY$/, 'Y')
        .replace(/A$/, '')
        .slice(0, 6)
    : key;
}

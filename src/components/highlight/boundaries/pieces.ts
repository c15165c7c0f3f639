// Words, lines and characters as Java's BreakIterator finds them.
import { lazy } from '../../../base/package.ts';
import { floorIndex } from '../../../index/int-list.ts';
import type { BoundaryFinder } from './boundaries.ts';

const MARKS = String.raw`[\p{Mn}\p{Me}\p{Cf}]*`;
const KANJI = String.raw`\u3005\u4e00-\u9fa5\uf900-\ufa2d`;
const KATAKANA = String.raw`\u30a1-\u30fa\u30fd\u30fe`;
const HIRAGANA = String.raw`\u3041-\u3094\u309d\u309e`;
const KANA_MARKS = String.raw`\u3099-\u309c\u30fb\u30fc`;
const LINE_END = String.raw`[\n\f\u2028\u2029]`;

function wordRules(): string[] {
  const letters = String.raw`(?:[[\p{L}\p{Mc}]--[${KANJI}${KATAKANA}${HIRAGANA}${KANA_MARKS}]]${MARKS})+`;
  const digits = String.raw`(?:\p{N}${MARKS})+`;
  const word = String.raw`${letters}(?:[\p{Pd}\p{Pc}\u2027"'.]${letters})*[।॥]?`;
  const number = String.raw`${digits}(?:["',\u066b.]${digits})*`;
  const rest = String.raw`(?:${number}${word})*(?:${number}[%&¢\u066a‰‱]?)?`;
  return [
    String.raw`(?:${word}|[[\p{Sc}#.]--¢])?${rest}`,
    String.raw`(?:[\p{Zs}\t]${MARKS})*\r?${LINE_END}?`,
    `[${KATAKANA}${KANA_MARKS}]+`,
    `[${HIRAGANA}${KANA_MARKS}]+`,
    `[${KANJI}]+`,
    String.raw`[^\p{Cc}\p{Cf}\p{Zl}\p{Zp}]${MARKS}`,
  ];
}

function lineRules(): string[] {
  const ideograph = String.raw`[${KANJI}${KATAKANA}${HIRAGANA}\uac00-\ud7a3]`;
  const before = String.raw`[[\p{Sc}\p{Ps}\p{Pi}"']--¢]`;
  const after = String.raw`[\p{Pe}\p{Pf}"!%.,:;?¢°、。，．！？${KANA_MARKS}]`;
  const space = String.raw`[[\p{Zs}\t]--[\u00a0\u2007\u202f]]`;
  const plain = String.raw`[^\p{Pd}\r${LINE_END}${space}${ideograph}${before}${after}]`;
  const core = String.raw`(?:${ideograph}|(?:${plain}|'|(?<=\p{N})[.,](?=\p{N}))*)`;
  return [String.raw`${before}*${core}(?:${after}|\p{Pd})*${space}*\r?${LINE_END}?`];
}

/** Each piece is the longest match of any rule, or else one character. */
function longestMatches(listRules: () => string[]): BoundaryFinder {
  const rules = lazy(() => [...listRules(), '[^]'].map((rule) => new RegExp(String.raw`(?:${rule})\p{Cf}*`, 'vy')));
  return (text) => {
    const found = [0];
    const readPast = (offset: number): number => {
      for (let start = found[found.length - 1]; start <= offset; start = found[found.length - 1]) {
        let end = start + 1;
        for (const rule of rules()) {
          rule.lastIndex = start;
          if (rule.test(text)) end = Math.max(end, rule.lastIndex);
        }
        found.push(end);
      }
      return floorIndex(found, offset);
    };
    return { preceding: (offset) => found[readPast(offset - 1)], following: (offset) => found[readPast(offset) + 1] };
  };
}

export const words: BoundaryFinder = longestMatches(wordRules);
export const lines: BoundaryFinder = longestMatches(lineRules);
export const characters: BoundaryFinder = longestMatches(() => [String.raw`\r\n|[^\p{Cc}\p{Cf}][\p{Mn}\p{Me}]*`]);

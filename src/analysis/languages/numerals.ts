// Japanese and Korean numbers, such as 3万2千 or 삼만이천, rewritten in Arabic digits.
import type { TokenFilter } from '../components.ts';
import type { Token } from '../token.ts';

export interface Numerals {
  /** Zero to nine. */
  readonly digits: string;
  /** 10, 100, 1,000, and then each power of 10,000. */
  readonly powers: string;
}

export const JAPANESE_NUMERALS: Numerals = { digits: '〇一二三四五六七八九', powers: '十百千万億兆京垓' };
export const KOREAN_NUMERALS: Numerals = { digits: '영일이삼사오육칠팔구', powers: '십백천만억조경해' };

/** Sums are kept as whole numbers with this many decimal places. */
const SCALE = 30;

function toArabic(text: string, { digits, powers }: Numerals): string {
  const plain = text
    .normalize('NFKC')
    .replaceAll(',', '')
    .replace(/[^\d.]/g, (sign) => (digits.includes(sign) ? String(digits.indexOf(sign)) : sign));
  const one = 10n ** BigInt(SCALE);
  let total = 0n;
  let group = 0n;
  for (const [term, whole = '', fraction = '', sign] of plain.matchAll(/(\d*)(?:\.(\d*))?([^\d.])?/g)) {
    if (term === '') continue;
    if (term.startsWith('.') || fraction.length > SCALE) return text;
    const factor = whole === '' ? undefined : BigInt(whole + fraction.padEnd(SCALE, '0'));
    const rank = sign === undefined ? -1 : powers.indexOf(sign);
    if (rank < 3) group += (factor ?? one) * 10n ** BigInt(rank + 1);
    else {
      total += (factor === undefined && group === 0n ? one : group + (factor ?? 0n)) * 10_000n ** BigInt(rank - 2);
      group = 0n;
    }
  }
  const sum = total + group;
  return `${sum / one}.${String(sum % one).padStart(SCALE, '0')}`.replace(/\.?0*$/, '');
}

/** Joins each run of numeral tokens into one number. */
export function numberFilter(numerals: Numerals): TokenFilter {
  const signs = `0-9０-９${numerals.digits}${numerals.powers}`;
  const starts = new RegExp(`^[${signs}]+$`);
  const continues = new RegExp(`^[${signs}.,．，]+$`);
  return {
    apply(stream) {
      const output: Token[] = [];
      const numbers = new Set<Token>();
      for (const token of stream.tokens) {
        const last = output.at(-1);
        const isEligible = !token.keyword && token.positionIncrement > 0;
        if (last && numbers.has(last) && isEligible && continues.test(token.text)) {
          last.text += token.text;
          last.end = Math.max(last.end, token.end);
          continue;
        }
        if (isEligible && starts.test(token.text)) numbers.add(token);
        output.push(token);
      }
      for (const token of numbers) token.text = toArabic(token.text, numerals);
      stream.tokens = output;
    },
  };
}

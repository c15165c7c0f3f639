import { keepingFilter, type Tokenizer } from '../components.ts';
import { ruleTokenizers, type TypedRule } from './spans.ts';

const DOTTED_HOST = 'host with a final dot';
/** Bounds the work on a text that keeps almost matching. */
const LONGEST_MATCH = 4096;

function classicRules(): TypedRule[] {
  const { raw } = String;
  const chineseOrJapanese = raw`[\u3040-\u312f\u31f0-\u31ff\u3300-\u337f\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\uff65-\uff9f]`;
  const letter = raw`[\p{L}--${chineseOrJapanese}--[\u{10000}-\u{10ffff}]]`;
  const word = raw`[${letter}\p{Nd}\u0e00-\u0e59]+`;
  const withDigit = raw`[${letter}\p{Nd}]*\p{Nd}[${letter}\p{Nd}]*`;
  const mark = raw`[_\-\/.,]`;
  return [
    ['<ALPHANUM>', word],
    ['<APOSTROPHE>', `${letter}+('${letter}+)+`],
    ['<ACRONYM>', `(${letter}[.]){2,}`],
    ['<COMPANY>', `${letter}+[&@]${letter}+`],
    ['<EMAIL>', raw`${word}([._\-]${word})*@${word}([.\-]${word})+`],
    ['<HOST>', `${word}([.]${word})+`],
    // At least every other part of a number has a digit.
    ['<NUM>', `(${word}${mark})?${withDigit}(${mark}${word}${mark}${withDigit})*(${mark}${word})?`],
    ['<CJ>', chineseOrJapanese],
    [DOTTED_HOST, `(${word}[.]){2,}`],
  ];
}

const classicMatches = ruleTokenizers(classicRules);

/** Lucene's tokenizer from before Unicode's word boundaries. It drops tokens that are too long. */
export function classicTokenizer(longest: number): Tokenizer {
  const matches = classicMatches(Math.max(LONGEST_MATCH, longest + 1));
  const lengthFilter = keepingFilter(({ text }) => text.length <= longest);
  return {
    tokenize(text) {
      const stream = matches.tokenize(text);
      lengthFilter.apply(stream);
      for (const token of stream.tokens) {
        if (token.type === DOTTED_HOST) Object.assign(token, { type: '<HOST>', text: token.text.slice(0, -1) });
      }
      return stream;
    },
  };
}

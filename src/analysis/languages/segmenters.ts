// Tokenizers for scripts without spaces, on the word dictionaries of Node's ICU.
import { lazy } from '../../base/package.ts';
import type { Tokenizer } from '../components.ts';
import { createToken, type Token } from '../token.ts';
import { standardTokenizer } from '../tokenizers/standard.ts';
import type { BreakRules } from './icu/break-rules.ts';

const segmenter = lazy(() => new Intl.Segmenter('und', { granularity: 'word' }));
/** `Intl.Segmenter` takes quadratic time, so it sees only a window of the text at once. */
const WINDOW = 512;

/** Splits `text`, which starts at `offset`, into words and whatever lies between them. */
function* segments(text: string, offset: number, type: string): Iterable<Token> {
  for (let from = 0; from < text.length;) {
    const found = [...segmenter().segment(text.slice(from, from + WINDOW))];
    // The last segment may have been cut short.
    if (from + WINDOW < text.length && found.length > 1) found.pop();
    for (const { segment } of found) yield createToken(segment, offset + from, offset + (from += segment.length), type);
  }
}

export function tokenizerOf(tokensOf: (text: string) => Iterable<Token>): Tokenizer {
  return { tokenize: (text) => ({ tokens: [...tokensOf(text)], trailingPositions: 0, endOffset: text.length }) };
}

/** Thai text, or a word as Java breaks them: letters may have a dash or a full stop among them, and digits a comma. */
const thaiRuns = lazy(() => {
  const letters = '(?:(?![\\p{sc=Thai}\\p{sc=Han}])[\\p{L}\\p{M}])+';
  const word = `${letters}(?:[\\p{Pd}\\p{Pc}"'.]${letters})*`;
  const number = `\\p{N}+(?:["',.]\\p{N}+)*`;
  return new RegExp(`(\\p{sc=Thai}+)|\\p{sc=Han}+|[$#]?(?:${word}|${number})+(?:(?<=\\p{N})[%&])?`, 'gu');
});

export const THAI_TOKENIZER: Tokenizer = tokenizerOf(function* (text) {
  for (const { 0: run, 1: thai, index } of text.matchAll(thaiRuns())) {
    const tokens = thai ? segments(run, index, 'word') : [createToken(run, index, index + run.length)];
    for (const token of tokens) if (/^[\p{L}\p{Nd}]/u.test(token.text)) yield token;
  }
});

/** Like Lucene's, it lowers case and turns all punctuation into commas for a stop filter to remove. */
export const CHINESE_WORD_TOKENIZER: Tokenizer = tokenizerOf(function* (text) {
  for (const token of segments(text, 0, 'word')) {
    if (token.text.trim() === '') continue;
    token.text = /[\p{L}\p{N}]/u.test(token.text) ? token.text.normalize('NFKC').toLowerCase() : ',';
    yield token;
  }
});

/** Solr 4's first half of it: each token ends with the punctuation that ends its clause. */
export const CHINESE_SENTENCE_TOKENIZER: Tokenizer = tokenizerOf(function* (text) {
  for (const { 0: sentence, index } of text.matchAll(/(?=\S)[^。，！？；,!?;]*[。，！？；,!?;]?/g)) {
    yield createToken(sentence, index, index + sentence.length, 'sentence');
  }
});

const CJK = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}';
const SCRIPTS =
  'Latin Cyrillic Greek Arabic Hebrew Armenian Georgian Hangul Thai Lao Khmer Myanmar Tibetan Ethiopic Devanagari Bengali Gurmukhi Gujarati Oriya Tamil Telugu Kannada Malayalam Sinhala';

/** Runs of one script, with the digits, marks and punctuation that belong to none. */
const scriptRuns = lazy(() => {
  const shared = '\\p{sc=Common}\\p{sc=Inherited}';
  const scripts = [CJK, ...SCRIPTS.split(' ').map((script) => `\\p{sc=${script}}`)];
  const runs = [...scripts.map((script) => `[${script}][${script}${shared}]*`), `[^${scripts.join('')}]*`];
  return new RegExp(`[${shared}]*(?:${runs.join('|')})`, 'gu');
});
const cjkLetter = lazy(() => new RegExp(`[${CJK}]`, 'u'));
const LONGEST_TOKEN = 4096;
/** These count as emoji only with a variation selector. */
const BARE_SIGN = /^[©®™〰〽]$/;

/** Rules of the user's for the runs in which `script` matches. */
export type ScriptRules = readonly [script: RegExp, rules: BreakRules];

/** The standard word rules within each script, and dictionary words where a script has no spaces. */
export function icuTokenizer(cjkAsWords: boolean, tailored: readonly ScriptRules[]): Tokenizer {
  const standard = standardTokenizer(LONGEST_TOKEN);
  return tokenizerOf(function* (text) {
    for (const { 0: run, index } of text.matchAll(scriptRuns())) {
      const ownRules = tailored.find(([script]) => script.test(run))?.[1];
      if (ownRules) {
        yield* ownRules(run, index);
        continue;
      }
      if (cjkAsWords && cjkLetter().test(run)) {
        for (const token of segments(run, index, '<IDEOGRAPHIC>')) {
          if (!cjkLetter().test(token.text)) token.type = standard.tokenize(token.text).tokens.at(0)?.type ?? '';
          if (token.type !== '' && !BARE_SIGN.test(token.text)) yield token;
        }
        continue;
      }
      // ICU's word rules differ from Unicode's in that no colon joins letters.
      for (const { text: word, start, end, type } of standard.tokenize(run.replace(/[:﹕：]/g, ' ')).tokens) {
        if (type === '<SOUTHEAST_ASIAN>') yield* segments(word, index + start, '<ALPHANUM>');
        else if (!BARE_SIGN.test(word)) yield createToken(word, index + start, index + end, type);
      }
    }
  });
}

/** Solr 4's ChineseTokenizer: single ideographs, and other words in lower case. */
export const CHINESE_CHARACTER_TOKENIZER: Tokenizer = tokenizerOf(function* (text) {
  for (const { 0: word, index } of text.matchAll(/\p{Lo}|[\p{Ll}\p{Lu}\p{Nd}]{1,255}/gu)) {
    yield createToken(word.toLowerCase(), index, index + word.length);
  }
});

/** Solr 4's CJKTokenizer: ASCII words in lower case, and overlapping pairs of all other letters. */
export const CJK_PAIR_TOKENIZER: Tokenizer = tokenizerOf(function* (text) {
  for (const { 0: run, 1: ascii, index } of text.matchAll(
    /([\w+#０-９Ａ-Ｚａ-ｚ]{1,255})|(?:(?![\wＡ-Ｚａ-ｚ])\p{L})+/gu,
  )) {
    if (ascii) {
      yield createToken(run.normalize('NFKC').toLowerCase(), index, index + run.length, 'single');
      continue;
    }
    for (const { 1: pair, index: at } of run.matchAll(/(?=(..|^.$))/gu))
      yield createToken(pair, index + at, index + at + pair.length, 'double');
  }
});

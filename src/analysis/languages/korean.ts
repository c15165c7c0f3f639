// Korean by rule: splits particles and common verb endings from words. Lucene's Nori uses a dictionary instead.
import { lazy, lazyRequire } from '../../base/package.ts';
import type { Tokenizer } from '../components.ts';
import { createToken, type Token } from '../token.ts';
import { tokenizerOf } from './segmenters.ts';

/** Endings by Nori's tag, and what they may follow: a syllable that ends in a consonant, in a vowel, or either. */
const ENDINGS: readonly (readonly [tag: string, after: 'consonant' | 'vowel' | 'any', endings: string])[] = [
  ['J', 'consonant', '은 을 이 과 으로 으로는 으로서 으로써 으로부터 이나 이란 이라는 이랑'],
  ['J', 'vowel', '는 를 가 와 로 로는 로서 로써 로부터 라는'],
  [
    'J',
    'any',
    '의 에 에는 에도 에서 에서는 에서도 에서의 에게 에게서 한테 께서 부터 까지 보다 처럼 마다 조차 들 들은 들을 들이 들의',
  ],
  [
    'E',
    'any',
    `합니다 합니까 했습니다 하십시오 하세요 한다 했다 하다 하는 하고 하여 하지 하면 하기 하며 해서 해야 하려면 할 됩니다
    되었습니다 된다 되는 되지 되어 된 될 입니다 이다 습니다 었습니다 았습니다 었다 았다`,
  ],
];
/** Endings that are also the last syllable of many nouns, and so are not split from words of two syllables. */
const AMBIGUOUS = '이가과와로의들';

const endings = lazy(() =>
  ENDINGS.flatMap(([tag, after, list]) => list.split(/\s+/).map((ending) => ({ tag, after, ending }))).sort(
    (a, b) => b.ending.length - a.ending.length,
  ),
);

function endingOf(word: string, followsForeignWord: boolean): { tag: string; ending: string } | undefined {
  return endings().find(({ after, ending }) => {
    const stemLength = word.length - ending.length;
    if (!word.endsWith(ending)) return false;
    if (stemLength === 0) return followsForeignWord;
    if (stemLength === 1 && AMBIGUOUS.includes(ending)) return false;
    const final = (word.charCodeAt(stemLength - 1) - 0xac00) % 28;
    // 로 also follows ㄹ.
    return after === 'any' || (after === 'vowel') === (final === 0) || (final === 8 && ending.startsWith('로'));
  });
}

/** A word without its particle or verb ending. */
export function koreanStem(word: string): string {
  return word.slice(0, word.length - (endingOf(word, false)?.ending.length ?? 0));
}

function tagged(text: string, start: number, partOfSpeech: string): Token {
  return { ...createToken(text, start, start + text.length), attributes: { partOfSpeech } };
}

const RUNS = /([가-힣]+)|(\p{sc=Han}+)|(\p{Nd}+)|((?:(?![가-힣\p{sc=Han}])[\p{L}\p{M}])+)|\S/gu;

/** `userWords` maps a noun to its parts. */
export function koreanTokenizer(
  userWords: ReadonlyMap<string, readonly string[]>,
  discardPunctuation: boolean,
): Tokenizer {
  return tokenizerOf(function* (text) {
    for (const { 0: run, 1: hangul, 2: hanja, 3: digits, 4: foreign, index } of text.matchAll(RUNS)) {
      if (!hangul) {
        const tag = (hanja && 'SH') || (digits && 'SN') || (foreign && 'SL');
        if (tag || !discardPunctuation) yield tagged(run, index, tag || 'SY');
        continue;
      }
      const { tag = '', ending = '' } =
        (userWords.has(run) ? undefined : endingOf(run, /\S/.test(text.charAt(index - 1)))) ?? {};
      const stem = run.slice(0, run.length - ending.length);
      let at = index;
      for (const part of stem === '' ? [] : (userWords.get(stem) ?? [stem])) {
        yield tagged(part, at, 'NNG');
        at += part.length;
      }
      if (ending !== '') yield tagged(ending, at, tag);
    }
  });
}

const hanja = lazyRequire<{ default: { translate(text: string, mode: 'SUBSTITUTION'): string } }>('hanja');

export function readHanja(word: string): string {
  return /\p{sc=Han}/u.test(word) ? hanja().default.translate(word, 'SUBSTITUTION') : word;
}

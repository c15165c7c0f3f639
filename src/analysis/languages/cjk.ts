// Width folding and bigrams for Chinese, Japanese and Korean.
import type { TokenFilter } from '../components.ts';
import { createToken, type Token } from '../token.ts';

/** Full-width ASCII, or a kana (half-width or not) with any half-width voicing mark after it. */
export const WIDTH_VARIANTS: RegExp = /[\uff01-\uff5e]|[\u30a6-\u30fd\uff65-\uff9d][\uff9e\uff9f]|[\uff65-\uff9f]/g;

export function foldWidth(text: string): string {
  return text.replace(WIDTH_VARIANTS, (variant) => variant.normalize('NFKC'));
}

/** Joins the characters of adjacent tokens of the given types into overlapping pairs. */
export function cjkBigramFilter(types: ReadonlySet<string>, outputUnigrams: boolean): TokenFilter {
  return {
    apply(stream) {
      const output: Token[] = [];
      let run: Token[] = [];
      const flush = (): void => {
        run.forEach((single, index) => {
          const next = run[index + 1];
          if (outputUnigrams || run.length === 1) output.push(single);
          if (!next) return;
          const pair = createToken(single.text + next.text, single.start, next.end, '<DOUBLE>');
          if (next.positionHistory) pair.positionHistory = next.positionHistory;
          output.push(outputUnigrams ? { ...pair, positionIncrement: 0, positionLength: 2 } : pair);
        });
        run = [];
      };
      for (const token of stream.tokens) {
        const isJoined = types.has(token.type);
        if (!isJoined || token.start !== run.at(-1)?.end) flush();
        if (isJoined) for (const single of characters(token)) run.push(single);
        else output.push(token);
      }
      flush();
      stream.tokens = output;
    },
  };
}

function* characters({ text, start, end, positionHistory }: Token): Iterable<Token> {
  // If an earlier step changed the text's length, each character stands for the whole token.
  const isSlice = end - start === text.length;
  let at = start;
  for (const character of text) {
    const single = createToken(character, isSlice ? at : start, isSlice ? (at += character.length) : end, '<SINGLE>');
    if (positionHistory) single.positionHistory = positionHistory;
    yield single;
  }
}

// MediaWiki text: words within markup get the markup's type, and the rest is read by the classic tokenizer.
import { lazy } from '../../base/package.ts';
import type { Tokenizer } from '../components.ts';
import { createToken, streamOf, type Token } from '../token.ts';
import { classicTokenizer } from './classic.ts';

const LONGEST_TOKEN = 255;
const WORD = /[\p{L}\p{Nd}]+/gu;

/** Each group is named for its token type. None runs past the next opening mark, which keeps the search linear. */
const markup = lazy(
  () =>
    new RegExp(
      [
        /\[\[:?Category:(?<c>[^[\]]*)\]\]/,
        /\[\[(?<il>[^[\]]*)\]\]/,
        /\[(?<elu>https?:\/\/[^\s[\]]+)(?<el>\s[^[\]]*)?\]/,
        /\{\{(?<ci>[^{}]*)\}\}/,
        /<ref>(?<ci_>[^<]*)<\/ref>/,
        /'{5}(?<bi>[^']+)'{5}/,
        /'{3}(?<b>[^']+)'{3}/,
        /''(?<i>[^']+)''/,
        /={3,6}(?<sh>[^=\n]+)={3,6}/,
        /==(?<h>[^=\n]+)==/,
        /<\/?[a-zA-Z][^<>]*>/,
      ]
        .map(({ source }) => source)
        .join('|'),
      'dg',
    ),
);

function markedTokens(match: RegExpExecArray, tokens: Token[]): void {
  for (const [group, text] of Object.entries<string | undefined>(match.groups ?? {})) {
    if (text === undefined) continue;
    const type = group.replace('_', '');
    const offset = match.indices?.groups?.[group][0] ?? 0;
    if (type === 'elu') {
      tokens.push(createToken(text, offset, offset + text.length, type));
      continue;
    }
    for (const { 0: word, index } of text.matchAll(WORD)) {
      const token = createToken(word, offset + index, offset + index + word.length, type);
      // A link's address and its first word share a position.
      if (type === 'el' && tokens.at(-1)?.type === 'elu') token.positionIncrement = 0;
      tokens.push(token);
    }
  }
}

export function wikipediaTokenizer(): Tokenizer {
  const plain = classicTokenizer(LONGEST_TOKEN);
  return {
    tokenize(text) {
      const tokens: Token[] = [];
      let at = 0;
      const readPlainUpTo = (end: number): void => {
        for (const token of plain.tokenize(text.slice(at, end)).tokens) {
          tokens.push({ ...token, start: token.start + at, end: token.end + at });
        }
      };
      for (const match of text.matchAll(markup())) {
        readPlainUpTo(match.index);
        markedTokens(match, tokens);
        at = match.index + match[0].length;
      }
      readPlainUpTo(text.length);
      return streamOf(tokens, text.length);
    },
  };
}

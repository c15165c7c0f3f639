// Tokenizers whose tokens are slices of the text.
import { lazy } from '../../base/package.ts';
import type { Tokenizer } from '../components.ts';
import { createToken, streamOf, type Token } from '../token.ts';
import { Lexer } from './lexer.ts';

export type Scan = (text: string, spans: Int32Array) => number;

const sharedSpans = lazy(() => new Int32Array(4096));

function scanTokens(text: string, scan: Scan): Token[] {
  const room = 2 * text.length + 2;
  const spans = room <= sharedSpans().length ? sharedSpans() : new Int32Array(room);
  const tokens: Token[] = [];
  for (let i = 0, end = 2 * scan(text, spans); i < end; i += 2) {
    tokens.push(createToken(text.slice(spans[i], spans[i + 1]), spans[i], spans[i + 1]));
  }
  return tokens;
}

export function spanTokenizer(scan: Scan): Tokenizer {
  return { scan, tokenize: (text) => streamOf(scanTokens(text, scan), text.length) };
}

export type TypedRule = readonly [type: string, pattern: string];

/** Makes tokenizers, for any longest token, that share one lexer. A token has the type of the rule that matched it. */
export function ruleTokenizers(listRules: () => readonly TypedRule[]): (longest: number) => Tokenizer {
  const rules = lazy(listRules);
  const lexer = lazy(() => new Lexer(rules().map(([, pattern]) => pattern)));
  return (longest) => ({
    scan: (text, spans) => lexer().scan(text, spans, longest),
    tokenize(text) {
      const matched: number[] = [];
      const tokens = scanTokens(text, (_, spans) => lexer().scan(text, spans, longest, matched));
      const typed = rules();
      for (let i = 0; i < tokens.length; i++) tokens[i].type = typed[matched[i]][0];
      return streamOf(tokens, text.length);
    },
  });
}

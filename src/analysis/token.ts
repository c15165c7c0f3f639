/** One token. A filter owns the tokens that it is given and may change them in place. */
export interface Token {
  text: string;
  /** Offsets in UTF-16 units. */
  start: number;
  end: number;
  /** 0 stacks a token on the one before it; above 1 leaves holes. */
  positionIncrement: number;
  /** How many positions the token spans in a graph. */
  positionLength: number;
  type: string;
  /** Stemmers leave a keyword alone. */
  keyword: boolean;
  flags: number;
  termFrequency: number;
  payload: Uint8Array | undefined;
  /** Multiplies the score of the token's query. */
  boost?: number;
  /** Only in `Analyzer.stages`: the position at each stage so far, counted from 1. */
  positionHistory?: readonly number[];
  /** What only some languages know, such as a part of speech or a reading. */
  attributes: Readonly<Record<string, string | null>> | undefined;
}

export function createToken(text: string, start: number, end: number, type: string = 'word'): Token {
  return {
    text,
    start,
    end,
    positionIncrement: 1,
    positionLength: 1,
    type,
    keyword: false,
    flags: 0,
    termFrequency: 1,
    payload: undefined,
    attributes: undefined,
  };
}

/** The tokens of one text, and how that text ends. */
export interface TokenStream {
  tokens: Token[];
  /** Positions left empty after the last token, as by a final stop word. */
  trailingPositions: number;
  endOffset: number;
}

export function streamOf(tokens: Token[], endOffset: number): TokenStream {
  return { tokens, trailingPositions: 0, endOffset };
}

/** A copy of `token` with other text, at the same position. */
export function stackedToken(token: Token, text: string): Token {
  return { ...token, text, positionIncrement: 0 };
}

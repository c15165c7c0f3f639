// The three kinds of step in an analyzer, and how they are made from a schema's attributes.
import type { Params } from '../base/params.ts';
import type { Resources } from '../base/resources.ts';
import type { Analyzer, AnalyzerSpec } from './analyzer.ts';
import type { Token, TokenStream } from './token.ts';

export interface FilteredText {
  readonly text: string;
  /** Maps an offset in `text` back to the filter's input. */
  originalOffset(offset: number): number;
}

export interface CharFilter {
  apply(text: string): FilteredText;
  /** Whether it also applies to wildcard, prefix, fuzzy and range terms. */
  readonly normalizes?: boolean;
}

export interface Tokenizer {
  /** Replaces the factory's `stage`, where Lucene's class depends on the attributes. */
  readonly stage?: string;
  tokenize(text: string): TokenStream;
  /**
   * The indexer's fast path, for tokenizers whose tokens are slices of the text, one position each. Writes start and
   * end pairs into `spans`, which has room for `2 * text.length + 2`, and returns the number of tokens.
   */
  scan?(text: string, spans: Int32Array): number;
  /** What the tokenizer does to wildcard, prefix, fuzzy and range terms, if anything. */
  normalize?(text: string): string;
}

export interface TokenFilter {
  /** Changes the stream in place. */
  apply(stream: TokenStream): void;
  /**
   * True when the filter looks at nothing but each token's text and keyword mark, and replaces the token with any
   * number of tokens at the same position (none leaves a hole). The indexer then analyzes each distinct word once.
   */
  readonly isWordwise?: boolean;
  /** What the filter does to wildcard, prefix, fuzzy and range terms, if anything. */
  normalize?(text: string): string;
}

export interface FactoryContext {
  /** The element's attributes, without `class` and `name`. */
  readonly args: Params;
  readonly resources: Resources;
  /** The major and minor of `luceneMatchVersion`, such as `[4, 10]`. */
  readonly luceneVersion: readonly [number, number];
  /** Tells the operator of a setting that is accepted, but not followed. */
  ignore(message: string): void;
  /** For the few filters that are configured with other components. */
  readonly nested: {
    analyzer(spec: AnalyzerSpec): Analyzer;
    filter(attributes: Readonly<Record<string, string>>): TokenFilter;
  };
}

/** A row in the table of char filters, tokenizers or token filters. */
export interface Factory<Component> {
  /** Solr's short name, such as `porterStem`. */
  readonly name: string;
  /** The class that a schema names, without its package, such as `PorterStemFilterFactory`. */
  readonly className: string;
  /** The Lucene class that analysis answers show for this stage, without `org.apache.lucene.analysis.`. */
  readonly stage: string;
  /** Every attribute that it takes. Any other is a mistake in the schema. A final `*` stands for any ending. */
  readonly accepts?: readonly string[];
  /** Further attributes that Solr takes. They have no effect here, and bring a notice. */
  readonly ignores?: readonly string[];
  /** Must be quick: whatever is heavy loads when the component first runs. */
  create(context: FactoryContext): Component;
}

/** A filter that rewrites each token's text. */
export function textFilter(rewrite: (text: string) => string): TokenFilter {
  return {
    isWordwise: true,
    apply({ tokens }) {
      for (const token of tokens) token.text = rewrite(token.text);
    },
  };
}

/** A `textFilter` that also applies to wildcard, prefix, fuzzy and range terms. */
export function normalizingFilter(rewrite: (text: string) => string): TokenFilter {
  return { ...textFilter(rewrite), normalize: rewrite };
}

/** A `textFilter` that leaves keywords alone. */
export function stemmingFilter(stem: (text: string) => string): TokenFilter {
  return {
    isWordwise: true,
    apply({ tokens }) {
      for (const token of tokens) if (!token.keyword) token.text = stem(token.text);
    },
  };
}

/** A filter that drops tokens and leaves holes where they were. */
export function keepingFilter(keeps: (token: Token) => boolean, isWordwise: boolean = true): TokenFilter {
  return {
    isWordwise,
    apply(stream) {
      const kept: Token[] = [];
      let skipped = 0;
      for (const token of stream.tokens) {
        if (keeps(token)) {
          token.positionIncrement += skipped;
          skipped = 0;
          kept.push(token);
        } else skipped += token.positionIncrement;
      }
      stream.tokens = kept;
      stream.trailingPositions += skipped;
    },
  };
}

/** A filter that replaces each token with whatever `expand` adds to `output`. */
export function expandingFilter(
  expand: (token: Token, output: Token[]) => void,
  isWordwise: boolean = false,
): TokenFilter {
  return {
    isWordwise,
    apply(stream) {
      const output: Token[] = [];
      for (const token of stream.tokens) expand(token, output);
      stream.tokens = output;
    },
  };
}

/** A filter that changes each token in place. */
export function tokenwiseFilter(change: (token: Token) => void, isWordwise: boolean = false): TokenFilter {
  return { isWordwise, apply: ({ tokens }) => tokens.forEach(change) };
}

import type { TokenStream } from './token.ts';

/** One element of an `<analyzer>`. */
export interface ComponentSpec {
  /** Every attribute as written, `class` or `name` among them. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly file?: string;
  readonly line?: number;
}

export interface AnalyzerSpec {
  /** A whole Lucene analyzer, given in place of a chain. */
  readonly className?: string;
  readonly charFilters: readonly ComponentSpec[];
  readonly tokenizer?: ComponentSpec;
  readonly filters: readonly ComponentSpec[];
}

/** Lets the indexer split a text without making tokens, and analyze each distinct word once. */
export interface WordPath {
  /** Applies the char filters. */
  prepare(text: string): string;
  /** As `Tokenizer.scan`, on prepared text. */
  scan(text: string, spans: Int32Array): number;
  /** The terms at a word's position; none leaves a hole. */
  termsOf(word: string): readonly string[];
}

/** The text after a char filter, or the tokens after a tokenizer or filter. */
export type AnalysisStage =
  { readonly className: string; readonly text: string } | { readonly className: string; readonly stream: TokenStream };

export interface Analyzer {
  analyze(text: string): TokenStream;
  /** The result of every step. Offsets are in the original text. */
  stages(text: string): AnalysisStage[];
  /** Solr's multiterm analysis: only the steps that suit part of a word. */
  normalize(text: string): string;
  /** The chain's steps by factory class, for the few features that must know of one. */
  readonly steps: readonly {
    readonly className: string;
    /** The Lucene class that does the work, with its package. */
    readonly stage: string;
    readonly attributes: Readonly<Record<string, string>>;
  }[];
  /** The same chain without its first token filter of this factory class. */
  without?(className: string): Analyzer;
  readonly wordPath?: WordPath;
}

import type { AnalysisStage, Analyzer, WordPath } from './analyzer.ts';
import type { CharFilter, FilteredText, TokenFilter, Tokenizer } from './components.ts';
import { createToken, streamOf, type TokenStream } from './token.ts';

export interface Step<Component> {
  readonly component: Component;
  readonly className: string;
  /** The full name of the Lucene class that analysis answers show. */
  readonly stage: string;
  readonly attributes: Readonly<Record<string, string>>;
}

function restoreOffsets(stream: TokenStream, filtered: FilteredText): void {
  for (const token of stream.tokens) {
    token.start = filtered.originalOffset(token.start);
    token.end = filtered.originalOffset(token.end);
  }
  stream.endOffset = filtered.originalOffset(stream.endOffset);
}

/** Adds this stage to each token's history, and copies the stream, which later stages change. */
export function snapshot(stream: TokenStream): TokenStream {
  let position = 0;
  for (const token of stream.tokens)
    token.positionHistory = [...(token.positionHistory ?? []), (position += token.positionIncrement)];
  return { ...stream, tokens: stream.tokens.map((token) => ({ ...token })) };
}

/** Char filters, then a tokenizer, then token filters. */
export class Chain implements Analyzer {
  readonly steps: Analyzer['steps'];
  readonly wordPath: WordPath | undefined;

  constructor(
    private readonly charFilters: readonly Step<CharFilter>[],
    private readonly tokenizer: Step<Tokenizer>,
    private readonly filters: readonly Step<TokenFilter>[],
  ) {
    this.steps = [...charFilters, tokenizer, ...filters];
    this.wordPath = this.#findWordPath();
  }

  analyze(text: string): TokenStream {
    return this.#run(text);
  }

  stages(text: string): AnalysisStage[] {
    const stages: AnalysisStage[] = [];
    this.#run(text, stages);
    return stages;
  }

  without(className: string): Analyzer {
    const index = this.filters.findIndex((filter) => filter.className === className);
    return index < 0 ? this : new Chain(this.charFilters, this.tokenizer, this.filters.toSpliced(index, 1));
  }

  normalize(text: string): string {
    let term = text;
    for (const { component } of this.charFilters) if (component.normalizes) term = component.apply(term).text;
    for (const { component } of [this.tokenizer, ...this.filters]) term = component.normalize?.(term) ?? term;
    return term;
  }

  #run(original: string, stages?: AnalysisStage[]): TokenStream {
    let text = original;
    const rewrites: FilteredText[] = [];
    for (const { component, stage } of this.charFilters) {
      rewrites.unshift(component.apply(text));
      text = rewrites[0].text;
      stages?.push({ className: stage, text });
    }
    const stream = this.tokenizer.component.tokenize(text);
    for (const rewrite of rewrites) restoreOffsets(stream, rewrite);
    stages?.push({ className: this.tokenizer.stage, stream: snapshot(stream) });
    for (const { component, stage } of this.filters) {
      // Solr's analysis handlers do not pass a final hole, or the text's end, from one stage to the next.
      if (stages) stream.trailingPositions = stream.endOffset = 0;
      component.apply(stream);
      stages?.push({ className: stage, stream: snapshot(stream) });
    }
    return stream;
  }

  #findWordPath(): WordPath | undefined {
    const tokenizer = this.tokenizer.component;
    const filters = this.filters.map(({ component }) => component);
    if (!tokenizer.scan || !filters.every((filter) => filter.isWordwise)) return undefined;
    return {
      prepare: (text) => this.charFilters.reduce((current, { component }) => component.apply(current).text, text),
      scan: tokenizer.scan.bind(tokenizer),
      termsOf(word) {
        const stream = streamOf([createToken(word, 0, word.length)], word.length);
        for (const filter of filters) filter.apply(stream);
        return stream.tokens.map((token) => token.text);
      },
    };
  }
}

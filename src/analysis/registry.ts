// Every char filter, tokenizer and token filter, by the names that schemas use.
import { lazy } from '../base/package.ts';
import { CHAR_FILTERS } from './char-filters/factories.ts';
import type { CharFilter, Factory, TokenFilter, Tokenizer } from './components.ts';
import { DROPPING_FILTERS } from './filters/dropping.ts';
import { MARKING_FILTERS } from './filters/marking.ts';
import { PAYLOAD_FILTERS } from './filters/payloads.ts';
import { SHINGLE_FILTERS } from './filters/shingles.ts';
import { SPELLING_FILTERS } from './filters/spelling.ts';
import { WHOLE_STREAM_FILTERS } from './filters/whole-stream.ts';
import { WORD_PART_FILTERS } from './filters/word-parts.ts';
import { SYNONYM_FILTERS } from './synonyms/factories.ts';
import { WORD_DELIMITER_FILTERS } from './word-delimiter/factories.ts';
import { LANGUAGE_FACTORIES } from './languages/factories.ts';
import { TOKENIZERS } from './tokenizers/factories.ts';

export class FactoryTable<Component> {
  readonly #byName: () => Map<string, Factory<Component>> = lazy(
    () =>
      new Map(
        this.factories.flatMap((factory) => [
          [factory.name.toLowerCase(), factory],
          [factory.className.toLowerCase(), factory],
        ]),
      ),
  );

  constructor(
    readonly kind: string,
    readonly factories: readonly Factory<Component>[],
  ) {}

  /** By short name in any case, or by class with or without its package. */
  find(name: string): Factory<Component> | undefined {
    return this.#byName().get(
      name
        .slice(name.lastIndexOf('.') + 1)
        .trim()
        .toLowerCase(),
    );
  }
}

export const CHAR_FILTER_TABLE = new FactoryTable<CharFilter>('char filter', [
  ...CHAR_FILTERS,
  ...LANGUAGE_FACTORIES.charFilters,
]);

export const TOKENIZER_TABLE = new FactoryTable<Tokenizer>('tokenizer', [
  ...TOKENIZERS,
  ...LANGUAGE_FACTORIES.tokenizers,
]);

export const FILTER_TABLE = new FactoryTable<TokenFilter>('token filter', [
  ...DROPPING_FILTERS,
  ...MARKING_FILTERS,
  ...PAYLOAD_FILTERS,
  ...SHINGLE_FILTERS,
  ...SPELLING_FILTERS,
  ...WHOLE_STREAM_FILTERS,
  ...WORD_PART_FILTERS,
  ...SYNONYM_FILTERS,
  ...WORD_DELIMITER_FILTERS,
  ...LANGUAGE_FACTORIES.filters,
]);

// Every analysis step that belongs to a language or a script.
import type { CharFilter, Factory, TokenFilter, Tokenizer } from '../components.ts';
import { NORMALIZER_FACTORIES } from './normalizer-factories.ts';
import { STEMMER_FACTORIES } from './stemmer-factories.ts';

export const LANGUAGE_FACTORIES: {
  readonly charFilters: readonly Factory<CharFilter>[];
  readonly tokenizers: readonly Factory<Tokenizer>[];
  readonly filters: readonly Factory<TokenFilter>[];
} = { charFilters: [], tokenizers: [], filters: [...STEMMER_FACTORIES, ...NORMALIZER_FACTORIES] };

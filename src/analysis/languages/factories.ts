// Every analysis step that belongs to a language or a script.
import type { CharFilter, Factory, TokenFilter, Tokenizer } from '../components.ts';
import { PHONETIC_FACTORIES } from '../phonetic/factories.ts';
import { JAPANESE_CHAR_FILTER, JAPANESE_FILTERS, JAPANESE_TOKENIZER } from './japanese/factories.ts';
import { NORMALIZER_FACTORIES } from './normalizer-factories.ts';
import { SCRIPT_CHAR_FILTERS, SCRIPT_FILTERS, SCRIPT_TOKENIZERS } from './script-factories.ts';
import { STEMMER_FACTORIES } from './stemmer-factories.ts';

export const LANGUAGE_FACTORIES: {
  readonly charFilters: readonly Factory<CharFilter>[];
  readonly tokenizers: readonly Factory<Tokenizer>[];
  readonly filters: readonly Factory<TokenFilter>[];
} = {
  charFilters: [...SCRIPT_CHAR_FILTERS, JAPANESE_CHAR_FILTER],
  tokenizers: [...SCRIPT_TOKENIZERS, JAPANESE_TOKENIZER],
  filters: [
    ...STEMMER_FACTORIES,
    ...NORMALIZER_FACTORIES,
    ...SCRIPT_FILTERS,
    ...JAPANESE_FILTERS,
    ...PHONETIC_FACTORIES,
  ],
};

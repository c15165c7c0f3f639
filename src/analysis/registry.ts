// Every char filter, tokenizer and token filter, by the names that schemas use.
import { lazy } from '../base/package.ts';
import type { CharFilter, Factory, TokenFilter, Tokenizer } from './components.ts';
import { BASIC_FILTERS } from './filters/basic.ts';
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

export const CHAR_FILTER_TABLE = new FactoryTable<CharFilter>('char filter', [...LANGUAGE_FACTORIES.charFilters]);

export const TOKENIZER_TABLE = new FactoryTable<Tokenizer>('tokenizer', [
  ...TOKENIZERS,
  ...LANGUAGE_FACTORIES.tokenizers,
]);

export const FILTER_TABLE = new FactoryTable<TokenFilter>('token filter', [
  ...BASIC_FILTERS,
  ...LANGUAGE_FACTORIES.filters,
]);

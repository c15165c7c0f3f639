import type { TermCursor } from '../../index/term-cursor.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Deadline } from '../deadline.ts';
import { Automaton } from '../patterns/automaton.ts';
import { Expressions } from '../patterns/expression.ts';
import { cacheKeyOf } from '../query.ts';
import { MultiTermQuery } from './multi-term-query.ts';

/** What ReversedWildcardFilter puts in front of the terms that it reverses. */
const REVERSED_MARK = '\u0001';

function isWildcard(symbol: string): boolean {
  return symbol === '*' || symbol === '?';
}

function compile(symbols: readonly string[], skipsReversed: boolean): Automaton {
  const make = new Expressions();
  const pattern = make.sequence(
    symbols.map((symbol) => {
      if (isWildcard(symbol)) return symbol === '*' ? make.anything : make.anyCharacter;
      return make.literal(symbol.length > 1 && symbol.startsWith('\\') ? symbol.slice(1) : symbol);
    }),
  );
  if (!skipsReversed) return new Automaton(make, pattern);
  return new Automaton(
    make,
    make.and([pattern, make.not(make.sequence([make.literal(REVERSED_MARK), make.anything]))]),
  );
}

/** `*` stands for any text and `?` for one character; a backslash escapes. */
export class WildcardQuery extends MultiTermQuery {
  readonly #forward: Automaton;
  /** The same as `#forward`, unless reversed terms narrow the search better. */
  readonly #indexed: Automaton;

  constructor(
    field: SchemaField,
    readonly pattern: string,
  ) {
    super(field);
    const symbols = pattern.match(/\\?[^]/gu) ?? [];
    const reverser = field.type.indexAnalyzer.steps.find(
      ({ className }) => className === 'ReversedWildcardFilterFactory',
    );
    const reversed = symbols.toReversed();
    const endsBetter = reversed.findIndex(isWildcard) > symbols.findIndex(isWildcard);
    const usesReversed = reverser && (endsBetter || reverser.attributes.withOriginal === 'false');
    this.#forward = compile(symbols, reverser !== undefined);
    this.#indexed = usesReversed ? compile([REVERSED_MARK, ...reversed], false) : this.#forward;
  }

  matches(term: string): boolean {
    return this.#forward.matches(term);
  }

  forEachTerm(cursor: TermCursor, visit: () => void, deadline: Deadline): void {
    this.#indexed.forEachTerm(cursor, visit, deadline);
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['wildcard', this.field.name, this.pattern]);
  }

  toString(): string {
    return `${this.field.name}:${this.pattern}`;
  }
}

import type { TermCursor } from '../../index/term-cursor.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Deadline } from '../deadline.ts';
import type { Automaton } from '../patterns/automaton.ts';
import { compileRegexp } from '../patterns/regexp-syntax.ts';
import { cacheKeyOf } from '../query.ts';
import { MultiTermQuery } from './multi-term-query.ts';

/** Matches the terms that a regular expression in Lucene's syntax matches as a whole. */
export class RegexpQuery extends MultiTermQuery {
  readonly #automaton: Automaton;

  constructor(
    field: SchemaField,
    readonly pattern: string,
  ) {
    super(field);
    this.#automaton = compileRegexp(pattern);
  }

  matches(term: string): boolean {
    return this.#automaton.matches(term);
  }

  forEachTerm(cursor: TermCursor, visit: () => void, deadline: Deadline): void {
    this.#automaton.forEachTerm(cursor, visit, deadline);
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['regexp', this.field.name, this.pattern]);
  }

  toString(): string {
    return `${this.field.name}:/${this.pattern}/`;
  }
}

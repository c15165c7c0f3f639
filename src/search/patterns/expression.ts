// Regular expressions as values, and their derivatives. Unlike a backtracking matcher or RE2, derivatives also cover
// the intersection and complement that Lucene's syntax has.
import { badRequest } from '../../base/errors.ts';

export const MAX_CODE_POINT = 0x10ffff;
/** The work that one pattern may cause, counted in operands of the expressions that are made. */
const MAX_WORK = 500_000;

type Shape =
  | { readonly kind: 'empty' }
  | { readonly kind: 'range'; readonly low: number; readonly high: number }
  | { readonly kind: 'sequence'; readonly head: Expression; readonly tail: Expression }
  | { readonly kind: 'or' | 'and'; readonly parts: readonly Expression[] }
  | { readonly kind: 'not'; readonly inner: Expression }
  | { readonly kind: 'repeat'; readonly inner: Expression; readonly min: number; readonly max: number };

/** Equal expressions from one factory are the same object. */
export type Expression = Shape & { readonly id: number; readonly acceptsEmpty: boolean };

export class Expressions {
  readonly #known = new Map<string, Expression>();
  #work = 0;
  /** The code points at which some range starts or ends. */
  readonly boundaries = new Set<number>([0]);

  /** Matches the empty text. */
  readonly empty: Expression = this.#intern('empty', true, { kind: 'empty' });
  readonly nothing: Expression = this.#intern('or', false, { kind: 'or', parts: [] });
  readonly anyCharacter: Expression = this.range(0, MAX_CODE_POINT);
  readonly anything: Expression = this.repeat(this.anyCharacter, 0, Infinity);

  #intern(key: string, acceptsEmpty: boolean, shape: Shape): Expression {
    this.#work += 'parts' in shape ? shape.parts.length : 1;
    if (this.#work > MAX_WORK)
      throw badRequest(`The pattern is too complex: it needs more than ${MAX_WORK} steps to compile.`);
    let expression = this.#known.get(key);
    if (!expression) this.#known.set(key, (expression = { ...shape, id: this.#known.size, acceptsEmpty }));
    return expression;
  }

  range(low: number, high: number): Expression {
    this.boundaries.add(low).add(high + 1);
    return this.#intern(`${low}-${high}`, false, { kind: 'range', low, high });
  }

  literal(text: string): Expression {
    return this.sequence(Array.from(text, (char) => this.range(codePointOf(char), codePointOf(char))));
  }

  sequence(parts: readonly Expression[]): Expression {
    return parts.reduceRight((tail, head) => this.#then(head, tail), this.empty);
  }

  #then(head: Expression, tail: Expression): Expression {
    if (head === this.nothing || tail === this.empty) return head;
    if (tail === this.nothing || head === this.empty) return tail;
    return this.#intern(`${head.id},${tail.id}`, head.acceptsEmpty && tail.acceptsEmpty, {
      kind: 'sequence',
      head,
      tail,
    });
  }

  or(parts: readonly Expression[]): Expression {
    return this.#combine('or', parts, this.nothing, this.anything);
  }

  and(parts: readonly Expression[]): Expression {
    return this.#combine('and', parts, this.anything, this.nothing);
  }

  #combine(kind: 'or' | 'and', given: readonly Expression[], neutral: Expression, decisive: Expression): Expression {
    const distinct = new Set(given.flatMap((part) => (part.kind === kind ? part.parts : [part])));
    if (distinct.has(decisive)) return decisive;
    distinct.delete(neutral);
    const parts = [...distinct].sort((a, b) => a.id - b.id);
    if (parts.length < 2) return parts[0] ?? neutral;
    const acceptsEmpty = parts[kind === 'or' ? 'some' : 'every']((part) => part.acceptsEmpty);
    return this.#intern(kind + parts.map(({ id }) => id).join(), acceptsEmpty, { kind, parts });
  }

  not(inner: Expression): Expression {
    if (inner === this.nothing) return this.anything;
    if (inner === this.anything) return this.nothing;
    return inner.kind === 'not'
      ? inner.inner
      : this.#intern(`~${inner.id}`, !inner.acceptsEmpty, { kind: 'not', inner });
  }

  repeat(inner: Expression, min: number, max: number): Expression {
    if (max === 0) return this.empty;
    return this.#intern(`${inner.id}{${min},${max}`, min === 0 || inner.acceptsEmpty, {
      kind: 'repeat',
      inner,
      min,
      max,
    });
  }

  /** What must follow `codePoint` for the whole to match `expression`. */
  derive(expression: Expression, codePoint: number): Expression {
    switch (expression.kind) {
      case 'empty':
        return this.nothing;
      case 'range':
        return codePoint >= expression.low && codePoint <= expression.high ? this.empty : this.nothing;
      case 'sequence': {
        const ways: Expression[] = [];
        let rest: Expression = expression;
        for (; rest.kind === 'sequence'; rest = rest.tail) {
          ways.push(this.#then(this.derive(rest.head, codePoint), rest.tail));
          if (!rest.head.acceptsEmpty) return this.or(ways);
        }
        return this.or([...ways, this.derive(rest, codePoint)]);
      }
      case 'or':
      case 'and':
        return this[expression.kind](expression.parts.map((part) => this.derive(part, codePoint)));
      case 'not':
        return this.not(this.derive(expression.inner, codePoint));
      case 'repeat': {
        const { inner, min, max } = expression;
        return this.#then(this.derive(inner, codePoint), this.repeat(inner, Math.max(0, min - 1), max - 1));
      }
    }
  }
}

export function codePointOf(char: string): number {
  return char.codePointAt(0) ?? 0;
}

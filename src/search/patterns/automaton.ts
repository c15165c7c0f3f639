import { rankedUnit } from '../../base/term-order.ts';
import { floorIndex } from '../../index/int-list.ts';
import type { TermCursor } from '../../index/term-cursor.ts';
import type { Deadline } from '../deadline.ts';
import { codePointOf, type Expression, type Expressions, MAX_CODE_POINT } from './expression.ts';

const DEAD = 0;
const START = 1;
const UNKNOWN = -1;
const ASCII = 128;
const TERMS_BETWEEN_CHECKS = 4096;

/** A deterministic automaton whose states are made as terms reach them. Matching is linear in a term's length. */
export class Automaton {
  /** The first code point of each class of characters that the pattern cannot tell apart. */
  readonly #classStarts: number[];
  readonly #asciiClasses = new Uint8Array(ASCII);
  readonly #states: Expression[] = [];
  readonly #stateNumbers = new Map<Expression, number>();
  /** By state, and within it by class. */
  readonly #transitions: Int32Array[] = [];

  constructor(
    private readonly expressions: Expressions,
    pattern: Expression,
  ) {
    this.#classStarts = [...expressions.boundaries].filter((start) => start <= MAX_CODE_POINT).sort((a, b) => a - b);
    this.#classStarts.forEach((start, index) => start < ASCII && this.#asciiClasses.fill(index, start));
    this.#stateNumbers.set(expressions.nothing, this.#addState(expressions.nothing));
    this.#addState(pattern);
  }

  matches(text: string): boolean {
    let state = START;
    for (const char of text) state = this.#step(state, this.#classOf(codePointOf(char)));
    return this.#states[state].acceptsEmpty;
  }

  /** Visits the matching terms, and seeks past those whose first characters rule a match out. */
  forEachTerm(cursor: TermCursor, visit: () => void, deadline: Deadline): void {
    for (let has = cursor.next(), seen = 1; has; seen++) {
      if (seen % TERMS_BETWEEN_CHECKS === 0) deadline.check();
      const target = this.#examine(cursor, visit);
      has = target === undefined ? cursor.next() : cursor.seekCeiling(target);
    }
  }

  /** Visits the cursor's term if it matches. Returns where to seek, when that can be further than the next term. */
  #examine(cursor: TermCursor, visit: () => void): string | undefined {
    const { ranks, length } = cursor.key;
    let state = START;
    for (let at = 0; at < length;) {
      const unit = rankedUnit(ranks[at]);
      const isPair = (unit & 0xfc00) === 0xd800 && at + 1 < length;
      const codePoint = isPair ? 0x10000 + ((unit & 0x3ff) << 10) + (ranks[at + 1] & 0x3ff) : unit;
      const characterClass = this.#classOf(codePoint);
      const next = this.#step(state, characterClass);
      if (next === DEAD) {
        const live = this.#nextLiveCodePoint(state, characterClass);
        return live > codePoint && codePoint < 0xd800
          ? cursor.term().slice(0, at) + String.fromCodePoint(live)
          : undefined;
      }
      state = next;
      at += isPair ? 2 : 1;
    }
    if (this.#states[state].acceptsEmpty) visit();
    return undefined;
  }

  #nextLiveCodePoint(state: number, after: number): number {
    for (let characterClass = after + 1; characterClass < this.#classStarts.length; characterClass++) {
      if (this.#step(state, characterClass) === DEAD) continue;
      const start = this.#classStarts[characterClass];
      return start >= 0xd800 && start < 0xe000 ? 0xe000 : start;
    }
    return MAX_CODE_POINT;
  }

  #classOf(codePoint: number): number {
    return codePoint < ASCII ? this.#asciiClasses[codePoint] : floorIndex(this.#classStarts, codePoint);
  }

  #step(state: number, characterClass: number): number {
    const known = this.#transitions[state][characterClass];
    if (known !== UNKNOWN) return known;
    const rest = this.expressions.derive(this.#states[state], this.#classStarts[characterClass]);
    const next = this.#stateNumbers.get(rest) ?? this.#addState(rest);
    this.#stateNumbers.set(rest, next);
    return (this.#transitions[state][characterClass] = next);
  }

  #addState(expression: Expression): number {
    this.#transitions.push(new Int32Array(this.#classStarts.length).fill(UNKNOWN));
    return this.#states.push(expression) - 1;
  }
}

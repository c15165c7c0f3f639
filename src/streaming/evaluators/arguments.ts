import { badRequest, type SolrError } from '../../base/errors.ts';
import { type Params, parseDecimal } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { Double, numberOf, type Value } from '../../base/values.ts';
import type { Tuple } from '../model.ts';
import type { Call } from '../syntax.ts';

/** Evaluators run in the thread that serves HTTP, so their size and work are bounded. */
const LONGEST_ARRAY = 1_000_000;
const MOST_STEPS = 20_000_000;

export type EvaluatorFunction = (args: Arguments) => Value;

export type EvaluatorTable = Readonly<Record<string, EvaluatorFunction>>;

export const doubles = (numbers: readonly number[]): Value[] => numbers.map((number) => new Double(number));

export const figures = (named: Readonly<Record<string, number>>): Tuple =>
  new Map(Object.entries(named).map(([name, number]) => [name, new Double(number)]));

/** Numbers that pass through an evaluator come out as doubles. */
export function asDoubles(value: Value): Value {
  if (Array.isArray(value)) return value.map(asDoubles);
  const number = numberOf(value);
  return number === undefined ? value : new Double(number);
}

/** The arguments of one call for one tuple. Each is computed when it is first asked for. */
export class Arguments {
  readonly #values: Value[] = [];

  constructor(
    readonly call: Call,
    /** The named operands. */
    readonly options: Params,
    /** How many tuples this call has seen before. */
    readonly turn: number,
    private readonly compute: (index: number) => Value,
  ) {}

  get count(): number {
    return this.call.positional.length;
  }

  error(problem: string): SolrError {
    return badRequest(`Invalid expression ${this.call.text} - ${this.call.name}() ${problem}`);
  }

  /** An argument as it was written, where it names something and is not computed. */
  name(index: number): string {
    this.#check(index);
    return this.call.positional[index].text;
  }

  value(index: number): Value {
    this.#check(index);
    return (this.#values[index] ??= this.compute(index));
  }

  all(atLeast: number = 0): Value[] {
    return Array.from({ length: Math.max(this.count, atLeast) }, (_, i) => this.value(i));
  }

  toNumber(value: Value): number {
    const number = typeof value === 'string' ? parseDecimal(value) : numberOf(value);
    if (number === undefined) throw this.error(`needs a number, but got ${textOf(value)}.`);
    return number;
  }

  toList(value: Value): Value[] {
    if (!Array.isArray(value)) throw this.error(`needs an array, but got ${textOf(value)}.`);
    return value;
  }

  number(index: number, fallback?: number): number {
    return index >= this.count && fallback !== undefined ? fallback : this.toNumber(this.value(index));
  }

  /** A length, or a place in an array. */
  size(index: number, fallback?: number): number {
    return this.checkLength(Math.trunc(this.number(index, fallback)));
  }

  boolean(index: number): boolean {
    const value = this.value(index);
    if (typeof value !== 'boolean') throw this.error(`needs true or false, but got ${textOf(value)}.`);
    return value;
  }

  list(index: number): Value[] {
    return this.toList(this.value(index));
  }

  numbers(index: number): number[] {
    return this.list(index).map((value) => this.toNumber(value));
  }

  /** The first two arguments, which must be equally long arrays. */
  pair(): [number[], number[]] {
    const [a, b] = [this.numbers(0), this.numbers(1)];
    if (a.length !== b.length) throw this.error(`needs arrays of one length, but got ${a.length} and ${b.length}.`);
    return [a, b];
  }

  matrix(index: number): number[][] {
    const rows = this.list(index).map((row) => this.toList(row).map((value) => this.toNumber(value)));
    if (rows.some((row) => row.length !== rows[0].length)) throw this.error('needs rows of one length.');
    return rows;
  }

  checkCount(count: number): void {
    if (this.count !== count) throw this.error(`takes ${count} arguments, but has ${this.count}.`);
  }

  checkLength(length: number): number {
    if (!(length >= 0 && length <= LONGEST_ARRAY))
      throw this.error(`needs a size from 0 to ${LONGEST_ARRAY}, not ${length}.`);
    return length;
  }

  checkWork(steps: number): void {
    if (steps > MOST_STEPS) throw this.error(`would take more than ${MOST_STEPS} steps. Give it smaller arrays.`);
  }

  #check(index: number): void {
    if (index >= this.count) throw this.error(`needs at least ${index + 1} argument${index === 0 ? '' : 's'}.`);
  }
}

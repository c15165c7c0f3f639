import { badRequest } from '../base/errors.ts';
import { textOf } from '../base/value-text.ts';
import { asList, numberOf, type Value } from '../base/values.ts';
import type { Order, Tuple } from './model.ts';

/** The most tuples that a function may hold at once. */
const MOST_TUPLES_HELD = 2_000_000;

export const isTuple = (value: Value | undefined): value is Tuple => value instanceof Map;

export const tupleOf = (fields: Readonly<Record<string, Value>>): Tuple => new Map(Object.entries(fields));

export const merged = (left: Tuple, right: Tuple): Tuple => new Map([...left, ...right]);

/** What lies at a path of keys within an answer, or null. */
export function dig(value: Value, ...path: string[]): Value {
  return path.reduce<Value>((inner, key) => (isTuple(inner) ? (inner.get(key) ?? null) : null), value);
}

export const tuplesAt = (value: Value, ...path: string[]): Tuple[] => asList(dig(value, ...path)).filter(isTuple);

export function checkHeld(count: number): void {
  if (count <= MOST_TUPLES_HELD) return;
  throw badRequest(`An expression cannot hold more than ${MOST_TUPLES_HELD} tuples. Let /export sort them instead.`);
}

export async function gather(tuples: AsyncIterable<Tuple>): Promise<Tuple[]> {
  const all: Tuple[] = [];
  for await (const tuple of tuples) checkHeld(all.push(tuple));
  return all;
}

export async function* inBatches(
  tuples: AsyncIterable<Tuple> | Iterable<Tuple>,
  size: number,
): AsyncGenerator<Tuple[]> {
  let batch: Tuple[] = [];
  for await (const tuple of tuples) {
    checkHeld(batch.push(tuple));
    if (batch.length < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** A missing value comes first. Numbers compare with numbers, and other values with those of their own kind. */
export function compareValues(a: Value = null, b: Value = null): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  const left = typeof a === 'object' ? numberOf(a) : a;
  const right = typeof b === 'object' ? numberOf(b) : b;
  const kindOf = (value: unknown): string => (typeof value === 'bigint' ? 'number' : typeof value);
  if (left === undefined || right === undefined || kindOf(left) !== kindOf(right)) {
    throw badRequest(`Cannot compare ${textOf(a)} with ${textOf(b)}: they are of differing types.`);
  }
  return left < right ? -1 : left > right ? 1 : 0;
}

/** `rightFields` name the fields of the second tuple, where they are not those of the order. */
export function comparator(order: Order, rightFields?: readonly string[]): (a: Tuple, b: Tuple) => number {
  return (a, b) => {
    for (let i = 0; i < order.length; i++) {
      const { field, descending } = order[i];
      const result = compareValues(a.get(field), b.get(rightFields?.[i] ?? field));
      if (result !== 0) return descending ? -result : result;
    }
    return 0;
  };
}

/** Equal for two tuples whose values of these fields read the same. */
export function keyOf(tuple: Tuple, fields: readonly string[]): string {
  return JSON.stringify(
    fields.map((field) => tuple.get(field) ?? null).map((value) => value === null || textOf(value)),
  );
}

/** Gathers neighbours that agree in `fields`. */
export async function* runsOf(tuples: AsyncIterable<Tuple>, fields: readonly string[]): AsyncGenerator<Tuple[]> {
  let run: Tuple[] = [];
  for await (const tuple of tuples) {
    if (run.length > 0 && !agree(run[0], tuple, fields)) {
      yield run;
      run = [];
    }
    checkHeld(run.push(tuple));
  }
  if (run.length > 0) yield run;
}

export function agree(a: Tuple, b: Tuple, fields: readonly string[]): boolean {
  return fields.every((field) => compareValues(a.get(field), b.get(field)) === 0);
}

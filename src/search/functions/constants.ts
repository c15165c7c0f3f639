import { textOf } from '../../base/value-text.ts';
import { Double, longValue, numberOf, type Value } from '../../base/values.ts';
import type { Searcher } from '../searcher.ts';
import { type LeafValues, noNumbers, type ValueSource, type ValueType } from './value-source.ts';

function sameForAll(number: number): LeafValues {
  return { numbers: ({ size }, out) => void out.fill(number, 0, size), bounds: [number, number] };
}

export function constant(type: ValueType, value: Value): ValueSource {
  const values = { ...sameForAll(numberOf(value) ?? Number(value)), value: () => value };
  return { type, parts: [`const(${textOf(value)})`], constant: value, bind: () => () => values };
}

export function longConstant(value: number | bigint): ValueSource {
  return constant('long', longValue(value));
}

export function doubleConstant(value: number): ValueSource {
  return constant('double', new Double(value));
}

export function literal(text: string): ValueSource {
  const description = `literal(${text})`;
  const values: LeafValues = { numbers: noNumbers(description), value: () => text };
  return { type: 'string', parts: [description], constant: text, bind: () => () => values };
}

/** A figure of the whole index. */
export function statistic(type: ValueType, description: string, compute: (searcher: Searcher) => number): ValueSource {
  return {
    type,
    parts: [description],
    isGlobal: true,
    bind(searcher) {
      const values = sameForAll(compute(searcher));
      return () => values;
    },
  };
}

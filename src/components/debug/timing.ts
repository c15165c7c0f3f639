import { Double, type Value, type ValueObject } from '../../base/values.ts';
import type { Component } from '../component.ts';

type Stage = 'prepare' | 'process';

const timeOf = (milliseconds: number): Value => new Double(Math.round(milliseconds * 100) / 100);

/** Adds up the time that each component of a handler takes. Only requests that ask for timing have one. */
export class Stopwatch {
  readonly #times: Record<Stage, Map<string, number>>;

  constructor(names: readonly string[]) {
    const zeros = (): Map<string, number> => new Map(names.map((name) => [name, 0]));
    this.#times = { prepare: zeros(), process: zeros() };
  }

  measure<T>(stage: Stage, name: string, work: () => T): T {
    const start = performance.now();
    const result = work();
    const times = this.#times[stage];
    times.set(name, (times.get(name) ?? 0) + performance.now() - start);
    return result;
  }

  /** The same component, with its steps measured. */
  timed(name: string, component: Component): Component {
    const measured = <Args extends unknown[], Result>(stage: Stage, step?: (...args: Args) => Result): typeof step =>
      step && ((...args) => this.measure(stage, name, () => step.apply(component, args)));
    return {
      ...component,
      rewrite: measured('prepare', component.rewrite),
      rank: measured('process', component.rank),
      respond: measured('process', component.respond),
    };
  }

  report(): ValueObject {
    const total = (stage: Stage): number => [...this.#times[stage].values()].reduce((sum, time) => sum + time, 0);
    const describe = (stage: Stage): Value =>
      new Map<string, Value>([
        ['time', timeOf(total(stage))],
        ...[...this.#times[stage]].map(([name, time]): [string, Value] => [name, { time: timeOf(time) }]),
      ]);
    return {
      time: timeOf(total('prepare') + total('process')),
      prepare: describe('prepare'),
      process: describe('process'),
    };
  }
}

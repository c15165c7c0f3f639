import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { badRequest } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { textOf } from '../base/value-text.ts';
import type { Value } from '../base/values.ts';
import { parseCSV, parseTSV } from './decorators/delimited.ts';
import { cartesianProduct, fetch, having, select } from './decorators/fields.ts';
import { hashRollup, reduce, rollup, unique } from './decorators/groups.ts';
import { JOINS } from './decorators/joins.ts';
import { discard, list, merge, parallel, priority, sort, top } from './decorators/ordering.ts';
import { commit, remove, update } from './decorators/updates.ts';
import { isEvaluator } from './evaluators/compile.ts';
import type { Scope, StreamHost, Tuple, TupleStream } from './model.ts';
import { Operands, type StreamFunction } from './operands.ts';
import { facet, facet2D, stats, timeseries } from './sources/facets.ts';
import { cell, computed, echo, evaluated, get, input, letVariables, tuple, zplot } from './sources/literals.ts';
import { nodes } from './sources/nodes.ts';
import { exportAll, random, search, topic } from './sources/search.ts';
import { knnSearch, significantTerms } from './sources/text.ts';
import { type Call, type Operand, parseExpression } from './syntax.ts';
import { dig, gather } from './tuples.ts';

const TUPLES_PER_TURN = 2000;
/** Bounds expressions that `eval` makes of each other. */
const MOST_STREAMS = 10_000;

const refused =
  (reason: string): StreamFunction =>
  (operands) => {
    throw operands.error(reason);
  };

/** Runs the expression in the `expr_s` of its input's first tuple. */
const evalExpression: StreamFunction = (operands) => {
  const source = operands.stream();
  return {
    async *read() {
      const text = dig((await gather(source.read())).at(0) ?? null, 'expr_s');
      if (text === null) throw operands.error('needs a tuple with the field expr_s.');
      await setImmediate();
      operands.scope.host.checkWanted?.();
      yield* operands.scope.stream(parseExpression(textOf(text))).read();
    },
  };
};

/** Every source and decorator, by Solr's name. */
const STREAMS: ReadonlyMap<string, StreamFunction> = new Map(
  Object.entries<StreamFunction>({
    ...{ search, export: exportAll, shuffle: exportAll, random, topic, nodes, gatherNodes: nodes, input },
    ...{ facet, facet2D, stats, timeseries, knnSearch, significantTerms },
    ...{ echo, tuple, cell, let: letVariables, get, zplot, eval: evalExpression },
    ...{ select, having, cartesianProduct, fetch, unique, reduce, rollup, hashRollup },
    ...{ sort, top, merge, list, plist: list, priority, parallel, null: discard },
    ...{ parseCSV, parseTSV },
    ...JOINS,
    ...{ update, delete: remove, commit },
    calc: () => computed(() => [new Map()]),
    noop: () => computed(() => []),
    daemon: refused('must be the outermost function.'),
    jdbc: refused('is refused: expressions reach only the cores of this server.'),
    cat: refused("is refused: expressions cannot read the server's files."),
  }),
);

class Run implements Scope {
  readonly variables = new Map<string, Value>();
  readonly completions: (() => Promise<void>)[] = [];
  #tuples = 0;
  #streams = 0;

  constructor(readonly host: StreamHost) {}

  pause(): Promise<void> | undefined {
    this.host.checkWanted?.();
    return ++this.#tuples % TUPLES_PER_TURN === 0 ? setImmediate() : undefined;
  }

  isStream(operand: Operand): boolean {
    return operand.kind === 'call' && STREAMS.has(operand.name);
  }

  stream(operand: Operand): TupleStream {
    if (operand.kind === 'word') throw badRequest(`'${operand.text}' stands where a stream is needed.`);
    if (++this.#streams > MOST_STREAMS) throw badRequest(`The expression has more than ${MOST_STREAMS} streams.`);
    const { name, text } = operand;
    const create = STREAMS.get(name);
    if (create) return create(new Operands(operand, this));
    throw badRequest(`Invalid expression ${text} - function '${name}' is unknown.${didYouMean(name, STREAMS.keys())}`);
  }
}

/** The tree of an expression's streams, for `explain=true`. */
export function explainExpression({ name, text, positional, named }: Call): Value {
  const children = [...positional, ...named.map(([, operand]) => operand)].flatMap((operand) =>
    operand.kind === 'call' && STREAMS.has(operand.name) ? [explainExpression(operand)] : [],
  );
  return {
    expressionNodeId: randomUUID(),
    expressionType: children.length > 0 ? 'stream-decorator' : 'stream-source',
    functionName: name,
    expression: text,
    children: children.length > 0 ? children : undefined,
  };
}

/** Checks the whole expression at once. Its work starts when the first tuple is asked for. */
export function runExpression(call: Call, host: StreamHost): AsyncIterable<Tuple> {
  const run = new Run(host);
  const stream = isEvaluator(call) ? evaluated(call, run) : run.stream(call);
  return (async function* () {
    yield* stream.read();
    for (const complete of run.completions) await complete();
  })();
}

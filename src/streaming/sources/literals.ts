// Streams that come from the expression itself, and the variables of `let`.
import { badRequest } from '../../base/errors.ts';
import { asList, type Value } from '../../base/values.ts';
import { compileEvaluator, constantOf } from '../evaluators/compile.ts';
import { isMetric } from '../metrics.ts';
import type { Scope, Tuple, TupleStream } from '../model.ts';
import { commaList, type StreamFunction } from '../operands.ts';
import type { Call } from '../syntax.ts';
import { gather, isTuple, tupleOf } from '../tuples.ts';

/** A stream of the tuples that `compute` gives once it is read. */
export function computed(compute: () => Promise<Iterable<Tuple>> | Iterable<Tuple>): TupleStream {
  return {
    async *read() {
      yield* await compute();
    },
  };
}

/** A stream's tuples, or an evaluator's value. */
function valueOf(call: Call, scope: Scope): () => Promise<Value> | Value {
  if (scope.isStream(call)) {
    const stream = scope.stream(call);
    return () => gather(stream.read());
  }
  if (isMetric(call))
    throw badRequest(`${call.text} is a metric, for rollup() or stats(). For an array, use describe().`);
  const evaluate = compileEvaluator(call, scope);
  return () => evaluate(new Map());
}

/** A tuple that holds nothing but other tuples gives way to them. */
function unnested(tuple: Tuple): Tuple[] {
  const inner = tuple.size === 1 ? asList([...tuple.values()][0]) : [];
  return inner.length > 0 && inner.every(isTuple) ? [...inner] : [tuple];
}

/** An evaluator in the place of a stream. */
export function evaluated(call: Call, scope: Scope): TupleStream {
  const compute = valueOf(call, scope);
  return computed(async () => unnested(tupleOf({ 'return-value': await compute() })));
}

export const echo: StreamFunction = (operands) => {
  const text = operands.word('a text');
  return computed(() => [tupleOf({ echo: text })]);
};

export const tuple: StreamFunction = ({ call, scope }) => {
  const fields = call.named.map(([name, operand]) => ({
    name,
    compute:
      operand.kind === 'call' ? valueOf(operand, scope) : () => scope.variables.get(operand.text) ?? operand.text,
  }));
  return computed(async () => {
    const result: Tuple = new Map();
    for (const { name, compute } of fields) result.set(name, await compute());
    return unnested(result);
  });
};

export const cell: StreamFunction = (operands) => {
  const [name, input] = [operands.word('a name'), operands.stream()];
  return computed(async () => [new Map([[name, await gather(input.read())]])]);
};

export const letVariables: StreamFunction = (operands) => {
  const { call, scope, params } = operands;
  const variables = call.named
    .filter(([name]) => name !== 'echo')
    .map(([name, operand]) => ({
      name,
      compute: operand.kind === 'call' ? valueOf(operand, scope) : () => constantOf(operand),
    }));
  const body = call.positional.at(0);
  if (call.positional.length > 1 || body?.kind === 'word') throw operands.error('takes variables, and one stream.');
  const result = body && (scope.isStream(body) ? scope.stream(body) : evaluated(body, scope));
  const names = variables.map(({ name }) => name);
  const echoed = params.get('echo', 'false');
  const shown = echoed === 'true' ? names : echoed === 'false' ? names.slice(-1) : commaList(echoed);
  return {
    async *read() {
      for (const { name, compute } of variables) scope.variables.set(name, await compute());
      yield* result?.read() ?? unnested(new Map(shown.map((name) => [name, scope.variables.get(name) ?? null])));
    },
  };
};

export const get: StreamFunction = (operands) => {
  const name = operands.word('the name of a variable');
  return computed(() => {
    const value = operands.scope.variables.get(name);
    if (value === undefined) throw operands.error(`names ${name}, which no let() has set.`);
    return asList(value).filter(isTuple);
  });
};

/** Lays arrays side by side, one tuple for each place. */
export const zplot: StreamFunction = ({ call, scope }) => {
  const columns = call.named.map(([name, operand]) => ({ name, evaluate: compileEvaluator(operand, scope) }));
  return computed(() => {
    const rows: Tuple[] = [];
    for (const { name, evaluate } of columns) {
      for (const [i, value] of asList(evaluate(new Map())).entries()) {
        if (name === 'table' && isTuple(value)) rows[i] = new Map(value);
        else (rows[i] ??= new Map()).set(name, value);
      }
    }
    return rows;
  });
};

export const input: StreamFunction = (operands) => {
  const { host } = operands.scope;
  const stream = host.input;
  if (!stream) throw operands.error('works only in the expr of /export.');
  return {
    order: stream.order,
    async *read() {
      for await (const tuple of stream.read()) {
        host.checkWanted?.();
        yield tuple;
      }
    },
  };
};

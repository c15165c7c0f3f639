// Decorators that work on one tuple at a time.
import { matchesGlob } from '../../base/glob.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, type Value } from '../../base/values.ts';
import { compileEvaluator, constantOf } from '../evaluators/compile.ts';
import { isMetric } from '../metrics.ts';
import type { Tuple } from '../model.ts';
import type { Operands, StreamFunction } from '../operands.ts';
import { anyOf, searchDocuments } from '../sources/search.ts';
import { type Call, splitAlias } from '../syntax.ts';
import { checkHeld, comparator, inBatches, keyOf, merged } from '../tuples.ts';

const FETCH_BATCH = 50;
/** Stays below the usual limit on a query's clauses. */
const LARGEST_FETCH_BATCH = 1000;

/** `replace(field, old, withValue=new)`, or `withField=other`. */
function replacement({ positional, named }: Call, operands: Operands): (tuple: Tuple) => void {
  const [how, source] = named.at(0) ?? [];
  if (positional.length !== 2 || !source || (how !== 'withValue' && how !== 'withField')) {
    throw operands.error('needs replace(field, value, withValue=…) or replace(field, value, withField=…).');
  }
  const [field, old] = [positional[0].text, constantOf(positional[1])];
  return (tuple) => {
    const value = tuple.get(field) ?? null;
    if (typeof value !== typeof old && (typeof value === 'string' || typeof old === 'string')) return;
    if (textOf(value) !== textOf(old)) return;
    const next = how === 'withValue' ? constantOf(source) : (tuple.get(source.text) ?? null);
    if (next === null) tuple.delete(field);
    else tuple.set(field, next);
  };
}

export const select: StreamFunction = (operands) => {
  const input = operands.stream();
  const copies: { field: string; name: string }[] = [];
  const globs: string[] = [];
  const replacements: ((tuple: Tuple) => void)[] = [];
  const computations: { name: string; evaluate: (tuple: Tuple) => Value }[] = [];
  for (const { operand, name } of operands.others.map(splitAlias)) {
    if (operand.kind === 'word' && /^[^(]*[*?][^)]*$/.test(name)) globs.push(name);
    else if (operand.kind === 'word' || isMetric(operand)) copies.push({ field: operand.text, name });
    else if (operand.name === 'replace') replacements.push(replacement(operand, operands));
    else computations.push({ name, evaluate: compileEvaluator(operand, operands.scope) });
  }
  if (operands.others.length === 0) throw operands.error('needs at least one field.');
  const renamed = (field: string): string => copies.find((copy) => copy.field === field)?.name ?? field;
  return {
    order: input.order?.map((clause) => ({ ...clause, field: renamed(clause.field) })),
    async *read() {
      for await (const tuple of input.read()) {
        const result: Tuple = new Map(
          globs.length === 0 ? [] : [...tuple].filter(([field]) => globs.some((glob) => matchesGlob(glob, field))),
        );
        for (const { field, name } of copies) if (tuple.has(field)) result.set(name, tuple.get(field) ?? null);
        // Each evaluator sees all the input's fields, and the results of those before it.
        const known = new Map(computations.length > 0 ? tuple : []);
        for (const replace of replacements) [result, known].forEach(replace);
        for (const { name, evaluate } of computations) {
          const value = evaluate(known);
          if (value !== null) for (const target of [result, known]) target.set(name, value);
        }
        yield result;
      }
    },
  };
};

export const having: StreamFunction = (operands) => {
  const input = operands.stream();
  if (operands.others.length !== 1) throw operands.error('needs one condition.');
  const test = compileEvaluator(operands.others[0], operands.scope);
  return {
    order: input.order,
    async *read() {
      for await (const tuple of input.read()) {
        const verdict = test(tuple);
        if (typeof verdict !== 'boolean') throw operands.error(`needs true or false, but got ${textOf(verdict)}.`);
        if (verdict) yield tuple;
      }
    },
  };
};

export const cartesianProduct: StreamFunction = (operands) => {
  const { scope } = operands;
  const input = operands.stream();
  const factors = operands.others
    .map(splitAlias)
    .map(({ operand, name }) => ({ name, evaluate: compileEvaluator(operand, scope) }));
  if (factors.length === 0) throw operands.error('needs at least one field.');
  const order = operands.params.has('productSort') ? operands.order('productSort') : [];
  const productsOf = (tuple: Tuple): Tuple[] =>
    factors.reduce(
      (products, { name, evaluate }) => {
        const values = asList(evaluate(tuple));
        checkHeld(products.length * values.length);
        if (values.length === 0) return products;
        return products.flatMap((product) => values.map((value) => new Map(product).set(name, value)));
      },
      [tuple],
    );
  return {
    order: [...(input.order ?? []), ...order],
    async *read() {
      for await (const tuple of input.read()) {
        for (const product of productsOf(tuple).sort(comparator(order))) {
          await scope.pause();
          yield product;
        }
      }
    },
  };
};

/** Adds the fields of the document that each tuple refers to. */
export const fetch: StreamFunction = (operands) => {
  const [core, input] = [operands.core(), operands.stream()];
  const [[left], [right]] = operands.equalities('on');
  const fields = operands.fields('fl');
  const size = Math.min(operands.positive('batchSize', FETCH_BATCH), LARGEST_FETCH_BATCH);
  const params = operands
    .searchParams('on', 'batchSize')
    .with({ fl: [...fields, right].join(','), rows: String(size) });
  return {
    order: input.order,
    async *read() {
      for await (const batch of inBatches(input.read(), size)) {
        const keys = new Set(batch.flatMap((tuple) => asList(tuple.get(left)).map(textOf)));
        const search = params.with({ q: anyOf(right, keys) });
        const found = keys.size > 0 ? await searchDocuments(operands.scope.host, core, search) : [];
        const byKey = new Map(found.map((document) => [keyOf(document, [right]), document]));
        for (const document of found) if (!fields.includes(right)) document.delete(right);
        yield* batch.map((tuple) => merged(tuple, byKey.get(keyOf(tuple, [left])) ?? new Map()));
      }
    },
  };
};

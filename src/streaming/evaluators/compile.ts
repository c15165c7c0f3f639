import { badRequest } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { Params, parseDecimal } from '../../base/params.ts';
import { Double, longValue, narrowInteger, type Value } from '../../base/values.ts';
import { isMetric } from '../metrics.ts';
import type { Evaluator, Scope } from '../model.ts';
import type { Call, Operand } from '../syntax.ts';
import { Arguments, type EvaluatorFunction } from './arguments.ts';
import { ARITHMETIC } from './arithmetic.ts';
import { ARRAYS } from './arrays.ts';
import { DATES } from './dates.ts';
import { FITTING } from './fitting.ts';
import { INFERENCE } from './inference.ts';
import { LABELS } from './labels.ts';
import { LOGIC } from './logic.ts';
import { POINTS } from './points.ts';
import { SIGNALS } from './signals.ts';
import { STATISTICS } from './statistics.ts';
import { TEXT } from './text.ts';

const CONSTANTS: ReadonlyMap<string, Value> = new Map([
  ['null', null],
  ['true', true],
  ['false', false],
]);

/** The named operands of the evaluators that have any. */
const OPTIONS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    concat: ['delim'],
    array: ['sort'],
    corr: ['type'],
    loess: ['bandwidth', 'robustIterations'],
    kmeans: ['maxIterations'],
    latlonVectors: ['field'],
  }),
);

const asWritten: EvaluatorFunction = ({ call }) => constantOf(call.positional.at(0) ?? call);

/** Every evaluator, by Solr's name. */
const EVALUATORS: ReadonlyMap<string, EvaluatorFunction> = new Map(
  Object.entries({
    ...ARITHMETIC,
    ...LOGIC,
    ...TEXT,
    ...DATES,
    ...ARRAYS,
    ...STATISTICS,
    ...FITTING,
    ...INFERENCE,
    ...LABELS,
    ...POINTS,
    ...SIGNALS,
    val: asWritten,
    raw: asWritten,
  }),
);

export const isEvaluator = ({ name }: Call): boolean => EVALUATORS.has(name);

/** Undefined for what may be a name. */
function literalOf(operand: Operand): Value | undefined {
  const { text } = operand;
  if (operand.kind === 'word' && operand.isQuoted) return text;
  if (/^[+-]?\d+$/.test(text)) return longValue(narrowInteger(BigInt(text)));
  const number = parseDecimal(text);
  return number === undefined ? CONSTANTS.get(text) : new Double(number);
}

/** An operand as a value of its own: a number, a boolean, null, or else its text. */
export function constantOf(operand: Operand): Value {
  const literal = literalOf(operand);
  return literal === undefined ? operand.text : literal;
}

/** A name, or a metric such as `sum(price)`, is a field of the tuple or else a variable. */
export function compileEvaluator(operand: Operand, scope: Scope): Evaluator {
  const { text } = operand;
  if (operand.kind === 'word' || isMetric(operand)) {
    const literal = literalOf(operand);
    return literal === undefined ? (tuple) => tuple.get(text) ?? scope.variables.get(text) ?? null : () => literal;
  }
  const { name, positional, named } = operand;
  const evaluate = EVALUATORS.get(name);
  if (!evaluate) {
    const hint = scope.isStream(operand) ? ' Give the stream a name with let().' : didYouMean(name, EVALUATORS.keys());
    throw badRequest(`Invalid expression ${text} - '${name}' is not a known evaluator.${hint}`);
  }
  const stray = named.find(([key]) => !OPTIONS.get(name)?.includes(key));
  if (stray) throw badRequest(`Invalid expression ${text} - ${name}() has no option ${stray[0]}.`);
  const inner = positional.map((argument) => compileEvaluator(argument, scope));
  const options = Params.fromPairs(named.map(([key, value]) => [key, value.text]));
  let turn = 0;
  return (tuple) => evaluate(new Arguments(operand, options, turn++, (index) => inner[index](tuple)));
}

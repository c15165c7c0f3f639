import { badRequest } from '../../base/errors.ts';
import { Double, Long } from '../../base/values.ts';
import type { Counting } from '../facets/counting.ts';
import { type Docs, docsOf } from '../facets/docs.ts';
import { type Gaps, parseSample } from '../stats/function-sample.ts';
import { sumOf, sumOfSquares, varianceOf } from '../stats/moments.ts';
import { parsePercent, percentilesOf } from '../stats/percentiles.ts';
import { FieldSample, type Sample } from '../stats/sample.ts';
import { parentsOf } from './blocks.ts';
import type { Aggregation } from './model.ts';
import type { Options } from './options.ts';
import { relatedness } from './relatedness.ts';

type AggregationParser = (counting: Counting, args: readonly string[], options: Options) => Aggregation;

const ARGUMENT_PART = /"(?:\\[^]|[^\\"])*"?|'(?:\\[^]|[^\\'])*'?|[^]/g;

/** Splits at the commas that are outside brackets and quotes. */
function splitArguments(text: string): string[] {
  const args = [''];
  let depth = 0;
  for (const [part] of text.matchAll(ARGUMENT_PART)) {
    if ('({['.includes(part)) depth++;
    if (')}]'.includes(part)) depth--;
    if (part === ',' && depth === 0) args.push('');
    else args[args.length - 1] += part;
  }
  return args.map((arg) => arg.trim());
}

function dereferenced(counting: Counting, text: string): string {
  return text.startsWith('$') ? counting.search.params.required(text.slice(1)) : text;
}

function only(args: readonly string[]): string {
  if (args.length !== 1 || args[0] === '') throw badRequest('the aggregation takes one field or function.');
  return args[0];
}

function numericSample(counting: Counting, text: string, gaps?: Gaps): Sample {
  const sample = parseSample(counting, text, gaps);
  if (sample.field?.type.column === 'terms')
    throw badRequest(`the aggregation needs numbers, which "${text}" does not hold.`);
  return sample;
}

function arithmetic(compute: (numbers: Float64Array) => number, gaps?: Gaps): AggregationParser {
  return (counting, args) => {
    const sample = numericSample(counting, only(args), gaps);
    return ({ docs }) => {
      const rank = compute(sample.numbers(docs));
      return { value: new Double(rank), rank };
    };
  };
}

function counted(count: (docs: Docs) => number): Aggregation {
  return ({ docs }) => {
    const rank = count(docs);
    return { value: new Long(rank), rank };
  };
}

function counter(method: 'countValues' | 'countMissing'): AggregationParser {
  return (counting, args) => {
    const sample = parseSample(counting, only(args));
    return counted((docs) => sample[method](docs));
  };
}

const unique: AggregationParser = ({ searcher, schema }, args) => {
  const sample = new FieldSample(searcher, schema.field(only(args)));
  return counted((docs) => sample.countDistinct(docs));
};

const uniqueBlock: AggregationParser = (counting, args, options) => {
  if (!only(args).startsWith('{!') && counting.schema.find(args[0])) return unique(counting, args, options);
  const parents = docsOf(counting.matching(args[0]));
  return counted((docs) => parentsOf(docs, parents).length);
};

function extreme(which: 'min' | 'max'): AggregationParser {
  return (counting, args) => {
    const sample = parseSample(counting, only(args), 'takenUnlessZero');
    const { field } = sample;
    const isFunction = !field || (field.type.column === 'numbers' && args[0].includes('('));
    // Solr has these as doubles, with NaN for none, which sorts high. It has all else as they are, and none sorts low.
    const isDouble = isFunction || ['float', 'double', 'boolean'].includes(field.type.kind);
    return ({ docs }) => {
      const found = sample.extreme(docs, which);
      if (!found) return { value: undefined, rank: isDouble ? Infinity : -Infinity };
      const { value, rank } = found;
      if (isDouble)
        return { value: new Double(typeof value === 'boolean' || value instanceof Date ? Number(value) : rank), rank };
      return { value: typeof value === 'number' ? new Long(value) : value, rank };
    };
  };
}

const percentile: AggregationParser = (counting, [subject, ...rest]) => {
  if (rest.length === 0)
    throw badRequest('percentile takes a field or function and percents, as in percentile(price,50,99).');
  const sample = numericSample(counting, subject);
  const percents = rest.map(parsePercent);
  return ({ docs }) => {
    const numbers = sample.numbers(docs);
    if (numbers.length === 0) return { value: undefined, rank: 0 };
    const values = percentilesOf(numbers, percents).map((value) => new Double(value));
    return { value: values.length === 1 ? values[0] : values, rank: values[0].value };
  };
};

const related: AggregationParser = (counting, args, options) => {
  if (args.length !== 2) throw badRequest('relatedness takes two queries, as in relatedness($fore,$back).');
  const [foreground, background] = args.map((query) => docsOf(counting.matching(query)));
  const minPopularity = Number(options.text('min_popularity') ?? 0);
  if (Number.isNaN(minPopularity)) throw badRequest('min_popularity must be a number.');
  return relatedness(foreground, background, minPopularity);
};

const AGGREGATIONS: ReadonlyMap<string, AggregationParser> = new Map([
  ['count', () => counted((docs) => docs.length)],
  ['sum', arithmetic(sumOf, 'takenUnlessZero')],
  ['avg', arithmetic((numbers) => (numbers.length > 0 ? sumOf(numbers) / numbers.length : 0), 'takenUnlessZero')],
  ['sumsq', arithmetic(sumOfSquares, 'takenUnlessZero')],
  ['variance', arithmetic(varianceOf)],
  ['stddev', arithmetic((numbers) => Math.sqrt(varianceOf(numbers)))],
  ['min', extreme('min')],
  ['max', extreme('max')],
  ['missing', counter('countMissing')],
  ['countvals', counter('countValues')],
  ['unique', unique],
  ['hll', unique],
  ['uniqueBlock', uniqueBlock],
  ['percentile', percentile],
  ['relatedness', related],
]);

/** Reads the likes of `avg(price)`. An argument may be a `$parameter`. */
export function parseAggregation(counting: Counting, text: string, options: Options): Aggregation {
  const call = /^(?:agg_)?(\w+)\s*\(([^]*)\)$/.exec(text.trim());
  const parse = call && AGGREGATIONS.get(call[1]);
  if (!parse) throw badRequest(`"${text}" is not an aggregation. Call one of ${[...AGGREGATIONS.keys()].join(', ')}.`);
  return parse(
    counting,
    splitArguments(call[2]).map((arg) => dereferenced(counting, arg)),
    options,
  );
}

// One stats.field.
import { badRequest, withPlace } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import { parseBoolean, parseDecimal, type Params } from '../../base/params.ts';
import { formatDouble, textOf } from '../../base/value-text.ts';
import { Double, Long, NamedList, type Value } from '../../base/values.ts';
import type { FieldKind } from '../../schema/model.ts';
import { type Counting, type FacetParam, splitList } from '../facets/counting.ts';
import { type Docs, withoutValue } from '../facets/docs.ts';
import { countedColumn, refusePointWithoutDocValues, shownValue } from '../facets/fields.ts';
import { partition, tallyOf } from '../facets/tally.ts';
import { parseSample } from './function-sample.ts';
import { sumOf, sumOfSquares, varianceOf } from './moments.ts';
import { parsePercent, percentilesOf } from './percentiles.ts';
import { FieldSample, type Sample } from './sample.ts';

type Sort = 'number' | 'date' | 'label';

const SORTS: Partial<Record<FieldKind, Sort>> = {
  int: 'number',
  long: 'number',
  float: 'number',
  double: 'number',
  date: 'date',
  string: 'label',
  enum: 'label',
};

interface Subject {
  readonly sample: Sample;
  readonly sort: Sort;
  readonly docs: Docs;
  readonly percents: readonly number[];
  numbers(): Float64Array;
}

function extreme({ sample, sort, docs }: Subject, which: 'min' | 'max'): Value {
  const found = sample.extreme(docs, which);
  if (!found) return null;
  return sort === 'number' ? new Double(found.rank) : found.value;
}

function arithmetic(compute: (numbers: Float64Array) => number): (subject: Subject) => Value | undefined {
  return ({ sort, numbers }) => (sort === 'label' ? undefined : new Double(compute(numbers())));
}

function mean({ sort, numbers }: Subject): Value | undefined {
  if (sort === 'label') return undefined;
  const value = sumOf(numbers()) / numbers().length;
  if (sort === 'number') return new Double(value);
  return Number.isNaN(value) ? null : new Date(value);
}

function percentiles({ sort, numbers, percents }: Subject): Value | undefined {
  if (sort !== 'number') return undefined;
  const values = numbers().length > 0 ? percentilesOf(numbers(), percents) : undefined;
  return new NamedList(percents.map((percent, i) => [formatDouble(percent), values ? new Double(values[i]) : null]));
}

/** In the answer's order. A statistic that makes no sense for the field is undefined. */
const STATISTICS: Readonly<Record<string, (subject: Subject) => Value | undefined>> = {
  min: (subject) => extreme(subject, 'min'),
  max: (subject) => extreme(subject, 'max'),
  count: ({ sample, docs }) => new Long(sample.countValues(docs)),
  missing: ({ sample, docs }) => new Long(sample.countMissing(docs)),
  distinctValues: ({ sample, docs }) => sample.distinct(docs),
  countDistinct: ({ sample, docs }) => new Long(sample.countDistinct(docs)),
  cardinality: ({ sample, docs }) => new Long(sample.countDistinct(docs)),
  // These share one call of `numbers`, so nothing else may come between them.
  sum: arithmetic(sumOf),
  sumOfSquares: arithmetic(sumOfSquares),
  mean,
  stddev: arithmetic((numbers) => Math.sqrt(varianceOf(numbers))),
  percentiles,
};

const DEFAULTS: readonly string[] = ['min', 'max', 'count', 'missing', 'sum', 'sumOfSquares', 'mean', 'stddev'];

/** The option is a boolean or an accuracy, which exact counting has no use for. */
function wantsCardinality(option: string): boolean {
  const accuracy = parseDecimal(option);
  const isWanted = accuracy !== undefined && accuracy >= 0 && accuracy <= 1 ? true : parseBoolean(option);
  if (isWanted === undefined) throw badRequest(`cardinality must be true, false or from 0 to 1, but is "${option}".`);
  return isWanted;
}

function inAnswerOrder(sort: Sort): string[] {
  const names = Object.keys(STATISTICS);
  // For dates, Solr gives the mean before the sum of squares.
  return sort === 'date' ? names.toSpliced(names.indexOf('sumOfSquares'), 2, 'mean', 'sumOfSquares') : names;
}

function wantedStatistics(local: Params, sort: Sort, calculatesDistinct: boolean): string[] {
  const names = inAnswerOrder(sort);
  const usesDefaults = !names.some((name) => local.has(name)) && !local.bool('calcdistinct');
  return names.filter((name) => {
    if (name === 'percentiles') return local.get(name, '') !== '';
    if (name === 'cardinality') return wantsCardinality(local.get(name, 'false'));
    const isDistinct = name === 'distinctValues' || name === 'countDistinct';
    return local.bool(
      name,
      isDistinct ? local.bool('calcdistinct', calculatesDistinct) : usesDefaults && DEFAULTS.includes(name),
    );
  });
}

/** stats.facet: the same statistics for each value of another field. */
function byValueOf(counting: Counting, name: string, compute: (docs: Docs) => Value): (docs: Docs) => Value {
  const field = counting.schema.field(name);
  if (field.multiValued)
    throw badRequest(`stats.facet takes only single-valued fields, not "${name}". Use facet.pivot.`);
  const column = countedColumn(counting.searcher, field);
  return (docs) => {
    const tally = tallyOf(column, docs);
    const answer = new NamedList([], true);
    for (const [place, part] of partition(column, docs, tally).entries()) {
      answer.add(textOf(shownValue(field, column.dictionary.key(tally.ordinals[place]))), compute(part));
    }
    const missing = withoutValue(column, docs);
    return missing.length > 0 ? answer.add(null, compute(missing)) : answer;
  };
}

export function statsField(counting: Counting, facet: FacetParam): (docs: Docs) => Value {
  return withPlace(`stats.field=${facet.given}`, () => {
    const sample = facet.localParams.has('type')
      ? parseSample(counting, facet.given)
      : new FieldSample(counting.searcher, counting.schema.field(facet.text));
    const { field } = sample;
    if (field && !facet.localParams.has('type')) refusePointWithoutDocValues(field);
    const sort = field ? SORTS[field.type.kind] : 'number';
    if (!sort) throw badRequest(`statistics need numbers, dates or strings, not a ${field?.type.className}.`);
    const params = field ? counting.search.params.forField(field.name) : counting.search.params;
    const wanted = wantedStatistics(facet.localParams, sort, params.bool('stats.calcdistinct', false));
    const percents = splitList(facet.localParams.get('percentiles', '')).map(parsePercent);

    const compute = (docs: Docs): Record<string, Value | undefined> => {
      counting.addBuckets(1);
      const subject = { sample, sort, docs, percents, numbers: lazy(() => sample.numbers(docs)) };
      return Object.fromEntries(wanted.map((name) => [name, STATISTICS[name](subject)]));
    };
    const facets = params.getAll('stats.facet').map((name) => ({ name, split: byValueOf(counting, name, compute) }));
    if (facets.length === 0) return compute;
    return (docs) => ({ ...compute(docs), facets: new Map(facets.map(({ name, split }) => [name, split(docs)])) });
  });
}

import { parseDateMath } from '../../base/dates.ts';
import { jaroWinklerSimilarity, levenshteinSimilarity, nGramSimilarity } from '../../base/string-similarity.ts';
import { numberOf } from '../../base/values.ts';
import type { SchemaField } from '../../schema/model.ts';
import {
  binary,
  extreme,
  floatPair,
  floatProduct,
  floatSum,
  linear,
  type Operator,
  pairwise,
  rangeMap,
  reciprocal,
  rising,
  roundHalfEven,
  scaled,
  strict,
  unary,
} from '../../search/functions/arithmetic.ts';
import { constant, doubleConstant, literal, longConstant, statistic } from '../../search/functions/constants.ts';
import { joinFrequency, ordinalSource } from '../../search/functions/fields.ts';
import { BoostedQuery } from '../../search/functions/function-queries.ts';
import {
  comparison,
  conditional,
  connective,
  exclusiveOr,
  equality,
  existence,
  firstExisting,
  negation,
} from '../../search/functions/logic.ts';
import { PAYLOAD_SUMMARIES, payloadSource } from '../../search/functions/payloads.ts';
import { distance, haversine, point, squaredDistance } from '../../search/functions/points.ts';
import {
  classicIdf,
  classicNorm,
  classicTf,
  MAIN_SCORE,
  queryScore,
  termFrequency,
} from '../../search/functions/relevance.ts';
import { concatenation, stringSimilarity } from '../../search/functions/strings.ts';
import { BOTH, EITHER, type ValueSource } from '../../search/functions/value-source.ts';
import { TermQuery } from '../../search/queries/term-query.ts';
import type { TermStatistics } from '../../search/searcher.ts';
import { geohashDistance, geohashSource } from '../../search/spatial/shape-sources.ts';
import { termOf, valueQuery } from '../field-query.ts';
import { parseCurrencyFunction } from '../field-types/currency.ts';
import { geodist } from '../spatial/geodist.ts';
import { vectorSimilarity } from '../vectors/similarity-function.ts';
import type { Arguments, FunctionParser } from './arguments.ts';
import { fieldSource } from './field-source.ts';

const { fround } = Math;

function math(compute: (x: number) => number): FunctionParser {
  return (args) => unary('double', args.name, args.source(), compute);
}

function risingMath(compute: (x: number) => number): FunctionParser {
  return (args) => rising(args.name, args.source(), compute);
}

function math2(compute: (a: number, b: number) => number): FunctionParser {
  return (args) => binary(args.name, [args.source(), args.source()], compute);
}

function floatOperator({ compute, divides }: Operator): FunctionParser {
  const inFloats: Operator = { compute: (a, b) => fround(compute(fround(a), fround(b))), divides };
  return (args) => floatPair(args.name, [args.source(), args.source()], inFloats);
}

function compares(holds: (a: number, b: number) => boolean): FunctionParser {
  return (args) => comparison(args.name, [args.source(), args.source()], holds);
}

function field(args: Arguments): ValueSource {
  const named = args.field();
  const selector = args.hasMore ? args.text().toLowerCase() : undefined;
  if (selector !== undefined && selector !== 'min' && selector !== 'max')
    args.fail(`chooses with min or max, not "${selector}".`);
  return fieldSource(named, args.context, selector);
}

/** A field and a word, which is analyzed if that gives one term. */
function fieldAndTerm(args: Arguments): [SchemaField, string] {
  const [named, text] = [args.field(), args.text()];
  const query = named.type.kind === 'text' ? valueQuery(named, text, args.context) : undefined;
  return [named, query instanceof TermQuery ? query.term : termOf(named, text, args.context)];
}

function termStatistic(name: string, type: 'int' | 'long', figure: keyof TermStatistics): FunctionParser {
  return (args) => {
    const [{ name: fieldName }, term] = fieldAndTerm(args);
    return statistic(
      type,
      `${name}(${fieldName},${term})`,
      (searcher) => searcher.termStatistics(fieldName, term)[figure],
    );
  };
}

function sumTotalTermFrequency(args: Arguments): ValueSource {
  const name = args.text();
  return statistic('long', `sumtotaltermfreq(${name})`, (searcher) => searcher.fieldStatistics(name).sumTotalTermFreq);
}

function instant(args: Arguments): ValueSource {
  const text = args.text();
  const { clock, schema } = args.context;
  if (/^(NOW|-?\d)/.test(text)) return longConstant(parseDateMath(text, clock).getTime());
  return fieldSource(schema.field(text), args.context);
}

function milliseconds(args: Arguments): ValueSource {
  if (!args.hasMore) return longConstant(args.context.clock.now);
  const later = instant(args);
  if (!args.hasMore) return later;
  const earlier = instant(args);
  const [end, start] = [numberOf(later.constant), numberOf(earlier.constant)];
  if (end !== undefined && start !== undefined) return longConstant(end - start);
  return floatPair('ms', [later, earlier], { compute: (a, b) => fround(a - b) });
}

/** The remaining arguments as two points, each given whole or coordinate by coordinate. */
function twoPoints(args: Arguments, dimensions?: number): [ValueSource[], ValueSource[]] {
  const coordinates = args.sources().flatMap((source) => source.components ?? [source]);
  const half = coordinates.length / 2;
  if (half !== (dimensions ?? Math.floor(half)))
    args.fail(`needs two points with ${dimensions ?? 'equally many'} coordinates.`);
  return [coordinates.slice(0, half), coordinates.slice(half)];
}

function stringDistance(args: Arguments): ValueSource {
  const [left, right, measure] = [args.source(), args.source(), args.text().toLowerCase()];
  if (/^jw$|\.jarowinklerdistance$/.test(measure)) return stringSimilarity(left, right, 'jw', jaroWinklerSimilarity);
  if (/^edit$|\.levensh?teindistance$/.test(measure))
    return stringSimilarity(left, right, 'edit', levenshteinSimilarity);
  if (!/^ngram$|\.ngramdistance$/.test(measure)) args.fail(`measures with jw, edit or ngram, not "${measure}".`);
  const size = args.hasMore ? args.double() : 2;
  if (!Number.isInteger(size) || size < 1) args.fail('needs a whole n-gram size of at least 1.');
  return stringSimilarity(left, right, `ngram(${size})`, (a, b) => nGramSimilarity(a, b, size));
}

function payload(args: Arguments): ValueSource {
  const [named, term] = fieldAndTerm(args);
  const fallback = args.hasMore ? args.source() : doubleConstant(0);
  const summary = args.hasMore ? args.text().toLowerCase() : 'average';
  const summarize = PAYLOAD_SUMMARIES.get(summary);
  if (!summarize) args.fail(`combines payloads with ${[...PAYLOAD_SUMMARIES.keys()].join(', ')}, not "${summary}".`);
  return payloadSource(named, term, fallback, summary, summarize);
}

/** Every function, by its name in a query. */
export const FUNCTIONS: ReadonlyMap<string, FunctionParser> = new Map<string, FunctionParser>([
  ['field', field],
  ['currency', parseCurrencyFunction],
  ['literal', (args) => literal(args.text())],
  ['top', (args) => args.source()],
  ['vector', (args) => point(args.sources())],
  ['pi', () => doubleConstant(Math.PI)],
  ['e', () => doubleConstant(Math.E)],
  ['true', () => constant('boolean', true)],
  ['false', () => constant('boolean', false)],

  ['sum', (args) => floatSum(args.sources())],
  ['add', (args) => floatSum(args.sources())],
  ['product', (args) => floatProduct(args.sources())],
  ['mul', (args) => floatProduct(args.sources())],
  ['sub', floatOperator({ compute: (a, b) => a - b })],
  ['div', floatOperator({ compute: (a, b) => a / b, divides: true })],
  [
    'mod',
    (args) =>
      strict(
        'double',
        'mod',
        [args.source(), args.source()],
        pairwise((a, b) => a % b),
      ),
  ],
  ['abs', (args) => unary('float', 'abs', args.source(), (x) => fround(Math.abs(x)))],
  ['max', (args) => extreme('max', args.sources())],
  ['min', (args) => extreme('min', args.sources())],
  ['linear', (args) => linear(args.source(), args.float(), args.float())],
  ['recip', (args) => reciprocal(args.source(), args.float(), args.float(), args.float())],
  ['scale', (args) => scaled(args.source(), args.float(), args.float())],
  [
    'map',
    (args) =>
      rangeMap(args.source(), args.float(), args.float(), args.source(), args.hasMore ? args.source() : undefined),
  ],
  ['ms', milliseconds],

  ['sqrt', risingMath(Math.sqrt)],
  ['cbrt', risingMath(Math.cbrt)],
  ['log', risingMath(Math.log10)],
  ['ln', risingMath(Math.log)],
  ['exp', risingMath(Math.exp)],
  ['ceil', risingMath(Math.ceil)],
  ['floor', risingMath(Math.floor)],
  ['rint', math(roundHalfEven)],
  ['rad', math((x) => x * (Math.PI / 180))],
  ['deg', math((x) => x * (180 / Math.PI))],
  ['sin', math(Math.sin)],
  ['cos', math(Math.cos)],
  ['tan', math(Math.tan)],
  ['asin', math(Math.asin)],
  ['acos', math(Math.acos)],
  ['atan', math(Math.atan)],
  ['sinh', math(Math.sinh)],
  ['cosh', math(Math.cosh)],
  ['tanh', math(Math.tanh)],
  ['pow', math2(Math.pow)],
  ['hypot', math2(Math.hypot)],
  ['atan2', math2(Math.atan2)],

  ['exists', (args) => existence(args.source())],
  ['isnan', (args) => unary('boolean', 'isnan', args.source(), (x) => Number(Number.isNaN(x)))],
  ['not', (args) => negation(args.source())],
  ['and', (args) => connective('and', args.sources(), BOTH)],
  ['or', (args) => connective('or', args.sources(), EITHER)],
  ['xor', (args) => exclusiveOr(args.sources())],
  ['gt', compares((a, b) => a > b)],
  ['gte', compares((a, b) => a >= b)],
  ['lt', compares((a, b) => a < b)],
  ['lte', compares((a, b) => a <= b)],
  ['eq', (args) => equality(args.source(), args.source())],
  ['if', (args) => conditional(args.source(), args.source(), args.source())],
  ['def', (args) => firstExisting(args.sources())],

  ['concat', (args) => concatenation(args.sources())],
  ['strdist', stringDistance],
  ['ord', (args) => ordinalSource(args.field(), false)],
  ['rord', (args) => ordinalSource(args.field(), true)],
  ['dist', (args) => distance(args.float(), ...twoPoints(args))],
  ['vectorSimilarity', vectorSimilarity],
  ['geodist', geodist],
  ['geohash', (args) => geohashSource(args.source(), args.source())],
  ['ghhsin', (args) => geohashDistance(args.double(), args.source(), args.source())],
  ['sqedist', (args) => squaredDistance(...twoPoints(args))],
  ['hsin', (args) => haversine(args.double(), args.text().toLowerCase() === 'true', ...twoPoints(args, 2))],

  ['query', (args) => queryScore(args.query(), args.hasMore ? args.float() : 0)],
  ['boost', (args) => queryScore(new BoostedQuery(args.query(), args.source()))],
  ['termfreq', (args) => termFrequency(...fieldAndTerm(args))],
  ['docfreq', termStatistic('docfreq', 'int', 'docFreq')],
  ['totaltermfreq', termStatistic('totaltermfreq', 'long', 'totalTermFreq')],
  ['ttf', termStatistic('totaltermfreq', 'long', 'totalTermFreq')],
  ['sumtotaltermfreq', sumTotalTermFrequency],
  ['sttf', sumTotalTermFrequency],
  ['joindf', (args) => joinFrequency(args.field(), args.field())],
  ['tf', (args) => classicTf(...fieldAndTerm(args))],
  ['idf', (args) => classicIdf(...fieldAndTerm(args))],
  ['norm', (args) => classicNorm(args.field())],
  ['cscore', (args) => (args.context.hasScores ? MAIN_SCORE : args.fail('works only in min or max of {!collapse}.'))],
  ['maxdoc', () => statistic('int', 'maxdoc()', ({ maxDoc }) => maxDoc)],
  ['numdocs', () => statistic('int', 'numdocs()', ({ numDocs }) => numDocs)],
  ['payload', payload],
]);

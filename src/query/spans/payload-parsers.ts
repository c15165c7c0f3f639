import { badRequest } from '../../base/errors.ts';
import { parseDecimal } from '../../base/params.ts';
import type { SchemaField } from '../../schema/model.ts';
import { PAYLOAD_SUMMARIES, payloadDecoder, payloadEncoding } from '../../search/functions/payloads.ts';
import type { Query } from '../../search/query.ts';
import { PayloadCheckQuery, PayloadScoreQuery } from '../../search/spans/payload-queries.ts';
import { spanNear, spanOr, type SpanPattern, spanTerm } from '../../search/spans/spans.ts';
import { chosen } from '../choices.ts';
import type { ParserRequest } from '../model.ts';

/** Each takes the order of a document's payload against the query's. */
const COMPARISONS: ReadonlyMap<string, (order: number) => boolean> = new Map<string, (order: number) => boolean>([
  ['eq', (order) => order === 0],
  ['gt', (order) => order > 0],
  ['gte', (order) => order >= 0],
  ['lt', (order) => order < 0],
  ['lte', (order) => order <= 0],
]);

type Joiner = (words: readonly SpanPattern[]) => SpanPattern;

const asPhrase: Joiner = (words) => spanNear(words, 0, true);
const OPERATORS: ReadonlyMap<string, Joiner> = new Map([
  ['phrase', asPhrase],
  ['or', spanOr],
]);

function wordsOf(field: SchemaField, text: string = ''): SpanPattern[] {
  const { tokens } = field.type.queryAnalyzer.analyze(text);
  if (tokens.length === 0) throw badRequest(`A payload query needs a word, but "${text}" has none for ${field.name}.`);
  return tokens.map((token) => spanTerm(token.text));
}

export function parsePayloadScore({ text, localParams, context }: ParserRequest): Query {
  const field = context.schema.field(localParams.required('f'));
  const join = chosen('operator', localParams.get('operator', 'phrase'), OPERATORS);
  const name = localParams.required('func');
  return new PayloadScoreQuery(field, join(wordsOf(field, text)), {
    name,
    summarize: chosen('func', name, PAYLOAD_SUMMARIES),
    includesSpanScore: localParams.bool('includeSpanScore', false),
  });
}

function comparerTo(field: SchemaField, text: string): (payload: Buffer) => number {
  const encoding = payloadEncoding(field);
  if (encoding !== 'float' && encoding !== 'integer') {
    const bytes = Buffer.from(text);
    return (payload) => payload.compare(bytes);
  }
  const number = parseDecimal(text);
  if (number === undefined) throw badRequest(`The payloads of ${field.name} are numbers, but "${text}" is not one.`);
  const wanted = encoding === 'float' ? Math.fround(number) : number;
  const decode = payloadDecoder(field);
  return (payload) => decode(payload) - wanted;
}

export function parsePayloadCheck({ text, localParams, context }: ParserRequest): Query {
  const field = context.schema.field(localParams.required('f'));
  const payloads = localParams.required('payloads');
  const operation = localParams.get('op', 'eq');
  const accepts = chosen('op', operation, COMPARISONS);
  const comparers = payloads.split(' ').flatMap((payload) => (payload === '' ? [] : [comparerTo(field, payload)]));
  const tests = comparers.map((compare) => (payload: Buffer) => accepts(compare(payload)));
  return new PayloadCheckQuery(
    field,
    asPhrase(wordsOf(field, text)),
    tests,
    `payloads: ${payloads}, operation: ${operation}`,
  );
}

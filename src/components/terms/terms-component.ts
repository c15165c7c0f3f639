// The terms of a field, with the number of documents that have each. Deleted documents count until they are merged away.
import { badRequest } from '../../base/errors.ts';
import { wholeTextTest } from '../../base/linear-regex.ts';
import type { Params } from '../../base/params.ts';
import { compareTerms, sortTerms } from '../../base/term-order.ts';
import { textOf } from '../../base/value-text.ts';
import { Long, NamedList, type Value } from '../../base/values.ts';
import { parseFieldValue, termOf } from '../../query/field-query.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { ComponentFactory, Search } from '../component.ts';
import { type CountedTerm, numbersFrom, termsFrom } from './term-walk.ts';

/** Java's flags as inline ones. Case folding is always Unicode's, and only `\n` ends a line. */
const REGEX_FLAGS = new Map<string, (pattern: string) => string>([
  ['case_insensitive', (pattern) => `(?i)${pattern}`],
  ['multiline', (pattern) => `(?m)${pattern}`],
  ['dotall', (pattern) => `(?s)${pattern}`],
  ['comments', (pattern) => pattern.replace(/(\\.)|\s+|#.*/g, '$1')],
  ['unicode_case', (pattern) => pattern],
  ['unix_lines', (pattern) => pattern],
  ['canon_eq', (pattern) => pattern.normalize()],
  ['literal', (pattern) => pattern],
]);

function regexTest(params: Params): (text: string) => boolean {
  const given = params.get('terms.regex');
  if (given === undefined) return () => true;
  const flags = params.getAll('terms.regex.flag').map((flag) => flag.toLowerCase());
  let pattern = flags.includes('literal') ? given.replace(/[^\w\u0080-\uffff]/g, '\\$&') : given;
  for (const flag of flags) {
    const apply = REGEX_FLAGS.get(flag);
    if (!apply) throw badRequest(`Unknown terms.regex.flag "${flag}". Use ${[...REGEX_FLAGS.keys()].join(', ')}.`);
    pattern = apply(pattern);
  }
  return wholeTextTest(pattern);
}

const readable = ({ type }: SchemaField, term: string): string => textOf(type.display(type.fromTerm(term)));

/** The terms within the bounds and with the prefix, in order. */
function* termsInRange({ params, searcher, context }: Search, field: SchemaField): Generator<CountedTerm> {
  const isRaw = params.bool('terms.raw', false);
  const prefix = params.get('terms.prefix', '');
  const [lower, upper] = [params.get('terms.lower'), params.get('terms.upper')].map((bound) =>
    bound === undefined || isRaw || field.type.kind === 'text' ? bound : termOf(field, bound, context),
  );
  const skipsLower = (lower ?? prefix) !== '' && !params.bool('terms.lower.incl', true);
  const beyond = params.bool('terms.upper.incl', false) ? 1 : 0;
  for (const counted of (field.type.hasTerms ? termsFrom : numbersFrom)(searcher, field, lower ?? prefix)) {
    const { term } = counted;
    if (!term.startsWith(prefix) || (upper !== undefined && compareTerms(term, upper) >= beyond)) return;
    if (!skipsLower || term !== (lower ?? prefix)) yield counted;
  }
}

function topTerms(search: Search, field: SchemaField): CountedTerm[] {
  const { params } = search;
  const atMost = (name: string, fallback: number): number =>
    params.int(name, fallback) < 0 ? Infinity : params.int(name, fallback);
  const limit = atMost('terms.limit', 10);
  const most = atMost('terms.maxcount', -1);
  const isByCount = params.get('terms.sort') !== 'index';
  const fits = regexTest(params);
  const kept: CountedTerm[] = [];
  const keepBest = (): void => void kept.sort((a, b) => b.docFreq - a.docFreq).splice(limit);
  let least = params.int('terms.mincount', 1);
  for (const counted of limit > 0 ? termsInRange(search, field) : []) {
    if (counted.docFreq < least || counted.docFreq > most || !fits(readable(field, counted.term))) continue;
    kept.push(counted);
    if (!isByCount && kept.length === limit) break;
    if (kept.length < 2 * limit) continue;
    keepBest();
    least = kept[limit - 1].docFreq + 1;
  }
  if (isByCount) keepBest();
  return kept;
}

function listedTerms({ searcher, context }: Search, field: SchemaField, list: string): CountedTerm[] {
  const texts = (list.match(/(?:\\.|[^,\\])+/gs) ?? []).map((text) => text.replace(/\\(.)/gs, '$1').trim());
  const terms = sortTerms([...new Set(texts.map((text) => field.type.toTerm(parseFieldValue(field, text, context))))]);
  return terms.flatMap((term) => {
    const [first] = (field.type.hasTerms ? termsFrom : numbersFrom)(searcher, field, term);
    if (first?.term === term) return [first];
    return field.type.hasTerms ? [] : [{ term, docFreq: 0, totalTermFreq: 0 }];
  });
}

function describeField(search: Search, name: string): NamedList {
  const { params, definition } = search;
  const list = params.get('terms.list');
  const field = list === undefined ? definition.schema.find(name) : definition.schema.field(name);
  if (!field || (field.type.hasTerms && !field.indexed)) return new NamedList();
  const hasTotals = params.bool('terms.ttf', false) && field.type.hasTerms;
  const isRaw = params.bool('terms.raw', false) && field.type.hasTerms;
  return new NamedList(
    (list === undefined ? topTerms(search, field) : listedTerms(search, field, list)).map(
      ({ term, docFreq, totalTermFreq }) => [
        isRaw ? term : readable(field, term),
        hasTotals ? { df: new Long(docFreq), ttf: new Long(totalTermFreq) } : docFreq,
      ],
    ),
  );
}

export const termsComponent: ComponentFactory = () => ({
  isRequested: (params) => params.bool('terms', false),
  respond(search) {
    const { params, searcher } = search;
    const names = params.getAll('terms.fl');
    return {
      terms: new Map<string, Value>(names.map((name) => [name, describeField(search, name)])),
      indexstats:
        names.length > 0 && params.bool('terms.stats', false) ? { numDocs: new Long(searcher.numDocs) } : undefined,
    };
  },
});

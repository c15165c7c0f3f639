import { parseDismax } from './dismax/dismax.ts';
import { parseEdismax } from './dismax/edismax.ts';
import { parseField } from './field-parsers.ts';
import { parseRank } from './field-types/rank.ts';
import { parseBoost, parseFunc, parseFunctionRange, parseNested } from './functions/function-parsers.ts';
import { parseLucene } from './lucene.ts';
import type { QueryParser } from './model.ts';

export interface ParserEntry {
  /** Solr's class for the parser. With `Plugin` appended, it is the class that a `<queryParser>` declares. */
  readonly className: string;
  readonly parse: QueryParser;
}

/** Every query parser, by the name that `defType` and `{!name}` use. */
export const PARSERS: ReadonlyMap<string, ParserEntry> = new Map<string, ParserEntry>([
  ['lucene', { className: 'LuceneQParser', parse: parseLucene }],
  ['dismax', { className: 'DisMaxQParser', parse: parseDismax }],
  ['edismax', { className: 'ExtendedDismaxQParser', parse: parseEdismax }],
  ['field', { className: 'FieldQParser', parse: parseField }],
  ['rank', { className: 'RankQParser', parse: parseRank }],
  ['func', { className: 'FunctionQParser', parse: parseFunc }],
  ['frange', { className: 'FunctionRangeQParser', parse: parseFunctionRange }],
  ['boost', { className: 'BoostQParser', parse: parseBoost }],
  ['query', { className: 'NestedQParser', parse: parseNested }],
]);

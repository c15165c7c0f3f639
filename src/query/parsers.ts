import { parseBool, parseFilters, parseLucenePlusSort, parseMaxScore, parseSwitch } from './compound-parsers.ts';
import { parseDismax } from './dismax/dismax.ts';
import { parseEdismax } from './dismax/edismax.ts';
import { parseField, parseHashRange, parsePrefix, parseRaw, parseTerm, parseTerms } from './field-parsers.ts';
import { parseRank } from './field-types/rank.ts';
import { parseBoost, parseFunc, parseFunctionRange, parseNested } from './functions/function-parsers.ts';
import { parseChild, parseGraph, parseJoin, parseParent } from './join-parsers.ts';
import { parseLucene } from './lucene.ts';
import { parseMinHash } from './min-hash.ts';
import type { QueryParser } from './model.ts';
import { parseMoreLikeContent, parseMoreLikeThis } from './more-like-this/parsers.ts';
import { parseRerank } from './rerank-parser.ts';
import { parseSimple } from './simple.ts';
import { parseComplexPhrase } from './spans/complex-phrase.ts';
import { parsePayloadCheck, parsePayloadScore } from './spans/payload-parsers.ts';
import { parseSurround } from './spans/surround.ts';
import { parseBbox, parseGeofilt } from './spatial/distance-parsers.ts';
import { parseFusion, parseKnn, parseVectorSimilarity } from './vectors/vector-parsers.ts';
import { parseXmlQuery } from './xml-parser.ts';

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
  ['mlt', { className: 'MLTQParser', parse: parseMoreLikeThis }],
  ['mlt_content', { className: 'MLTContentQParser', parse: parseMoreLikeContent }],
  ['rank', { className: 'RankQParser', parse: parseRank }],
  ['term', { className: 'TermQParser', parse: parseTerm }],
  ['terms', { className: 'TermsQParser', parse: parseTerms }],
  ['raw', { className: 'RawQParser', parse: parseRaw }],
  ['prefix', { className: 'PrefixQParser', parse: parsePrefix }],
  ['hash_range', { className: 'HashRangeQParser', parse: parseHashRange }],
  ['min_hash', { className: 'MinHashQParser', parse: parseMinHash }],
  ['bool', { className: 'BoolQParser', parse: parseBool }],
  ['filters', { className: 'FiltersQParser', parse: parseFilters }],
  ['switch', { className: 'SwitchQParser', parse: parseSwitch }],
  ['maxscore', { className: 'MaxScoreQParser', parse: parseMaxScore }],
  ['lucenePlusSort', { className: 'OldLuceneQParser', parse: parseLucenePlusSort }],
  ['simple', { className: 'SimpleQParser', parse: parseSimple }],
  ['surround', { className: 'SurroundQParser', parse: parseSurround }],
  ['complexphrase', { className: 'ComplexPhraseQParser', parse: parseComplexPhrase }],
  ['xmlparser', { className: 'XmlQParser', parse: parseXmlQuery }],
  ['payload_score', { className: 'PayloadScoreQParser', parse: parsePayloadScore }],
  ['payload_check', { className: 'PayloadCheckQParser', parse: parsePayloadCheck }],
  ['join', { className: 'JoinQParser', parse: parseJoin }],
  ['graph', { className: 'GraphQParser', parse: parseGraph }],
  ['parent', { className: 'BlockJoinParentQParser', parse: parseParent }],
  ['child', { className: 'BlockJoinChildQParser', parse: parseChild }],
  ['rerank', { className: 'ReRankQParser', parse: parseRerank }],
  ['knn', { className: 'KnnQParser', parse: parseKnn }],
  ['vectorSimilarity', { className: 'VectorSimilarityQParser', parse: parseVectorSimilarity }],
  ['rrf', { className: 'ReciprocalRankFusionQParser', parse: parseFusion }],
  ['geofilt', { className: 'SpatialFilterQParser', parse: parseGeofilt }],
  ['bbox', { className: 'SpatialBoxQParser', parse: parseBbox }],
  ['func', { className: 'FunctionQParser', parse: parseFunc }],
  ['frange', { className: 'FunctionRangeQParser', parse: parseFunctionRange }],
  ['boost', { className: 'BoostQParser', parse: parseBoost }],
  ['query', { className: 'NestedQParser', parse: parseNested }],
]);

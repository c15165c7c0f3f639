import { parseBool, parseFilters, parseLucenePlusSort, parseMaxScore, parseSwitch } from './compound-parsers.ts';
import { parseCollapse } from './collapse.ts';
import { parseDismax } from './dismax/dismax.ts';
import { parseEdismax } from './dismax/edismax.ts';
import {
  parseField,
  parseFuzzy,
  parseGraphTerms,
  parseHashRange,
  parsePrefix,
  parseRaw,
  parseTerm,
  parseTerms,
} from './field-parsers.ts';
import { parseRank } from './field-types/rank.ts';
import { parseBoost, parseFunc, parseFunctionRange, parseNested } from './functions/function-parsers.ts';
import { parseChild, parseGraph, parseJoin, parseParent } from './join-parsers.ts';
import { parseLucene } from './lucene.ts';
import { parseMinHash } from './min-hash.ts';
import type { QueryParser } from './model.ts';
import { parseMoreLikeContent, parseMoreLikeThis } from './more-like-this/parsers.ts';
import { parsePartition } from './partition-parser.ts';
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
  /** What Solr's debug output gives as `QParser`, where that is not `className`. */
  readonly debugName?: string;
  readonly parse: QueryParser;
}

/** Every query parser, by the name that `defType` and `{!name}` use. */
export const PARSERS: ReadonlyMap<string, ParserEntry> = new Map<string, ParserEntry>([
  ['lucene', { className: 'LuceneQParser', parse: parseLucene }],
  ['dismax', { className: 'DisMaxQParser', parse: parseDismax }],
  ['edismax', { className: 'ExtendedDismaxQParser', parse: parseEdismax }],
  ['field', { className: 'FieldQParser', debugName: '', parse: parseField }],
  ['mlt', { className: 'MLTQParser', debugName: 'SimpleMLTQParser', parse: parseMoreLikeThis }],
  ['mlt_content', { className: 'MLTContentQParser', parse: parseMoreLikeContent }],
  ['rank', { className: 'RankQParser', parse: parseRank }],
  ['term', { className: 'TermQParser', debugName: '', parse: parseTerm }],
  ['terms', { className: 'TermsQParser', debugName: '', parse: parseTerms }],
  ['graphTerms', { className: 'GraphTermsQParser', debugName: '', parse: parseGraphTerms }],
  ['raw', { className: 'RawQParser', debugName: '', parse: parseRaw }],
  ['prefix', { className: 'PrefixQParser', debugName: '', parse: parsePrefix }],
  ['fuzzy', { className: 'FuzzyQParser', parse: parseFuzzy }],
  ['hash', { className: 'HashQParser', parse: parsePartition }],
  ['hash_range', { className: 'HashRangeQParser', parse: parseHashRange }],
  ['min_hash', { className: 'MinHashQParser', parse: parseMinHash }],
  ['bool', { className: 'BoolQParser', debugName: '', parse: parseBool }],
  ['filters', { className: 'FiltersQParser', parse: parseFilters }],
  ['switch', { className: 'SwitchQParser', parse: parseSwitch }],
  ['maxscore', { className: 'MaxScoreQParser', parse: parseMaxScore }],
  ['lucenePlusSort', { className: 'OldLuceneQParser', parse: parseLucenePlusSort }],
  ['simple', { className: 'SimpleQParser', parse: parseSimple }],
  ['surround', { className: 'SurroundQParser', parse: parseSurround }],
  ['complexphrase', { className: 'ComplexPhraseQParser', parse: parseComplexPhrase }],
  ['xmlparser', { className: 'XmlQParser', parse: parseXmlQuery }],
  ['payload_score', { className: 'PayloadScoreQParser', debugName: '', parse: parsePayloadScore }],
  ['payload_check', { className: 'PayloadCheckQParser', debugName: '', parse: parsePayloadCheck }],
  ['join', { className: 'JoinQParser', debugName: '', parse: parseJoin }],
  ['graph', { className: 'GraphQParser', debugName: 'GraphQueryParser', parse: parseGraph }],
  ['parent', { className: 'BlockJoinParentQParser', parse: parseParent }],
  ['child', { className: 'BlockJoinChildQParser', parse: parseChild }],
  ['rerank', { className: 'ReRankQParser', parse: parseRerank }],
  ['knn', { className: 'KnnQParser', parse: parseKnn }],
  ['vectorSimilarity', { className: 'VectorSimilarityQParser', parse: parseVectorSimilarity }],
  ['rrf', { className: 'ReciprocalRankFusionQParser', parse: parseFusion }],
  ['geofilt', { className: 'SpatialFilterQParser', parse: parseGeofilt }],
  ['bbox', { className: 'SpatialBoxQParser', parse: parseBbox }],
  ['collapse', { className: 'CollapsingQParser', parse: parseCollapse }],
  ['func', { className: 'FunctionQParser', parse: parseFunc }],
  ['frange', { className: 'FunctionRangeQParser', debugName: '', parse: parseFunctionRange }],
  ['boost', { className: 'BoostQParser', parse: parseBoost }],
  ['query', { className: 'NestedQParser', parse: parseNested }],
]);

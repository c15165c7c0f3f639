import { hasSolr4Defaults } from '../../config/solr-config.ts';
import { badRequest, withPlace } from '../../base/errors.ts';
import { floatProduct } from '../../search/functions/arithmetic.ts';
import { BoostedQuery } from '../../search/functions/function-queries.ts';
import { BooleanQuery, type Clause } from '../../search/queries/boolean-query.ts';
import { MatchAllQuery } from '../../search/queries/fixed-queries.ts';
import type { Query } from '../../search/query.ts';
import { flattenOptional } from '../boolean.ts';
import { parseFunction } from '../functions/parse-function.ts';
import { checkClauseCount, forgiving } from '../limits.ts';
import type { ParserRequest, ParserResult } from '../model.ts';
import { MAGIC_FIELDS, requiresAllTerms } from '../query-builder.ts';
import { boostFunctions, boostQueries, describeBoosts, minShouldMatchSpec, queryFields, subqueryOf } from './common.ts';
import { EdismaxBuilder, type EdismaxSettings } from './edismax-builder.ts';
import { type FieldBoosts, parseFieldBoosts, parsePhraseFields, parseUserFields } from './field-lists.ts';
import { withMinShouldMatch } from './min-should-match.ts';
import {
  type FieldAccess,
  hasOperators,
  joinAsTyped,
  joinEscaped,
  phraseWords,
  splitClauses,
  type UserClause,
} from './user-text.ts';

/** Each phrase boost's fields, its slop, and how many words a phrase has (all of them if left out). */
const PHRASE_BOOSTS: readonly (readonly [fields: string, slop: string, words?: number])[] = [
  ['pf', 'ps'],
  ['pf2', 'ps2', 2],
  ['pf3', 'ps3', 3],
];

const NO_ALIASES: EdismaxSettings['aliases'] = new Map();

function aliasesOf({ params }: ParserRequest): Map<string, FieldBoosts> {
  const aliases = new Map<string, FieldBoosts>();
  for (const [name, lists] of params.entries) {
    if (!name.startsWith('f.') || !name.endsWith('.qf')) continue;
    const fields = parseFieldBoosts(lists);
    if (fields.size > 0) aliases.set(name.slice('f.'.length, -'.qf'.length), fields);
  }
  return aliases;
}

/** Checks that qf leads to real fields, and that no alias leads back to itself or to too many. */
function checkFields({ context }: ParserRequest, fields: FieldBoosts, aliases: ReadonlyMap<string, FieldBoosts>): void {
  let reached = 0;
  const visit = (name: string, path: readonly string[], mustExist: boolean): void => {
    const targets = aliases.get(name);
    if (path.includes(name)) throw badRequest(`Field aliases lead to a cycle: ${[...path, name].join(', ')}.`);
    if (path.length === 0) reached = 0;
    checkClauseCount(++reached, context.config.query.maxBooleanClauses);
    if (targets) for (const target of targets.keys()) visit(target, [...path, name], mustExist);
    else if (mustExist) withPlace('qf', () => context.schema.field(name));
  };
  for (const name of fields.keys()) visit(name, [], true);
  for (const name of aliases.keys()) visit(name, [], false);
}

/** Reads the text as the standard syntax, or failing that as plain words. */
function parseUserQuery(
  request: ParserRequest,
  settings: EdismaxSettings,
  clauses: readonly UserClause[],
  access: FieldAccess,
): Query {
  const { params, context } = request;
  const lowercaseOperators = params.bool('lowercaseOperators', false);
  const autoRelax = params.bool('mm.autoRelax');
  const typed = joinAsTyped(clauses, lowercaseOperators);
  const query = forgiving(() => {
    const first = new EdismaxBuilder(context, settings).parse(typed);
    const isAllStopWords = first instanceof BooleanQuery && first.clauses.length === 0;
    return isAllStopWords ? new EdismaxBuilder(context, { ...settings, keepsStopWords: true }).parse(typed) : first;
  });
  if (query instanceof BooleanQuery) {
    const spec = hasOperators(clauses, lowercaseOperators) ? params.get('mm', '0%') : settings.minShouldMatch;
    return withMinShouldMatch(query, spec, autoRelax);
  }
  if (query) return query;
  const plain = new EdismaxBuilder(context, settings).parse(joinEscaped(clauses, access));
  return plain instanceof BooleanQuery
    ? withMinShouldMatch(flattenOptional(plain), settings.minShouldMatch, autoRelax)
    : plain;
}

function phraseBoosts(
  { params, context }: ParserRequest,
  settings: EdismaxSettings,
  words: readonly string[],
): Query[] {
  const queries: Query[] = [];
  for (const [fieldsParameter, slopParameter, length = words.length] of PHRASE_BOOSTS) {
    if (!params.has(fieldsParameter) || length === 0 || length > words.length) continue;
    let phrases = '';
    // Solr leaves a space after the last word, which tokenizers of n-grams and keywords see.
    for (let i = 0; i + length <= words.length; i++) phrases += `"${words.slice(i, i + length).join(' ')} " `;
    const bySlop = parsePhraseFields(params.getAll(fieldsParameter), params.int(slopParameter) ?? params.int('ps', 0));
    // Fields with the same slop compete; different slops add up.
    for (const [phraseSlop, fields] of bySlop) {
      const phraseSettings = {
        ...settings,
        fields,
        aliases: NO_ALIASES,
        phraseSlop,
        keepsStopWords: true,
        onlyPhrases: true,
      };
      queries.push(new EdismaxBuilder(context, phraseSettings).parse(phrases));
    }
  }
  return queries;
}

/** The user's query, followed by its phrase boosts. */
function parseUserText(request: ParserRequest, text: string, fields: FieldBoosts): Query[] {
  const { params, context } = request;
  const aliases = aliasesOf(request);
  checkFields(request, fields, aliases);
  const userFields = parseUserFields(params.getAll('uf'));
  const isKnown = (name: string): boolean => aliases.has(name) || MAGIC_FIELDS.has(name) || !!context.schema.find(name);
  const access: FieldAccess = {
    boostOf: userFields.boostOf,
    allows: (name) => isKnown(name) && userFields.allows(name),
  };
  const settings: EdismaxSettings = {
    fields,
    aliases,
    tie: params.float('tie', 0),
    minShouldMatch: minShouldMatchSpec(request),
    keepsStopWords: !params.bool('stopwords', true),
    // In the time of a schema's default operator, `mm` overruled it.
    requiresAll: (params.has('q.op') || !params.has('mm')) && requiresAllTerms(params, context),
    splitsOnWhitespace: params.bool('sow', hasSolr4Defaults(context.config)),
    allowsSubqueries: userFields.allows('_query_'),
    phraseSlop: params.int('qs', 0),
    onlyPhrases: false,
  };
  const clauses = splitClauses(text, access);
  return [parseUserQuery(request, settings, clauses, access), ...phraseBoosts(request, settings, phraseWords(clauses))];
}

export function parseEdismax(request: ParserRequest): ParserResult {
  const { text, params, context } = request;
  const fields = queryFields(request);
  const alternative = text?.trim() ? undefined : subqueryOf(request, params.get('q.alt'));
  const fromText = text?.trim() ? parseUserText(request, text, fields) : [];
  const main = fromText.at(0) ?? alternative;
  if (!main) return { query: undefined, debug: () => describeBoosts(request, undefined, []) };

  const boosts = boostQueries(request);
  const clauses: Clause[] = [{ occur: 'must', query: main }];
  for (const query of [...fromText.slice(1), ...boosts, ...boostFunctions(request)])
    clauses.push({ occur: 'should', query });
  const factors = params
    .getAll('boost')
    .flatMap((boost) => (boost.trim() === '' ? [] : [parseFunction(boost, context, 1)]));
  const sum = clauses.length === 1 && main instanceof MatchAllQuery ? main : new BooleanQuery(clauses);
  return {
    query:
      factors.length === 0 ? sum : new BoostedQuery(sum, factors.length === 1 ? factors[0] : floatProduct(factors)),
    highlightQuery: main,
    // Unlike dismax, it shows the keys of boost queries even when there are none.
    debug: () => ({ boost_queries: null, parsed_boost_queries: [], ...describeBoosts(request, alternative, boosts) }),
  };
}

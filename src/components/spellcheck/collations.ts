// A collation is the query with its misspellings corrected, tried against the index if the request says so.
import { SolrError } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { compareTerms } from '../../base/term-order.ts';
import { Long, NamedList } from '../../base/values.ts';
import type { Search } from '../component.ts';
import { restrict } from '../matching.ts';
import { parseSearch } from '../parse-search.ts';
import type { Finding } from './model.ts';
import { bestPossibilities, type Possibility, type Replacement } from './possibilities.ts';

const OVERRIDE_PREFIX = 'spellcheck.collateParam.';
/** These change the order or the form of results, but not their number. */
const IRRELEVANT = ['fl', 'sort', 'start', 'rows', 'tie', 'pf', 'pf2', 'pf3', 'bq', 'bf'];

/** The parts of a split word are all as required or prohibited as the word was. */
function inQuerySyntax({ word, text }: Replacement, query: string): string {
  if (!text.trimEnd().includes(' ')) return text;
  const before = query[word.start - 1];
  if (before === '+' || before === '-') return text.replaceAll(' ', ` ${before}`);
  return word.isAmongOperators ? `(${text.replaceAll(' ', ' AND ')})` : text;
}

function rewrite(query: string, replacements: readonly Replacement[]): string {
  let rewritten = '';
  let done = 0;
  for (const replacement of replacements) {
    const { start, end, isStacked } = replacement.word;
    if (isStacked || start < done) continue;
    rewritten += query.slice(done, start) + inQuerySyntax(replacement, query);
    done = end;
  }
  return rewritten + query.slice(done);
}

function trialParams(params: Params): Params {
  const entries = new Map(params.entries);
  for (const [name, values] of params.entries) {
    if (!name.startsWith(OVERRIDE_PREFIX)) continue;
    const target = name.slice(OVERRIDE_PREFIX.length);
    if (values.length === 1 && values[0] === '') entries.delete(target);
    else entries.set(target, values);
  }
  return new Params(entries).without(...IRRELEVANT);
}

function countHits({ params, handler, definition, searcher, context }: Search, q: string): number {
  try {
    const trial = parseSearch(trialParams(params).with({ q }), handler, definition, searcher, context);
    const { query, filter } = restrict(trial, trial.main.query, trial.filters);
    const sample = params.int('spellcheck.collateMaxCollectDocs', 0);
    if (sample <= 0) return searcher.count(query, filter);
    // Solr's estimate, from how early in the index the sample is full.
    const docs = searcher.docSet(query, filter).toArray();
    return docs.length < sample ? docs.length : Math.trunc((searcher.maxDoc * sample) / (docs[sample - 1] + 1));
  } catch (error) {
    // A correction that spoils the query's syntax is just no collation.
    if (error instanceof SolrError && error.status === 400) return 0;
    throw error;
  }
}

export function collate(
  search: Search,
  query: string,
  findings: readonly Finding[],
  mayOverlap: boolean,
  canTry: boolean,
): NamedList {
  const { params, searcher } = search;
  const count = params.int('spellcheck.maxCollations', 1);
  const tries = params.int('spellcheck.maxCollationTries', 0);
  const maxEvaluations = params.int('spellcheck.maxCollationEvaluations', 10_000);
  const limits = { wanted: tries > 0 ? tries : count, maxEvaluations, mayOverlap };
  const isTried = tries > 0 && canTry;
  const found: (Possibility & { text: string; hits: number })[] = [];
  for (const possibility of bestPossibilities(findings, limits, searcher.deadline)) {
    if (found.length >= count) break;
    const text = rewrite(query, possibility.replacements);
    const hits = isTried ? countHits(search, text) : 0;
    if (hits > 0 || !isTried) found.push({ ...possibility, text, hits });
  }
  found.sort((a, b) => a.rank - b.rank || a.variant - b.variant || compareTerms(a.text, b.text));
  const isExtended = params.bool('spellcheck.collateExtendedResults', false);
  const collations = new NamedList();
  for (const { text, hits, replacements } of found) {
    const misspellingsAndCorrections = new NamedList(replacements.map((one) => [one.word.text, one.text]));
    collations.add(
      'collation',
      isExtended ? { collationQuery: text, hits: new Long(hits), misspellingsAndCorrections } : text,
    );
  }
  return collations;
}

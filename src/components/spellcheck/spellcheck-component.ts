import { notFound } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { NamedList } from '../../base/values.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import { MatchAllQuery } from '../../search/queries/fixed-queries.ts';
import type { ComponentFactory, Search } from '../component.ts';
import { matchesOf, restrict } from '../matching.ts';
import { parseFilters } from '../parse-search.ts';
import { chosenClass } from '../suggest/suggesters.ts';
import { checkersOf, type DeclaredChecker, together } from './checkers.ts';
import { collate } from './collations.ts';
import { type CheckRequest, type Finding, groupByWord, type Word } from './model.ts';
import { analyzedWords, CONVERTERS } from './query-words.ts';

/** There is nothing to build or load, so these are only acknowledged. */
const COMMANDS = ['build', 'reload'];

/** The most hits that a query can have and still count as misspelt. A fraction is one of what the filters match, if any. */
function mostHitsToCorrect(search: Search): number | undefined {
  const { params, searcher, context } = search;
  const limit = params.float('spellcheck.maxResultsForSuggest', 0);
  if (limit <= 0) return undefined;
  if (Number.isInteger(limit)) return limit;
  const own = params.get('spellcheck.maxResultsForSuggest.fq');
  const filters = own === undefined ? search.filters : parseFilters([own], context);
  if (filters.length === 0) return undefined;
  return Math.round(limit * matchesOf(searcher, restrict(search, new MatchAllQuery(), filters)).size);
}

function checkRequest({ params, searcher }: Search, words: readonly Word[]): CheckRequest {
  const alternativeCount = params.int('spellcheck.alternativeTermCount', 0);
  const accuracy = params.float('spellcheck.accuracy');
  return {
    searcher,
    words,
    count: Math.max(0, params.int('spellcheck.count', 1)),
    alternativeCount,
    mode: params.bool('spellcheck.onlyMorePopular', false) ? 'popular' : alternativeCount > 0 ? 'always' : 'missing',
    accuracy: accuracy && Math.fround(accuracy),
  };
}

function describe(findings: readonly Finding[], isExtended: boolean): NamedList {
  const suggestions = new NamedList();
  for (const { word, frequency, corrections } of findings) {
    const others = corrections.filter(({ text }) => text !== word.text);
    if (others.length === 0) continue;
    const origFreq = isExtended ? frequency : undefined;
    suggestions.add(word.text, {
      numFound: others.length,
      startOffset: word.start,
      endOffset: word.end,
      origFreq,
      suggestion: others.map((one) => (origFreq === undefined ? one.text : { word: one.text, freq: one.frequency })),
    });
  }
  return suggestions;
}

export const spellcheckComponent: ComponentFactory = (spec, definition) => {
  const checkers = checkersOf(spec, definition);
  const analyzer = definition.schema.types.get(paramsOf(spec?.args).get('queryAnalyzerFieldType', ''))?.queryAnalyzer;
  const converter = Params.of({ queryConverter: definition.config.plugins('queryConverter').at(0)?.className });

  function chosen(params: Params): DeclaredChecker {
    const names = params.has('spellcheck.dictionary') ? params.getAll('spellcheck.dictionary') : ['default'];
    const missing = names.filter((name) => !checkers.has(name));
    if (missing.length === 0) return together(names.flatMap((name) => checkers.get(name)?.() ?? []));
    throw notFound(
      `Specified dictionaries do not exist: ${missing.join(', ')}. Set spellcheck.dictionary to one of: ${[...checkers.keys()].join(', ')}.`,
    );
  }

  return {
    isRequested: (params) => checkers.size > 0 && params.bool('spellcheck', false),
    respond(search, results) {
      const { params } = search;
      const command = COMMANDS.find((name) => params.bool(`spellcheck.${name}`, false));
      const query = params.get('spellcheck.q') ?? params.get('q', '');
      const words = params.has('spellcheck.q')
        ? analyzedWords(query, chosen(params).analyzer)
        : chosenClass(CONVERTERS, converter, 'queryConverter', 'SpellingQueryConverter')(query, analyzer);
      if (words.length === 0 && !command) return {};
      const checker = chosen(params);
      if (words.length === 0) return { command };
      const mostHits = mostHitsToCorrect(search);
      const all = results.numFound > (mostHits ?? Infinity) ? [] : checker.check(checkRequest(search, words));
      const findings = groupByWord(all).map(([first]) => first);
      const isExtended = params.bool('spellcheck.extendedResults', false);
      const hasSearched = Object.keys(results.sections).length > 0;
      return {
        command,
        spellcheck: {
          suggestions: describe(findings, isExtended),
          correctlySpelled: isExtended ? results.numFound > (mostHits ?? 0) : undefined,
          collations: params.bool('spellcheck.collate', false)
            ? collate(search, query, findings, checker.mayOverlap ?? false, hasSearched)
            : undefined,
        },
      };
    },
  };
};

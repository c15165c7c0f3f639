import type { Analyzer } from '../../analysis/analyzer.ts';
import { compareTerms } from '../../base/term-order.ts';
import { chosenClass, createLookup, declarationReader } from '../suggest/suggesters.ts';
import { directChecker } from './direct-checker.ts';
import { fileChecker, indexChecker } from './gram-checkers.ts';
import { type Checker, type CheckerFactory, type Finding, groupByWord } from './model.ts';
import { wordBreakChecker } from './word-break-checker.ts';

/** Completes each word with one of the suggesters' lookups. */
const completingChecker: CheckerFactory = (args, definition) => {
  const lookup = createLookup(args, definition);
  return {
    check: ({ searcher, words, count, mode }) =>
      words.map((word) => {
        const found = lookup({ searcher, text: word.text, count, prefersPopular: mode === 'popular' });
        if (mode !== 'popular') found.sort((a, b) => compareTerms(a.text, b.text));
        return { word, corrections: found.map(({ text, weight }) => ({ text, frequency: weight })) };
      }),
  };
};

/** By Solr's class name. */
export const CHECKERS: ReadonlyMap<string, CheckerFactory> = new Map([
  ['DirectSolrSpellChecker', directChecker],
  ['IndexBasedSpellChecker', indexChecker],
  ['FileBasedSpellChecker', fileChecker],
  ['WordBreakSolrSpellChecker', wordBreakChecker],
  ['Suggester', completingChecker],
]);

export interface DeclaredChecker extends Checker {
  /** For `spellcheck.q`. */
  readonly analyzer?: Analyzer;
}

export const checkersOf = declarationReader('spellchecker', (args, definition): DeclaredChecker => {
  const { schema } = definition;
  const type = schema.types.get(args.get('fieldType', '')) ?? schema.find(args.get('field', ''))?.type;
  const checker = chosenClass(CHECKERS, args, 'classname', 'IndexBasedSpellChecker')(args, definition);
  return { ...checker, analyzer: type?.queryAnalyzer };
});

function takeTurns(group: readonly Finding[], count: number): Finding {
  const inTurns = group
    .flatMap(({ corrections }) => corrections.map((correction, turn) => ({ correction, turn })))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, count);
  return {
    word: group[0].word,
    frequency: group.findLast(({ frequency }) => frequency !== undefined)?.frequency ?? 0,
    corrections: [...new Map(inTurns.map(({ correction }) => [correction.text, correction])).values()],
  };
}

/** Several checkers as one, in which they take turns to correct each word. */
export function together(checkers: readonly DeclaredChecker[]): DeclaredChecker {
  if (checkers.length === 1) return checkers[0];
  return {
    analyzer: checkers[0].analyzer,
    mayOverlap: checkers.some((checker) => checker.mayOverlap),
    check: (request) =>
      groupByWord(checkers.flatMap((checker) => checker.check(request))).map((group) =>
        takeTurns(group, request.count),
      ),
  };
}

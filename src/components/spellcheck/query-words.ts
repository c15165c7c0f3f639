// Solr's query converters: they pick from a query's text the words that are worth checking.
import type { Analyzer } from '../../analysis/analyzer.ts';
import type { Word } from './model.ts';

type Converter = (query: string, analyzer: Analyzer | undefined) => Word[];

/** A field's name, which is passed over, or else a word with whatever character comes before it. */
const FIELD_OR_WORD = /[\p{L}\p{M}\d_.·-]{1,255}:|([^^.:(\s][\p{L}_\d-]+)/gu;
const OPERATORS = ['AND', 'OR', 'NOT'];

/** Without an analyzer, the text is split at white space. */
export const analyzedWords: Converter = (text, analyzer) =>
  analyzer?.analyze(text).tokens.map(({ text: term, start, end, positionIncrement }) => ({
    text: term,
    start,
    end,
    isStacked: positionIncrement === 0,
  })) ??
  Array.from(text.matchAll(/\S+/g), ({ 0: word, index }) => ({ text: word, start: index, end: index + word.length }));

const wordsOutsideSyntax: Converter = (query, analyzer) => {
  const pieces = [...query.matchAll(FIELD_OR_WORD)].filter((match) => match[1]);
  const mayHaveRange = /[[{]/.test(query) && /[\]}]/.test(query);
  const isAmongOperators = pieces.some(([piece]) => OPERATORS.includes(piece));
  let operator: string | undefined;
  return pieces.flatMap(({ 0: piece, index }, i) => {
    if (OPERATORS.includes(piece)) operator = piece;
    if (OPERATORS.includes(piece) || (mayHaveRange && piece === 'TO')) return [];
    const following = pieces.at(i + 1);
    const next = following && query.startsWith('AND NOT', following.index) ? 'NOT' : (following?.[0] ?? '');
    const modifier = ['-', '+'].find((sign) => piece[0] === sign || query[index - 1] === sign);
    // The first AND or OR may be the default operator, and so nothing new.
    const endsClause = !modifier && (operator ? OPERATORS.includes(next) && next !== operator : next === 'NOT');
    return analyzedWords(piece, analyzer).map((word) => ({
      ...word,
      start: index + word.start,
      end: index + word.end,
      modifier,
      endsClause,
      isAmongOperators,
    }));
  });
};

/** By Solr's class name. */
export const CONVERTERS: ReadonlyMap<string, Converter> = new Map([
  ['SpellingQueryConverter', wordsOutsideSyntax],
  ['SuggestQueryConverter', analyzedWords],
]);

// Corrects a word to the field's terms that are one or two edits away.
import { badRequest } from '../../base/errors.ts';
import { compareTerms } from '../../base/term-order.ts';
import { similarTerms } from '../../search/similar-terms.ts';
import type { CheckerFactory, CheckRequest, Correction } from './model.ts';
import { readSimilarity, type ScoredCorrection } from './similarity.ts';

const { fround } = Math;

export const directChecker: CheckerFactory = (args) => {
  const field = args.required('field');
  const { measure, order, accuracy } = readSimilarity(args, 'internal');
  const maxEdits = args.int('maxEdits', 2);
  if (maxEdits !== 1 && maxEdits !== 2) throw badRequest(`maxEdits must be 1 or 2, but is ${maxEdits}.`);
  const minPrefix = args.int('minPrefix', 1);
  const maxInspections = args.int('maxInspections', 5);
  const minLength = Math.max(1, args.int('minQueryLength', 4));
  const maxLength = args.int('maxQueryLength', Infinity);
  // Below 1, these two are shares of all documents.
  const maxFrequency = fround(args.float('maxQueryFrequency', 0.01));
  const threshold = fround(args.float('thresholdTokenFrequency', 0));

  function correct(word: string, frequency: number, count: number, request: CheckRequest): Correction[] {
    const { searcher, mode } = request;
    const { length } = Array.from(word);
    if (length < minLength || length > maxLength || (mode === 'missing' && frequency > 0)) return [];
    if (frequency > (maxFrequency >= 1 ? maxFrequency : Math.ceil(fround(maxFrequency * searcher.maxDoc)))) return [];
    const tooRare = Math.max(
      mode === 'popular' ? frequency : 0,
      threshold >= 1 ? Math.trunc(threshold) : Math.trunc(fround(threshold * searcher.maxDoc)) - 1,
    );
    const inspections = count * maxInspections;
    const found = new Map<string, ScoredCorrection>();
    for (let edits = 1; edits <= maxEdits && found.size < inspections; edits++) {
      const limits = { maxEdits: edits, prefixLength: Math.max(minPrefix, edits - 1), transpositions: true };
      const nearest = similarTerms(searcher, field, word, limits)
        .filter(({ term, docFreq }) => term !== word && docFreq > tooRare)
        .sort((a, b) => b.similarity - a.similarity || compareTerms(a.term, b.term))
        .map(({ term, docFreq }) => ({ text: term, frequency: docFreq, score: measure(word, term) }))
        .filter(({ score }) => score >= (request.accuracy ?? accuracy));
      for (const correction of nearest.slice(0, inspections)) found.set(correction.text, correction);
    }
    return [...found.values()].sort(order).slice(0, count);
  }

  return {
    check: (request) =>
      request.words.flatMap((word) => {
        const { text } = word;
        const frequency = request.searcher.termStatistics(field, text).docFreq;
        const mayStay = request.alternativeCount > 0 && frequency > 0;
        const corrections = correct(text, frequency, mayStay ? request.alternativeCount : request.count, request);
        if (mayStay) corrections.unshift({ text, frequency });
        return corrections.length > 0 || frequency === 0 ? [{ word, frequency, corrections }] : [];
      }),
  };
};

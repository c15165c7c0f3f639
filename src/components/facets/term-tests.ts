// `facet.contains`, `facet.matches` and `facet.excludeTerms`.
import { wholeTextTest } from '../../base/linear-regex.ts';
import type { Params } from '../../base/params.ts';
import { splitList } from './counting.ts';

type TermTest = (term: string) => boolean;

export function termTests(params: Params): TermTest[] {
  const tests: TermTest[] = [];
  const part = params.get('facet.contains');
  if (part !== undefined) {
    const ignoresCase = params.bool('facet.contains.ignoreCase', false);
    const lowerPart = part.toLowerCase();
    tests.push((term) => (ignoresCase ? term.toLowerCase().includes(lowerPart) : term.includes(part)));
  }
  const pattern = params.get('facet.matches');
  if (pattern !== undefined) tests.push(wholeTextTest(pattern));
  const excluded = new Set(splitList(params.get('facet.excludeTerms', '')));
  if (excluded.size > 0) tests.push((term) => !excluded.has(term));
  return tests;
}

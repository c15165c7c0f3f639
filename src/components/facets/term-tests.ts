// `facet.contains`, `facet.matches` and `facet.excludeTerms`.
import { compileLinearRegex } from '../../base/linear-regex.ts';
import type { Params } from '../../base/params.ts';
import { splitList } from './counting.ts';

type TermTest = (term: string) => boolean;

const LEADING_LOOKAHEAD = /^(\(\?[a-z]+\))?\^?\(\?([=!])/;
const PATTERN_PART = /\\Q.*?(?:\\E|$)|\\.|\[(?:\\.|[^\\\]])*\]?|./gs;

/** The place of the first `wanted` outside all brackets, or -1. */
function outerPlace(pattern: string, wanted: string): number {
  let depth = 0;
  for (const { 0: part, index } of pattern.matchAll(PATTERN_PART)) {
    if (part === wanted && depth === 0) return index;
    depth += Number(part === '(') - Number(part === ')');
  }
  return -1;
}

/** Linear patterns cannot look ahead, but at the start, as in `(?!old/).*`, that is just a test of its own. */
function patternTests(pattern: string): TermTest[] {
  const tests: TermTest[] = [];
  let rest = pattern;
  if (outerPlace(pattern, '|') < 0) {
    for (let lead = LEADING_LOOKAHEAD.exec(rest); lead; lead = LEADING_LOOKAHEAD.exec(rest)) {
      const [{ length }, flags = '', sign] = lead;
      const end = outerPlace(rest.slice(length), ')');
      if (end < 0) break;
      const ahead = compileLinearRegex(flags + rest.slice(length, length + end));
      tests.push((term) => ahead.matcher(term).lookingAt() === (sign === '='));
      rest = flags + rest.slice(length + end + 1);
    }
  }
  const whole = compileLinearRegex(rest);
  return [...tests, (term) => whole.matches(term)];
}

export function termTests(params: Params): TermTest[] {
  const tests: TermTest[] = [];
  const part = params.get('facet.contains');
  if (part !== undefined) {
    const ignoresCase = params.bool('facet.contains.ignoreCase', false);
    const lowerPart = part.toLowerCase();
    tests.push((term) => (ignoresCase ? term.toLowerCase().includes(lowerPart) : term.includes(part)));
  }
  const pattern = params.get('facet.matches');
  if (pattern !== undefined) tests.push(...patternTests(pattern));
  const excluded = new Set(splitList(params.get('facet.excludeTerms', '')));
  if (excluded.size > 0) tests.push((term) => !excluded.has(term));
  return tests;
}

// Lists of words or labels, given literally, as word-by-word globs or as regular expressions.
import { badRequest } from '../base/errors.ts';
import { compileLinearRegex } from '../base/linear-regex.ts';

export interface DictionaryEntries {
  /** Compared as written. */
  readonly exact?: readonly string[];
  readonly glob?: readonly string[];
  readonly regexp?: readonly string[];
}

export interface DictionaryOptions {
  /** How much of a text an expression must match. A glob always covers all of it. */
  readonly regexpScope?: 'anywhere' | 'whole';
  /** Sets of lower-case words, which a glob names as `{tag}`. */
  readonly tags?: ReadonlyMap<string, ReadonlySet<string>>;
}

export type TextMatcher = (text: string) => boolean;

type WordTest = (word: string) => boolean;
/** One word, or a run of any words. A possessive run stops at the first word that the next step takes. */
type GlobStep = WordTest | 'possessive' | 'reluctant';

const anyWord: WordTest = () => true;
const WILDCARDS = new Map<string, readonly GlobStep[]>([
  ['?', [anyWord]],
  ['*', ['possessive']],
  ['*?', ['reluctant']],
  ['+', [anyWord, 'possessive']],
  ['+?', [anyWord, 'reluctant']],
]);
const GLOB_TOKEN = /"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|\S+/g;

const unescape = (text: string): string => text.replace(/\\(.)/g, '$1');

function parseGlob(pattern: string, tags: DictionaryOptions['tags']): GlobStep[] {
  const refuse = (why: string): Error => badRequest(`The glob pattern "${pattern}" is not valid: ${why}.`);
  const tokens = [...pattern.matchAll(GLOB_TOKEN)];
  if (tokens.every(([token]) => WILDCARDS.has(token))) throw refuse('it needs at least one word');
  return tokens.flatMap(([token, double, single]): readonly GlobStep[] => {
    const wildcard = WILDCARDS.get(token);
    if (wildcard) return wildcard;
    const tagged = /^\{.+\}$/.test(token) ? tags?.get(token.slice(1, -1)) : undefined;
    if (tagged) return [(word) => tagged.has(word.toLowerCase())];
    const quoted: string | undefined = double ?? single;
    const literal = unescape(quoted ?? token.toLowerCase());
    if (quoted !== undefined) return [(word) => word === literal];
    if (/^['"]/.test(token)) throw refuse('a quote is not closed');
    if (/(?<!\\)[*?]/.test(token)) throw refuse('a wildcard stands for whole words, so put spaces around it');
    return [(word) => word.toLowerCase() === literal];
  });
}

function matchesGlob(steps: readonly GlobStep[], words: readonly string[]): boolean {
  let reached = [0];
  for (const [index, step] of steps.entries()) {
    const next = steps[index + 1];
    if (typeof step === 'function') {
      reached = reached.filter((at) => at < words.length && step(words[at])).map((at) => at + 1);
    } else if (step === 'possessive' && typeof next === 'function' && next !== anyWord) {
      reached = reached.map((from) => words.findIndex((word, at) => at >= from && next(word))).filter((at) => at >= 0);
    } else {
      const first = reached[0];
      reached = Array.from({ length: words.length - first + 1 }, (_, skipped) => first + skipped);
    }
    if (reached.length === 0) return false;
  }
  return reached.includes(words.length);
}

/** Matches a text that any entry matches. */
export function compileDictionary(
  dictionaries: readonly DictionaryEntries[],
  { regexpScope = 'anywhere', tags }: DictionaryOptions = {},
): TextMatcher {
  const exact = new Set(dictionaries.flatMap((entries) => entries.exact ?? []));
  const globs = dictionaries.flatMap((entries) => entries.glob ?? []).map((glob) => parseGlob(glob, tags));
  const regexps = dictionaries.flatMap((entries) => entries.regexp ?? []).map(compileLinearRegex);
  return (text) => {
    if (exact.has(text)) return true;
    const words = globs.length > 0 ? text.split(' ') : [];
    return (
      globs.some((steps) => matchesGlob(steps, words)) ||
      regexps.some((regexp) => (regexpScope === 'whole' ? regexp.matches(text) : regexp.matcher(text).find()))
    );
  };
}

// What clustering takes from the query: its words, and the passages around them.
import { buildCorpus } from '../../mining/corpus.ts';
import type { Language } from '../../mining/languages.ts';

export interface ContextOptions {
  /** Characters in a passage. */
  readonly size: number;
  readonly count: number;
}

const SYNTAX = /^\s*\{![^}]*\}|\b(?:AND|OR|NOT|TO)\b|[~^][\d.]+/g;

/** A query without its field names, operators and boosts. */
export function queryWords(query: string): string {
  return query
    .replace(SYNTAX, ' ')
    .split(/[\s()]+/)
    .map((clause) => clause.slice(clause.indexOf(':') + 1))
    .join(' ');
}

/** The first passages with a word of the query, in any inflection; or the beginning of a text that has none. */
export function passagesAround(
  text: string,
  query: string,
  language: Language,
  { size, count }: ContextOptions,
): string[] {
  if (text.length <= size) return [text];
  const { terms, termAt, startAt, endAt } = buildCorpus([[['', text]]], language, { query });
  const words = [...termAt.keys()].filter((position) => endAt[position] > 0);
  const isMatch = (position: number): boolean =>
    terms[termAt[position]].inQuery && terms[termAt[position]].kind !== 'stop';
  const matches = [...words.keys()].filter((word) => isMatch(words[word]));
  const passages: string[] = [];
  let reached = 0;
  for (const match of matches.length > 0 || words.length === 0 ? matches : [0]) {
    if (startAt[words[match]] < reached) continue;
    const from = Math.max(reached, startAt[words[match]] - size / 2);
    let [first, last] = [match, match];
    while (first > 0 && startAt[words[first - 1]] >= from) first--;
    while (last + 1 < words.length && endAt[words[last + 1]] <= from + size) last++;
    reached = endAt[words[last]];
    if (passages.push(text.slice(startAt[words[first]], reached)) === count) break;
  }
  return passages;
}

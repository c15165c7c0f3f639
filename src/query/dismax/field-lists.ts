// The parameters that list fields: qf, pf, pf2, pf3 and uf.
import { badRequest } from '../../base/errors.ts';
import { parseDecimal } from '../../base/params.ts';
import type { FieldAccess } from './user-text.ts';

export type FieldBoosts = ReadonlyMap<string, number | undefined>;

export interface PhraseField {
  readonly field: string;
  readonly slop: number;
  readonly boost: number;
}

function entriesOf(lists: readonly string[]): string[] {
  return lists.flatMap((list) => list.split(/\s+/)).filter((entry) => entry !== '');
}

function numberIn(entry: string, text: string): number {
  const value = parseDecimal(text);
  if (value === undefined) throw badRequest(`In "${entry}", "${text}" must be a number.`);
  return Math.fround(value);
}

/** Reads `name^boost name …`. */
export function parseFieldBoosts(lists: readonly string[]): FieldBoosts {
  const boosts = new Map<string, number | undefined>();
  for (const entry of entriesOf(lists)) {
    const [name, boost] = entry.split('^');
    boosts.set(name, boost ? numberIn(entry, boost) : undefined);
  }
  return boosts;
}

/** Reads `name~slop^boost …`. */
export function parsePhraseFields(lists: readonly string[], defaultSlop: number): PhraseField[] {
  return entriesOf(lists).map((entry) => {
    const [fieldAndSlop, boost] = entry.split('^');
    const [field, slop] = fieldAndSlop.split('~');
    return { field, slop: slop ? numberIn(entry, slop) : defaultSlop, boost: boost ? numberIn(entry, boost) : 1 };
  });
}

function matchesPattern(pattern: string, name: string): boolean {
  if (pattern.startsWith('*')) return name.endsWith(pattern.slice(1));
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** Which fields `uf` lets a query name. Subqueries need `_query_` to be listed. */
export function parseUserFields(lists: readonly string[]): FieldAccess {
  const listed = parseFieldBoosts(lists);
  const boosts: FieldBoosts = listed.size === 0 ? new Map([['*', undefined]]) : listed;
  const patterns = [...boosts.keys()].sort((a, b) => b.length - a.length);
  const allowing = (name: string): string | undefined =>
    boosts.has(name) ? name : patterns.find((pattern) => !pattern.startsWith('-') && matchesPattern(pattern, name));
  return {
    allows: (name) =>
      (name === '_query_' ? boosts.has(name) : allowing(name) !== undefined) &&
      !patterns.some((pattern) => pattern.startsWith('-') && matchesPattern(pattern.slice(1), name)),
    boostOf: (name) => boosts.get(allowing(name) ?? name),
  };
}

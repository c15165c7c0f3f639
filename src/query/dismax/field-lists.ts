// The parameters that list fields: qf, pf, pf2, pf3 and uf.
import { memoized } from '../../base/bounded-map.ts';
import { badRequest } from '../../base/errors.ts';
import { parseDecimal } from '../../base/params.ts';
import type { FieldAccess } from './user-text.ts';

export type FieldBoosts = ReadonlyMap<string, number | undefined>;

function entriesOf(list: string): string[] {
  return list.split(/\s+/).filter((entry) => entry !== '');
}

function numberIn(entry: string, text: string): number {
  const value = parseDecimal(text);
  if (value === undefined) throw badRequest(`In "${entry}", "${text}" must be a number.`);
  return Math.fround(value);
}

const readFieldBoosts = memoized((list): FieldBoosts => {
  const boosts = new Map<string, number | undefined>();
  for (const entry of entriesOf(list)) {
    const [name, boost] = entry.split('^');
    boosts.set(name, boost ? numberIn(entry, boost) : undefined);
  }
  return boosts;
});

/** Reads `name^boost name …`. */
export const parseFieldBoosts = (lists: readonly string[]): FieldBoosts => readFieldBoosts(lists.join(' '));

/** The text starts with the default slop. */
const readPhraseFields = memoized((text): ReadonlyMap<number, FieldBoosts> => {
  const [defaultSlop, ...entries] = entriesOf(text);
  const bySlop = new Map<number, Map<string, number>>();
  for (const entry of entries) {
    const [fieldAndSlop, boost] = entry.split('^');
    const [field, ownSlop] = fieldAndSlop.split('~');
    const slop = ownSlop ? numberIn(entry, ownSlop) : Number(defaultSlop);
    bySlop.set(slop, (bySlop.get(slop) ?? new Map()).set(field, boost ? numberIn(entry, boost) : 1));
  }
  return bySlop;
});

/** Reads `name~slop^boost …` into the fields of each slop. */
export function parsePhraseFields(lists: readonly string[], defaultSlop: number): ReadonlyMap<number, FieldBoosts> {
  return readPhraseFields(`${defaultSlop} ${lists.join(' ')}`);
}

function matchesPattern(pattern: string, name: string): boolean {
  if (pattern.startsWith('*')) return name.endsWith(pattern.slice(1));
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

const readUserFields = memoized((list): FieldAccess => {
  const listed = readFieldBoosts(list);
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
});

/** Which fields `uf` lets a query name. Subqueries need `_query_` to be listed. */
export const parseUserFields = (lists: readonly string[]): FieldAccess => readUserFields(lists.join(' '));

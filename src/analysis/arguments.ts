// Checked readers for the attributes of factories.
import { badRequest, type SolrError, UnsupportedError } from '../base/errors.ts';
import type { Params } from '../base/params.ts';

/** A whole number within bounds. Without a fallback, the attribute is required. */
export function boundedInt(
  args: Params,
  name: string,
  fallback: number | undefined,
  least: number,
  most: number = Infinity,
): number {
  if (fallback === undefined) args.required(name);
  const value = args.int(name, fallback ?? least);
  if (value >= least && value <= most) return value;
  throw badRequest(
    `${name} must be ${most === Infinity ? `at least ${least}` : `from ${least} to ${most}`}, but is ${value}.`,
  );
}

/** A value that is none of the choices is a mistake, unless it is the name of a plugin's class. */
export function unknownChoice(name: string, value: string, choices: readonly string[]): SolrError {
  const message = `${name} must be one of ${choices.join(', ')}, but is "${value}".`;
  return /^(\w+\.)+[A-Z][\w$]*$/.test(value) ? new UnsupportedError(message) : badRequest(message);
}

export function oneOf<const Choice extends string>(
  args: Params,
  name: string,
  choices: readonly Choice[],
  fallback?: Choice,
): Choice {
  const value = fallback === undefined ? args.required(name) : args.get(name, fallback);
  const choice = choices.find((candidate) => candidate.toLowerCase() === value.toLowerCase());
  if (choice === undefined) throw unknownChoice(name, value, choices);
  return choice;
}

export function singleCharacter(args: Params, name: string, fallback: string): string {
  const value = args.get(name, fallback);
  if (value.length !== 1) throw badRequest(`${name} must be one character, but is "${value}".`);
  return value;
}

/** The attributes that start with `prefix`, without it. */
export function prefixedAttributes(args: Params, prefix: string): Record<string, string> {
  const named = [...args.entries].filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(named.map(([name, [value]]) => [name.slice(prefix.length), value]));
}

import { badRequest } from '../base/errors.ts';

/** What a parameter's value picks from a table, whatever its case. A 400 lists the choices. */
export function chosen<T>(parameter: string, value: string, choices: ReadonlyMap<string, T>): T {
  for (const [name, choice] of choices) if (name.toLowerCase() === value.toLowerCase()) return choice;
  throw badRequest(`Parameter ${parameter} must be one of ${[...choices.keys()].join(', ')}, but is "${value}".`);
}

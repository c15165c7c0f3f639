// `${name}` and `${name:default}` in a request's parameters stand for the values of others.
import { badRequest } from '../base/errors.ts';
import { Params } from '../base/params.ts';

const OPENING = '${';
const REFERENCE = /^\s*([\p{L}_][\p{L}\p{N}_$.]*)\s*(?::(.*))?/su;
const MAX_DEPTH = 25;
/** Macros that each use another several times grow exponentially without being deep. */
const MAX_EXPANSIONS = 100_000;
const MAX_CHARACTERS: number = 2 ** 24;
/** Streaming expressions have `${…}` of their own. */
const UNEXPANDED = 'expr';

class MacroExpander {
  #expansions = 0;
  #characters = 0;

  constructor(private readonly params: Params) {}

  expand(text: string, depth: number = 0): string {
    let expanded = '';
    let copied = 0;
    for (let start = text.indexOf(OPENING); start >= 0; start = text.indexOf(OPENING, Math.max(start + 1, copied))) {
      if (text[start - 1] === '\\') continue;
      const end = text.indexOf('}', start);
      if (end < 0) break;
      const reference = REFERENCE.exec(text.slice(start + OPENING.length, end));
      const value = reference ? this.#value(reference[1], reference[2], depth) : text.slice(start, end + 1);
      expanded += text.slice(copied, start) + value;
      copied = end + 1;
    }
    return expanded + text.slice(copied);
  }

  #value(name: string, fallback: string | undefined, depth: number): string {
    const value = this.params.get(name) ?? fallback ?? '';
    if (depth >= MAX_DEPTH) {
      throw badRequest(`The macro \${${name}} is nested more than ${MAX_DEPTH} levels deep, or refers to itself.`);
    }
    if (++this.#expansions > MAX_EXPANSIONS || (this.#characters += value.length) > MAX_CHARACTERS) {
      throw badRequest(`The macros come to more than ${MAX_EXPANSIONS} values or ${MAX_CHARACTERS} characters.`);
    }
    return this.expand(value, depth + 1);
  }
}

function hasMacros({ entries }: Params): boolean {
  for (const [name, values] of entries) {
    if (name.includes(OPENING)) return true;
    for (const value of values) if (value.includes(OPENING)) return true;
  }
  return false;
}

export function expandMacros(params: Params): Params {
  if (!hasMacros(params) || !params.bool('expandMacros', true)) return params;
  const expander = new MacroExpander(params);
  const entries = [...params.entries].map(([name, values]): [string, readonly string[]] => [
    expander.expand(name),
    name === UNEXPANDED ? values : values.map((value) => expander.expand(value)),
  ]);
  return new Params(new Map(entries));
}

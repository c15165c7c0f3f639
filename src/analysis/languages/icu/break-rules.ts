// ICU's rule files for word breaks, as far as they are plain regular expressions over sets.
import { badRequest } from '../../../base/errors.ts';
import { createToken, type Token } from '../../token.ts';
import { characterClass } from './unicode-set.ts';

/** Finds the words of a text that starts at `offset`. */
export type BreakRules = (text: string, offset: number) => Iterable<Token>;

/** By the hundreds of a rule's status. What a rule without one matches is no word. */
const TYPES: readonly string[] = ['<OTHER>', '<NUM>', '<ALPHANUM>', '<KATAKANA>', '<IDEOGRAPHIC>'];
const PART = /\\[pP]\{.*?\}|\\u[\da-fA-F]{4}|\\.|'[^']*'|\$\w+|\S/gu;

function patternOf(expression: string, variables: ReadonlyMap<string, string>): string {
  let pattern = '';
  let set = '';
  let depth = 0;
  for (const [part] of expression.matchAll(PART)) {
    const value = variables.get(part);
    if (value === undefined && /^\$\w/.test(part)) throw badRequest(`${part} is not defined.`);
    if (part === '[') depth++;
    if (depth > 0) {
      set += value ?? part;
      if (part !== ']' || --depth > 0) continue;
      pattern += characterClass(set);
      set = '';
    } else if (value !== undefined) pattern += `(?:${patternOf(value, variables)})`;
    else if (/^[()|*+?.]$/.test(part)) pattern += part;
    else if (/^[/^!]$/.test(part)) throw badRequest(`The operator ${part} is not supported.`);
    else if (part.startsWith("'"))
      pattern += Array.from(part.slice(1, -1), (one) => characterClass(`[\\${one}]`)).join('');
    else pattern += characterClass(`[${part}]`);
  }
  return pattern;
}

/** A variable is defined once, and by earlier ones, so that none can contain itself. */
function checkedDefinition(name: string, value: string, variables: ReadonlyMap<string, string>): string {
  if (variables.has(name)) throw badRequest(`${name} is defined twice.`);
  const unknown = value.match(PART)?.find((part) => /^\$\w/.test(part) && !variables.has(part));
  if (unknown) throw badRequest(`${unknown} is not defined.`);
  return value;
}

function compile(pattern: string, statement: string): RegExp {
  try {
    return new RegExp(pattern, 'svy');
  } catch {
    throw badRequest(`Cannot read the rule "${statement}".`);
  }
}

/** The longest match wins, and of equally long ones that with the highest status. */
export function readBreakRules(source: string): BreakRules {
  const variables = new Map<string, string>();
  const rules: { pattern: RegExp; status: number }[] = [];
  const statements = source.replace(/(?<!\\)#.*/g, '').split(/(?<!\\);/);
  for (const statement of statements.map((text) => text.trim())) {
    if (statement === '' || statement === '!!forward') continue;
    if (statement.startsWith('!!')) throw badRequest(`${statement} is not supported.`);
    const [, name, value] = /^(\$\w+)\s*=(.*)$/s.exec(statement) ?? [];
    const [, expression, status = '0'] = /^(.*?)(?:\{(\d+)\})?$/s.exec(statement) ?? [];
    if (name) variables.set(name, checkedDefinition(name, value, variables));
    else rules.push({ pattern: compile(patternOf(expression, variables), statement), status: Number(status) });
  }
  rules.sort((a, b) => b.status - a.status);
  return function* (text, offset) {
    for (let start = 0; start < text.length;) {
      let best = { end: start, status: 0 };
      for (const { pattern, status } of rules) {
        pattern.lastIndex = start;
        if (pattern.test(text) && pattern.lastIndex > best.end) best = { end: pattern.lastIndex, status };
      }
      const type = TYPES.at(Math.floor(best.status / 100)) ?? TYPES[0];
      if (best.status > 0) yield createToken(text.slice(start, best.end), offset + start, offset + best.end, type);
      start = Math.max(best.end, start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1));
    }
  };
}

// The syntax of streaming expressions: `name(operand, key=operand, …)`. What an operand means is up to the function.
import { badRequest } from '../base/errors.ts';

export interface Word {
  readonly kind: 'word';
  /** Without its quotes. */
  readonly text: string;
  readonly isQuoted: boolean;
}

export interface Call {
  readonly kind: 'call';
  /** As it was written, for functions to which it is just text, such as `sum(price)`. */
  readonly text: string;
  readonly name: string;
  readonly positional: readonly Operand[];
  readonly named: readonly (readonly [name: string, value: Operand])[];
}

export type Operand = Word | Call;

const DEEPEST_NESTING = 100;
const CALL_START = /^([\w.-]+)\s*\(/;
const NAME_START = /^([\p{L}\p{N}_.-]+)\s*=/u;
const ALIAS = /\sas\s+("[^"]*"|[^\s"()]+)$/i;

/** The places of the commas and of the closing parenthesis that belong to the parenthesis at `open`. */
function findStops(text: string, open: number): number[] {
  const stops: number[] = [];
  let quote: string | undefined;
  for (let at = open + 1, depth = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '\\') at++;
    else if (quote !== undefined) quote = char === quote ? undefined : quote;
    else if (char === '"' || char === "'" || char === '`') quote = char;
    else if (char === '(') depth++;
    else if (char === ',' && depth === 0) stops.push(at);
    else if (char === ')' && depth-- === 0) return [...stops, at];
  }
  throw badRequest(`'${text}' is not a proper expression: a ${quote ?? '('} is not closed.`);
}

function parseWord(text: string): Word {
  const isQuoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  const inner = isQuoted ? text.slice(1, -1).replaceAll('\\"', '"') : text;
  return { kind: 'word', text: inner.replaceAll('`', '"'), isQuoted };
}

function parseOperand(text: string, depth: number): Operand {
  const start = CALL_START.exec(text);
  const stops = start ? findStops(text, start[0].length - 1) : [];
  if (!start || stops.at(-1) !== text.length - 1) return parseWord(text);
  if (depth > DEEPEST_NESTING) throw badRequest(`The expression is nested more than ${DEEPEST_NESTING} deep.`);
  const positional: Operand[] = [];
  const named: [string, Operand][] = [];
  for (const [i, stop] of stops.entries()) {
    const part = text.slice(i === 0 ? start[0].length : stops[i - 1] + 1, stop).trim();
    const name = NAME_START.exec(part);
    if (name) named.push([name[1], parseOperand(part.slice(name[0].length).trim(), depth + 1)]);
    else if (part !== '') positional.push(parseOperand(part, depth + 1));
  }
  return { kind: 'call', text, name: start[1], positional, named };
}

/** Lines that start with `#` are comments. */
export function parseExpression(text: string): Call {
  const lines = text.split('\n').filter((line) => !line.trimStart().startsWith('#'));
  const operand = parseOperand(lines.join('\n').trim(), 0);
  if (operand.kind === 'call') return operand;
  throw badRequest(`'${text}' is not a proper expression: it must be one call, such as search(…).`);
}

/** Splits `operand as name`. Without `as`, the name is the operand's text. */
export function splitAlias(operand: Operand): { operand: Operand; name: string } {
  const alias = operand.kind === 'word' ? ALIAS.exec(operand.text) : null;
  if (!alias) return { operand, name: operand.text };
  return { operand: parseOperand(operand.text.slice(0, alias.index).trim(), 0), name: parseWord(alias[1]).text };
}

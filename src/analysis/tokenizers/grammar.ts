// Compiles regular expressions to one nondeterministic automaton, from which a Lexer builds its table.
import { badRequest } from '../../base/errors.ts';

/** Reads one character of `set`, if it has one, and goes on to all of `next`. */
export interface GrammarNode {
  readonly set?: number;
  readonly next: number[];
}

export interface Grammar {
  /** Node N, for each rule N, is the end of that rule. */
  readonly nodes: readonly GrammarNode[];
  readonly starts: readonly number[];
  readonly sets: readonly RegExp[];
}

/** Adds the nodes of an expression in front of node `next`, and returns the first. */
type Builder = (next: number) => number;

const ESCAPE = /\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)|./suy;
const REPEAT = /[*+?]|\{(\d+)(,?)(\d*)\}/y;
const MOST_NODES = 200_000;

/** Rules have groups, `|`, repeats, and single characters or classes as in a JavaScript pattern with the `v` flag. */
export function compileGrammar(rules: readonly string[]): Grammar {
  const nodes: GrammarNode[] = rules.map(() => ({ next: [] }));
  const sets = new Map<string, number>();
  let source = '';
  let at = 0;

  function add(node: GrammarNode): number {
    if (nodes.length > MOST_NODES) throw badRequest('The pattern is too large.');
    return nodes.push(node) - 1;
  }

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (match) at = pattern.lastIndex;
    return match;
  }

  function atom(): Builder {
    if (source[at] === '(') {
      at++;
      const group = choice();
      if (source[at++] !== ')') throw badRequest('The pattern has a "(" that is not closed.');
      return group;
    }
    const start = at;
    let depth = 0;
    do {
      const piece = take(ESCAPE)?.[0];
      if (piece === undefined) throw badRequest('The pattern has a "[" that is not closed.');
      depth += piece === '[' ? 1 : piece === ']' ? -1 : 0;
    } while (depth > 0);
    const text = source.slice(start, at);
    const set = sets.get(text) ?? sets.size;
    sets.set(text, set);
    return (next) => add({ set, next: [next] });
  }

  function repeated(body: Builder, least: number, most: number): Builder {
    return (next) => {
      let first = next;
      if (most === Infinity) {
        first = add({ next: [next] });
        nodes[first].next.push(body(first));
      } else for (let i = least; i < most; i++) first = add({ next: [body(first), next] });
      for (let i = 0; i < least; i++) first = body(first);
      return first;
    };
  }

  function sequence(): Builder {
    const parts: Builder[] = [];
    while (at < source.length && source[at] !== '|' && source[at] !== ')') {
      let part = atom();
      for (let repeat; (repeat = take(REPEAT));) {
        const [sign, least, comma, most] = repeat;
        if (sign.length === 1) part = repeated(part, sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity);
        else part = repeated(part, Number(least), Number(comma ? most || Infinity : least));
      }
      parts.push(part);
    }
    return (next) => parts.reduceRight((first, part) => part(first), next);
  }

  function choice(): Builder {
    const options = [sequence()];
    while (source[at] === '|') {
      at++;
      options.push(sequence());
    }
    return (next) => add({ next: options.map((option) => option(next)) });
  }

  const starts = rules.map((rule, end) => {
    [source, at] = [rule, 0];
    const build = choice();
    if (at < source.length) throw badRequest('The pattern has a ")" that was not opened.');
    return build(end);
  });
  return { nodes, starts, sets: Array.from(sets.keys(), (set) => new RegExp(`^${set}$`, 'sv')) };
}

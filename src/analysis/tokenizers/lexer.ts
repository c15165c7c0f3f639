import { badRequest } from '../../base/errors.ts';
import { compileGrammar, type Grammar } from './grammar.ts';

// A state is the offset of its row in the table: a column for each class of characters, then the rule that it ends.
const CLASS_COUNT = 256;
const RULE_COLUMN = CLASS_COUNT;
const ROW = CLASS_COUNT + 16;
const UNKNOWN = 0;
const DEAD = -1;
const START = ROW;
const NO_RULE = -1;
const MOST_STATES = 60_000;

/**
 * Finds the longest matches of a list of rules; of equally long ones, the earliest rule wins. The deterministic
 * automaton and the classes of characters are worked out only as far as texts need them.
 */
export class Lexer {
  readonly #grammar: Grammar;
  #table = new Int32Array(ROW * 32);
  /** Surrogates stay in class 0, whose column stays unknown, so they always take the slow step. */
  readonly #unitClasses = new Uint8Array(0x10000);
  readonly #otherClasses = new Map<number, number>();
  /** For each class, a digit per set of the grammar that says whether its characters belong. */
  readonly #memberships: string[] = [''];
  readonly #stateNodes: number[][] = [[]];
  readonly #states = new Map<string, number>();

  constructor(rules: readonly string[]) {
    this.#grammar = compileGrammar(rules);
    this.#stateOf([...this.#grammar.starts]);
  }

  /** As `Tokenizer.scan`. No match is longer than `longest`. Writes each match's rule into `rules`, if given. */
  scan(text: string, spans: Int32Array, longest: number, rules?: number[]): number {
    const classes = this.#unitClasses;
    const length = text.length;
    let table = this.#table;
    let written = 0;
    let start = 0;
    while (start < length) {
      if (table[START + classes[text.charCodeAt(start)]] === DEAD) {
        start++;
        continue;
      }
      const limit = length - start > longest ? start + longest : length;
      let state = START;
      let end = start;
      let rule = NO_RULE;
      for (let at = start; at < limit;) {
        let next = table[state + classes[text.charCodeAt(at)]];
        if (next === UNKNOWN) {
          const point = text.codePointAt(at) ?? 0;
          if (point > 0xffff && ++at === limit) break;
          next = this.#step(state, point);
          table = this.#table;
        }
        if (next === DEAD) break;
        state = next;
        at++;
        while (at < limit && table[state + classes[text.charCodeAt(at)]] === state) at++;
        if (table[state + RULE_COLUMN] !== NO_RULE) {
          rule = table[state + RULE_COLUMN];
          end = at;
        }
      }
      if (end === start) {
        start += (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
        continue;
      }
      spans[written++] = start;
      spans[written++] = end;
      rules?.push(rule);
      start = end;
    }
    return written >> 1;
  }

  #step(state: number, point: number): number {
    const column = this.#classOf(point);
    if (this.#table[state + column] === UNKNOWN) {
      const membership = this.#memberships[column];
      const reached = this.#stateNodes[state / ROW].flatMap((id) => {
        const { set, next } = this.#grammar.nodes[id];
        return set !== undefined && membership[set] === '1' ? next : [];
      });
      const next = reached.length === 0 ? DEAD : this.#stateOf(reached);
      this.#table[state + column] = next;
    }
    return this.#table[state + column];
  }

  #classOf(point: number): number {
    const isUnit = point < 0xd800 || (point >= 0xe000 && point <= 0xffff);
    const known = isUnit ? this.#unitClasses[point] : this.#otherClasses.get(point);
    if (known) return known;
    const character = String.fromCodePoint(point);
    const membership = this.#grammar.sets.map((set) => (set.test(character) ? '1' : '0')).join('');
    let found = this.#memberships.indexOf(membership, 1);
    if (found < 0) {
      if (this.#memberships.length === CLASS_COUNT) throw badRequest('The pattern tells too many characters apart.');
      found = this.#memberships.push(membership) - 1;
    }
    if (isUnit) this.#unitClasses[point] = found;
    else this.#otherClasses.set(point, found);
    return found;
  }

  #stateOf(entries: number[]): number {
    const { nodes, starts } = this.#grammar;
    const reached = new Set(entries);
    for (const id of reached) if (nodes[id].set === undefined) for (const next of nodes[id].next) reached.add(next);
    const members = [...reached]
      .filter((id) => id < starts.length || nodes[id].set !== undefined)
      .sort((a, b) => a - b);
    const key = members.join();
    let state = this.#states.get(key);
    if (state !== undefined) return state;
    if (this.#states.size === MOST_STATES) throw badRequest('The pattern is too complex: simplify its repeats.');
    state = (this.#stateNodes.push(members) - 1) * ROW;
    this.#states.set(key, state);
    if (state + ROW > this.#table.length) {
      const larger = new Int32Array(this.#table.length * 2);
      larger.set(this.#table);
      this.#table = larger;
    }
    this.#table[state + RULE_COLUMN] = members[0] < starts.length ? members[0] : NO_RULE;
    return state;
  }
}

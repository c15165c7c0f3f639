// The syntax of the surround parser: boolean and distance operators, written between or before their operands.
import { checkDepth } from '../limits.ts';
import { TextScanner } from '../text-scanner.ts';

export type Operator = 'or' | 'and' | 'not' | 'n' | 'w';

export type SurroundNode =
  | { readonly kind: 'term'; readonly text: string }
  | { readonly kind: 'wildcard'; readonly pattern: string }
  | { readonly kind: 'fields'; readonly names: readonly string[]; readonly node: SurroundNode }
  | { readonly kind: 'boost'; readonly boost: number; readonly node: SurroundNode }
  | { readonly kind: Operator; readonly distance: number; readonly operands: readonly SurroundNode[] };

/** From the loosest to the tightest. */
const PRECEDENCE: readonly Operator[] = ['or', 'and', 'not', 'n', 'w'];
const OPERATOR = /(?:OR|or|AND|and|NOT|not|(?:[2-9]\d?|1\d)?[wWnN])(?![^\s,():^"])/y;
const FIELD = /[^\s,?*():^"]+\s*:/y;
const WORD = /[^\s,?*():^"][^\s,():^"]*/y;
const QUOTED = /"(?:[^"\\]|\\["\\])+"\*?/y;
const BOOST = /\d+(?:\.\d+)?/y;
const FEWEST_FIXED_CHARACTERS = 3;

class SurroundParser {
  constructor(private readonly scanner: TextScanner) {}

  query(depth: number): SurroundNode {
    checkDepth(depth);
    const names: string[] = [];
    for (let name; (name = this.scanner.match(FIELD));) names.push(name.slice(0, -1).trim());
    const node = this.#infix(0, depth);
    return names.length > 0 ? { kind: 'fields', names, node } : node;
  }

  /** Consumes the next operator if it is one of `kinds`. */
  #operator(kinds: readonly Operator[]): { kind: Operator; distance: number } | undefined {
    const { offset } = this.scanner;
    const image = this.scanner.match(OPERATOR) ?? '';
    const kind = kinds.find((one) => one === image.replace(/\d+/, '').toLowerCase());
    if (kind) return { kind, distance: parseInt(image) || 1 };
    this.scanner.offset = offset;
    return undefined;
  }

  #infix(level: number, depth: number): SurroundNode {
    if (level === PRECEDENCE.length) return this.#boosted(depth);
    const kind = PRECEDENCE[level];
    let operands = [this.#infix(level + 1, depth)];
    for (let operator, chained = 0; (operator = this.#operator([kind]));) {
      operands.push(this.#infix(level + 1, depth));
      if (kind !== 'n' && kind !== 'w') continue;
      checkDepth(depth + ++chained);
      operands = [{ ...operator, operands }];
    }
    return operands.length === 1 ? operands[0] : { kind, distance: 1, operands };
  }

  #boosted(depth: number): SurroundNode {
    const node = this.#primary(depth);
    let boost = 1;
    while (this.scanner.accept('^')) {
      boost *= Number(this.scanner.match(BOOST));
      if (!(boost > 0)) throw this.scanner.error('a boost must be a number above 0.');
    }
    return boost === 1 ? node : { kind: 'boost', boost, node };
  }

  #primary(depth: number): SurroundNode {
    const { scanner } = this;
    const operator = this.#operator(PRECEDENCE);
    if (operator?.kind === 'not') throw scanner.error('NOT needs a query in front of it.');
    if (!operator && scanner.peek() !== '(') return this.#term();
    scanner.expect('(');
    const operands = [this.query(depth + 1)];
    if (operator) {
      scanner.expect(',');
      do operands.push(this.query(depth + 1));
      while (scanner.accept(','));
    }
    scanner.expect(')');
    return operator ? { ...operator, operands } : operands[0];
  }

  #term(): SurroundNode {
    const { scanner } = this;
    const quoted = scanner.match(QUOTED);
    if (quoted?.endsWith('"')) return { kind: 'term', text: quoted.slice(1, -1) };
    const word = quoted ? `${quoted.slice(1, -2).replace(/[*?]/g, '\\$&')}*` : scanner.match(WORD);
    if (word === undefined) throw scanner.error('expected a word, an operator or "(".');
    if (!/[*?]/.test(word)) return { kind: 'term', text: word };
    if (word.replace(/[*?]/g, '').length < FEWEST_FIXED_CHARACTERS) {
      throw scanner.error(`"${word}" needs at least ${FEWEST_FIXED_CHARACTERS} characters that are not wildcards.`);
    }
    return { kind: 'wildcard', pattern: word };
  }
}

export function parseSurroundSyntax(text: string): SurroundNode {
  const scanner = new TextScanner(text);
  const node = new SurroundParser(scanner).query(0);
  if (scanner.peek() !== '') throw scanner.error('expected an operator, such as AND or 3W, between the words.');
  return node;
}

// Lucene's expression language: JavaScript's arithmetic over a document's numbers. It is parsed, never evaluated as code.
import { TextScanner } from '../../query/text-scanner.ts';

type Formula = (doc: number) => number;
type Operator = (a: number, b: number) => number;

const bitwise =
  (operate: (a: bigint, b: bigint) => bigint): Operator =>
  (a, b) => {
    const [left, right] = [a, b].map((number) => BigInt(Number.isFinite(number) ? Math.trunc(number) : 0));
    return Number(BigInt.asIntN(64, operate(left, right)));
  };

/** Loosest first. */
const LEVELS: readonly Readonly<Record<string, Operator>>[] = [
  { '||': (a, b) => Number(a !== 0 || b !== 0) },
  { '&&': (a, b) => Number(a !== 0 && b !== 0) },
  { '|': bitwise((a, b) => a | b) },
  { '^': bitwise((a, b) => a ^ b) },
  { '&': bitwise((a, b) => a & b) },
  { '==': (a, b) => Number(a === b), '!=': (a, b) => Number(a !== b) },
  {
    '<': (a, b) => Number(a < b),
    '<=': (a, b) => Number(a <= b),
    '>': (a, b) => Number(a > b),
    '>=': (a, b) => Number(a >= b),
  },
  {
    '<<': bitwise((a, b) => a << (b & 63n)),
    '>>': bitwise((a, b) => a >> (b & 63n)),
    '>>>': bitwise((a, b) => BigInt.asUintN(64, a) >> (b & 63n)),
  },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b },
];

const UNARY: Readonly<Record<string, (a: number) => number>> = {
  '-': (a) => -a,
  '+': (a) => a,
  '!': (a) => Number(a === 0),
  '~': (a) => -Math.trunc(a) - 1,
};

const MATH_NAMES =
  'abs acos acosh asin asinh atan atan2 atanh ceil cos cosh exp floor log10 max min pow sin sinh sqrt tan tanh';
const OPERATOR = /\|\||&&|[=!<>]=|>>>|<<|>>|[-+*/%<>|^&]/y;
const NUMBER = /0x[\da-f]+|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/iy;

function functionNamed(name: string): ((...args: number[]) => number) | undefined {
  if (name === 'ln') return Math.log;
  if (name === 'logn') return (base, value) => Math.log(value) / Math.log(base);
  return MATH_NAMES.split(' ').includes(name) ? Math[name as 'max'] : undefined;
}

export function compileExpression(text: string, variable: (name: string) => Formula): Formula {
  const scanner = new TextScanner(text);

  function operand(): Formula {
    const sign = scanner.match(/[-+!~]/y);
    if (sign) {
      const inner = operand();
      return (doc) => UNARY[sign](inner(doc));
    }
    if (scanner.accept('(')) {
      const inner = conditional();
      scanner.expect(')');
      return inner;
    }
    const number = Number(scanner.match(NUMBER));
    if (!Number.isNaN(number)) return () => number;
    const name = scanner.match(/[a-z_$][\w$.]*/iy);
    if (!name) throw scanner.error('expected a number, a field or a function.');
    if (!scanner.accept('(')) return variable(name);
    const call = functionNamed(name);
    if (!call) throw scanner.error(`there is no function ${name}.`);
    const args = [conditional()];
    while (scanner.accept(',')) args.push(conditional());
    scanner.expect(')');
    return (doc) => call(...args.map((arg) => arg(doc)));
  }

  function binary(level: number): Formula {
    if (level === LEVELS.length) return operand();
    for (let formula = binary(level + 1); ;) {
      const symbol = scanner.match(OPERATOR) ?? '';
      if (!(symbol in LEVELS[level])) {
        scanner.offset -= symbol.length;
        return formula;
      }
      const [left, operate, right] = [formula, LEVELS[level][symbol], binary(level + 1)];
      formula = (doc) => operate(left(doc), right(doc));
    }
  }

  function conditional(): Formula {
    const test = binary(0);
    if (!scanner.accept('?')) return test;
    const yes = conditional();
    scanner.expect(':');
    const no = conditional();
    return (doc) => (test(doc) !== 0 ? yes(doc) : no(doc));
  }

  const formula = conditional();
  if (scanner.peek() !== '') throw scanner.error('expected an operator.');
  return formula;
}

// Lucene's regular expressions, with all their optional operators.
import { badRequest, type SolrError } from '../../base/errors.ts';
import { Automaton } from './automaton.ts';
import { codePointOf, type Expression, Expressions } from './expression.ts';

const MAX_LENGTH = 1000;
/** Pairs of first and last character. */
const SHORTHANDS: Readonly<Record<string, readonly string[]>> = {
  d: ['09'],
  s: ['  ', '\t\n', '\r\r'],
  w: ['az', 'AZ', '09', '__'],
};

class RegexpParser {
  readonly #chars: readonly string[];
  #at = 0;

  constructor(
    private readonly pattern: string,
    private readonly make: Expressions,
  ) {
    this.#chars = [...pattern];
  }

  parse(): Expression {
    const expression = this.#chars.length === 0 ? this.make.empty : this.#union();
    if (this.#at < this.#chars.length) throw this.#error('this ")" closes nothing');
    return expression;
  }

  #error(problem: string): SolrError {
    return badRequest(`Invalid regular expression /${this.pattern}/ at position ${this.#at + 1}: ${problem}.`);
  }

  #isAt(chars: string): boolean {
    return this.#at < this.#chars.length && chars.includes(this.#chars[this.#at]);
  }

  #accept(char: string): boolean {
    return this.#isAt(char) && ++this.#at > 0;
  }

  #next(): string {
    if (this.#at === this.#chars.length) throw this.#error('it ends too early');
    return this.#chars[this.#at++];
  }

  #until(closer: string): string {
    const end = this.#chars.indexOf(closer, this.#at);
    if (end < 0) throw this.#error(`expected ${closer}`);
    return this.#chars.slice(this.#at, (this.#at = end + 1) - 1).join('');
  }

  #union(): Expression {
    const parts = [this.#intersection()];
    while (this.#accept('|')) parts.push(this.#intersection());
    return this.make.or(parts);
  }

  #intersection(): Expression {
    const parts = [this.#sequence()];
    while (this.#accept('&')) parts.push(this.#sequence());
    return this.make.and(parts);
  }

  #sequence(): Expression {
    const parts = [this.#repetition()];
    while (this.#at < this.#chars.length && !this.#isAt(')|&')) parts.push(this.#repetition());
    return this.make.sequence(parts);
  }

  #repetition(): Expression {
    let expression = this.#atom();
    while (this.#isAt('?*+{')) {
      const operator = this.#next();
      const [min, max] =
        operator === '{' ? this.#counts() : [operator === '+' ? 1 : 0, operator === '?' ? 1 : Infinity];
      expression = this.make.repeat(expression, min, max);
    }
    return expression;
  }

  #counts(): [min: number, max: number] {
    const counts = /^(\d+)(?:,(\d*))?$/.exec(this.#until('}'));
    const [min, max] = [Number(counts?.[1]), counts?.[2] === '' ? Infinity : Number(counts?.[2] ?? counts?.[1])];
    if (!(min <= max)) throw this.#error('a repetition is written as {2}, {2,} or {2,5}');
    return [min, max];
  }

  #atom(): Expression {
    const { make } = this;
    if (this.#accept('~')) return make.not(this.#atom());
    if (this.#accept('.')) return make.anyCharacter;
    if (this.#accept('#')) return make.nothing;
    if (this.#accept('@')) return make.anything;
    if (this.#accept('"')) return make.literal(this.#until('"'));
    if (this.#accept('<')) return this.#interval(this.#until('>'));
    if (this.#accept('[')) return this.#characterClass();
    if (!this.#accept('(')) return this.#shorthand() ?? make.literal(this.#character());
    const inner = this.#isAt(')') ? make.empty : this.#union();
    if (!this.#accept(')')) throw this.#error('expected )');
    return inner;
  }

  #character(): string {
    this.#accept('\\');
    return this.#next();
  }

  #otherThan(characters: Expression): Expression {
    return this.make.and([this.make.anyCharacter, this.make.not(characters)]);
  }

  #shorthand(): Expression | undefined {
    const letter = this.#chars[this.#at + 1] ?? '';
    if (!this.#isAt('\\') || !/^[a-z]$/i.test(letter)) return undefined;
    const ranges = SHORTHANDS[letter.toLowerCase()];
    if (!ranges) throw this.#error(`\\${letter} is not a character class`);
    this.#at += 2;
    const characters = this.make.or(ranges.map((ends) => this.make.range(ends.charCodeAt(0), ends.charCodeAt(1))));
    return letter === letter.toLowerCase() ? characters : this.#otherThan(characters);
  }

  #characterClass(): Expression {
    const isNegated = this.#accept('^');
    const parts: Expression[] = [];
    do parts.push(this.#shorthand() ?? this.#characterRange());
    while (!this.#accept(']'));
    return isNegated ? this.#otherThan(this.make.or(parts)) : this.make.or(parts);
  }

  #characterRange(): Expression {
    const low = codePointOf(this.#character());
    const high = this.#accept('-') ? codePointOf(this.#character()) : low;
    if (low > high) throw this.#error('this range runs backwards');
    return this.make.range(low, high);
  }

  /** `<7-12>` takes any number of leading zeros; `<07-12>` takes exactly two digits. */
  #interval(text: string): Expression {
    const { make } = this;
    const ends = /^(\d{1,10})-(\d{1,10})$/.exec(text);
    if (!ends) throw this.#error('an interval is written as <1-100>');
    const [low, high] = [Number(ends[1]), Number(ends[2])].sort((a, b) => a - b);
    const ofWidth = (width: number): Expression =>
      this.#digitsBetween(
        String(low).padStart(width, '0'),
        String(Math.min(high, 10 ** width - 1)).padStart(width, '0'),
      );
    if (ends[1].length === ends[2].length) return ofWidth(ends[1].length);
    const widths: Expression[] = [];
    for (let width = String(low).length; width <= String(high).length; width++) widths.push(ofWidth(width));
    return make.sequence([make.repeat(make.literal('0'), 0, Infinity), make.or(widths)]);
  }

  #digitsBetween(low: string, high: string): Expression {
    const { make } = this;
    if (/^0*$/.test(low) && /^9*$/.test(high)) return make.repeat(make.range(0x30, 0x39), low.length, low.length);
    const ways: Expression[] = [];
    for (let digit = Number(low[0]); digit <= Number(high[0]); digit++) {
      const restLow = digit === Number(low[0]) ? low.slice(1) : '0'.repeat(low.length - 1);
      const restHigh = digit === Number(high[0]) ? high.slice(1) : '9'.repeat(low.length - 1);
      ways.push(make.sequence([make.literal(String(digit)), this.#digitsBetween(restLow, restHigh)]));
    }
    return make.or(ways);
  }
}

export function compileRegexp(pattern: string): Automaton {
  if (pattern.length > MAX_LENGTH) throw badRequest(`A regular expression may have at most ${MAX_LENGTH} characters.`);
  const expressions = new Expressions();
  return new Automaton(expressions, new RegexpParser(pattern, expressions).parse());
}

import { badRequest, type SolrError } from '../base/errors.ts';
import { Params } from '../base/params.ts';
import type { Order, Scope, TupleStream } from './model.ts';
import type { Call, Operand } from './syntax.ts';

/** Parameters that would make a request leave this server. */
const REMOTE_PARAMETERS = ['zkHost', 'solrUrl', 'shards', 'stream.url', 'stream.file'];
const SORT_CLAUSE = /^(.*\S)\s+(asc|desc)$/is;

/** Builds a stream from what stands between its parentheses. It reads nothing yet. */
export type StreamFunction = (operands: Operands) => TupleStream;

/** Splits at the commas that are outside parentheses. */
export function commaList(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const char of text) {
    depth += Number(char === '(') - Number(char === ')');
    if (char === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += char;
  }
  return parts.map((part) => part.trim()).filter((part) => part !== '');
}

/** The operands of one call, as what its function needs them to be. */
export class Operands {
  /** The named operands, as text. */
  readonly params: Params;
  /** The unnamed operands that are not streams. */
  readonly others: readonly Operand[];

  constructor(
    readonly call: Call,
    readonly scope: Scope,
  ) {
    this.params = Params.fromPairs(call.named.map(([name, { text }]) => [name, text]));
    this.others = call.positional.filter((operand) => !scope.isStream(operand));
    const remote = REMOTE_PARAMETERS.find((name) => this.params.has(name));
    if (remote) throw this.error(`cannot take ${remote}: expressions reach only the cores of this server.`);
  }

  error(problem: string): SolrError {
    return badRequest(`Invalid expression ${this.call.text} - ${this.call.name}() ${problem}`);
  }

  /** Its unnamed streams; exactly `count`, if that is given. */
  streams(count?: number): TupleStream[] {
    const { scope } = this;
    const calls = this.call.positional.filter((operand) => scope.isStream(operand));
    if (count === undefined || calls.length === count) return calls.map((call) => scope.stream(call));
    // A misspelt name is the likeliest cause, and building it says so.
    const stray = this.others.find((operand) => operand.kind === 'call');
    if (stray && calls.length < count) scope.stream(stray);
    throw this.error(`needs ${count === 1 ? 'one stream' : `${count} streams`}, but has ${calls.length}.`);
  }

  stream(): TupleStream {
    return this.streams(1)[0];
  }

  namedStream(name: string): TupleStream {
    const operand = this.call.named.find(([key]) => key === name)?.[1];
    if (operand?.kind !== 'call') throw this.error(`needs a stream as ${name}=….`);
    return this.scope.stream(operand);
  }

  /** An unnamed operand that is plain text. */
  word(meaning: string, index: number = 0): string {
    const word = this.others.filter(({ kind }) => kind === 'word').at(index);
    if (!word) throw this.error(`needs ${meaning}.`);
    return word.text;
  }

  core(): string {
    return this.word('the name of a collection');
  }

  required(name: string): string {
    const text = this.params.get(name);
    if (!text) throw this.error(`needs ${name}=….`);
    return text;
  }

  positive(name: string, fallback?: number): number {
    const value = this.params.int(name) ?? fallback;
    if (value === undefined || value < 1) throw this.error(`needs ${name} to be a number above 0.`);
    return value;
  }

  fields(name: string): string[] {
    return commaList(this.required(name));
  }

  /** Reads `a=b,c`: the fields on the left, and those on the right that they must equal. */
  equalities(name: string): [left: string[], right: string[]] {
    const pairs = this.fields(name).map((pair) => pair.split('=').map((field) => field.trim()));
    return [pairs.map(([left]) => left), pairs.map(([left, right = left]) => right)];
  }

  order(name: string): Order {
    return this.fields(name).map((clause) => {
      const parts = SORT_CLAUSE.exec(clause);
      if (!parts) throw this.error(`needs asc or desc after "${clause}" in ${name}.`);
      return { field: parts[1], descending: parts[2].toLowerCase() === 'desc' };
    });
  }

  /** The start of a stream's order, which must be these fields. */
  orderBy({ order = [] }: TupleStream, fields: readonly string[]): Order {
    if (fields.every((field, i) => order.at(i)?.field === field)) return order.slice(0, fields.length);
    throw this.error(`needs its input sorted by ${fields.join(', ')}. Give the source that sort, or use sort().`);
  }

  /** The named operands as the parameters of a search, without those that the function uses itself. */
  searchParams(...own: string[]): Params {
    return this.params.without('partitionKeys', ...own).withDefaults(Params.of({ q: '*:*' }));
  }
}

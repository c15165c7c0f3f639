import { badRequest } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { fuzzyQuery, wildcardQuery } from '../../query/field-query.ts';
import { targetOf } from '../../components/highlight/query/targets.ts';
import type { SchemaField } from '../../schema/model.ts';
import { valueTokens } from '../../search/field-tokens.ts';
import type { Leaf } from '../../search/leaf.ts';
import type { FoundTerm } from '../../search/queries/scored-terms.ts';
import { cacheKeyOf, type Query } from '../../search/query.ts';
import type { Searcher } from '../../search/searcher.ts';
import { SpanQuery } from '../../search/spans/span-query.ts';
import { spanOr, type SpanReader, spanTerm } from '../../search/spans/spans.ts';
import { type Interval, INTERVAL_FUNCTIONS, minimal } from './intervals.ts';

/** A word or phrase, or a call such as `fn:ordered(a b)`. */
export type Argument = string | { readonly name: string; readonly args: readonly Argument[] };

type PositionsOf = (term: string) => readonly number[];
type Source = (positionsOf: PositionsOf) => readonly Interval[];

const MOST_EXPANSIONS = 128;
const DEEPEST_CALL = 50;
const TOKEN = /\s*(?:fn:(\w+)\s*\(|(\))|"((?:\\.|[^"\\])*)"|((?:\\.|[^\s()"\\])+))/y;

/** Reads the call that starts at `start`. */
export function parseCall(text: string, start: number): { call: Argument; end: number } {
  const open: { name: string; args: Argument[] }[] = [];
  TOKEN.lastIndex = start;
  for (let token; open.length < DEEPEST_CALL && (token = TOKEN.exec(text));) {
    const [, name, close, quoted, word] = token;
    const argument = close ? open.pop() : (quoted ?? word);
    if (argument === undefined) open.push({ name, args: [] });
    else if (open.length === 0) return { call: argument, end: TOKEN.lastIndex };
    else open[open.length - 1].args.push(argument);
  }
  throw badRequest(`The interval function at position ${start} is not closed, or nests too deeply.`);
}

const format = (argument: Argument): string =>
  typeof argument === 'string' ? argument : `fn:${argument.name}(${argument.args.map(format).join(' ')})`;

class SourceBuilder {
  readonly terms = new Set<string>();

  constructor(
    private readonly field: SchemaField,
    private readonly searcher: Searcher,
  ) {}

  build(argument: Argument): Source {
    if (typeof argument === 'string') return this.#text(argument);
    const { args } = argument;
    const name = argument.name.toLowerCase();
    const [first, edits = '2'] = args.map(format);
    if (name === 'wildcard' && first)
      return this.#expanded(wildcardQuery(this.field, this.field.type.multiTerm(first)));
    if (name === 'fuzzyterm' && first)
      return this.#expanded(fuzzyQuery(this.field, this.field.type.multiTerm(first), Number(edits)));
    const known = INTERVAL_FUNCTIONS.get(name);
    if (!known)
      throw badRequest(`Unknown interval function ${format(argument)}.${didYouMean(name, INTERVAL_FUNCTIONS.keys())}`);
    const isNumber = (place: number): boolean => known.signature[place] === 'n';
    const given = args.map((one, place) => (isNumber(place) && /^\d+$/.test(format(one)) ? 'n' : 's')).join('');
    if (!new RegExp(`^${known.signature}$`).test(given))
      throw badRequest(
        `${format(argument)} needs the arguments ${known.signature}, where s is a source and n a number.`,
      );
    const numbers = args.filter((_, place) => isNumber(place)).map(Number);
    const sources = args.filter((_, place) => !isNumber(place)).map((one) => this.build(one));
    return (positionsOf) =>
      known.apply(
        sources.map((source) => source(positionsOf)),
        numbers,
      );
  }

  /** The analyzed text as a phrase. Terms at one position are alternatives. */
  #text(text: string): Source {
    const tokens = valueTokens(this.field.type.queryAnalyzer, text, { position: 0, offset: 0 });
    const places = [...new Set(tokens.map(({ position }) => position))];
    const slots = places.map((place) =>
      this.#anyOf(tokens.filter(({ position }) => position === place).map((token) => token.text)),
    );
    return (positionsOf) => {
      const starts = slots.map(
        (slot, i) => new Set(slot(positionsOf).map(({ start }) => start - places[i] + places[0])),
      );
      const width = places[places.length - 1] - places[0] + 1;
      return [...(starts.at(0) ?? [])]
        .filter((start) => starts.every((set) => set.has(start)))
        .map((start) => ({ start, end: start + width, gaps: 0 }));
    };
  }

  #expanded(query: Query): Source {
    const target = targetOf(query);
    const terms = new Set<string>();
    for (const { segment } of this.searcher.leaves) {
      const cursor = segment.terms(this.field.name)?.cursor();
      while (cursor?.next()) if (target?.accepts(cursor.term())) terms.add(cursor.term());
    }
    if (terms.size > MOST_EXPANSIONS)
      throw badRequest(`${query} stands for more than ${MOST_EXPANSIONS} terms. Narrow it.`);
    return this.#anyOf([...terms]);
  }

  #anyOf(terms: readonly string[]): Source {
    for (const term of terms) this.terms.add(term);
    return (positionsOf) => minimal(terms.flatMap(positionsOf).map((start) => ({ start, end: start + 1, gaps: 0 })));
  }
}

/** Its pattern names the terms. Documents that have any of them are candidates. */
export class IntervalQuery extends SpanQuery {
  readonly intervals: Source;

  constructor(
    field: SchemaField,
    private readonly call: Argument,
    searcher: Searcher,
  ) {
    const builder = new SourceBuilder(field, searcher);
    const intervals = builder.build(call);
    super(field, spanOr([...builder.terms].map(spanTerm)));
    this.intervals = intervals;
  }

  protected override reader(leaf: Leaf, find: (term: string) => FoundTerm): SpanReader {
    const read = super.reader(leaf, find);
    return (doc) => {
      const words = read(doc);
      const positionsOf: PositionsOf = (term) => words.filter((word) => word.term === term).map(({ start }) => start);
      return this.intervals(positionsOf).map(({ start, end, gaps }) => ({ start, end, width: Math.max(0, gaps) }));
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['intervals', JSON.stringify(this.call), super.cacheKey()]);
  }

  override toString(): string {
    return `${this.field.name}:${format(this.call)}`;
  }
}

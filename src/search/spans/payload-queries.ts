// Span queries that test, or score by, the payloads of the words that they match.
import type { SchemaField } from '../../schema/model.ts';
import { payloadDecoder } from '../functions/payloads.ts';
import type { Leaf } from '../leaf.ts';
import { payloadReader } from '../payloads.ts';
import type { FoundTerm } from '../queries/scored-terms.ts';
import { type SpanRescorer, SpanQuery } from './span-query.ts';
import { type Span, type SpanPattern, type SpanReader, termsOf, wordsOf } from './spans.ts';

/** Gives, for a document, the payload of each word of a span. */
function spanPayloads(
  leaf: Leaf,
  { field, pattern }: SpanQuery,
): (doc: number) => (span: Span) => (Buffer | undefined)[] {
  const readers = [...new Set(termsOf(pattern))].map((term) => [term, payloadReader(leaf, field, term)] as const);
  return (doc) => {
    const byTerm = new Map<string | undefined, Map<number, Buffer>>();
    for (const [term, read] of readers) byTerm.set(term, new Map(read(doc).map((one) => [one.position, one.bytes])));
    return (span) => wordsOf(span).map(({ term, start }) => byTerm.get(term)?.get(start));
  };
}

export interface PayloadScoring {
  readonly name: string;
  readonly summarize: (payloads: readonly number[]) => number;
  readonly includesSpanScore: boolean;
}

export class PayloadScoreQuery extends SpanQuery {
  readonly #decode: (payload: Uint8Array) => number;

  constructor(
    field: SchemaField,
    pattern: SpanPattern,
    private readonly scoring: PayloadScoring,
  ) {
    super(field, pattern);
    this.#decode = payloadDecoder(field);
  }

  protected override rescorer(leaf: Leaf): SpanRescorer {
    const payloadsIn = spanPayloads(leaf, this);
    const { summarize, includesSpanScore } = this.scoring;
    return (doc, spans, score) => {
      const factors = spans.flatMap(payloadsIn(doc)).map((payload) => (payload ? this.#decode(payload) : 1));
      return Math.max(0, Math.fround(summarize(factors))) * (includesSpanScore ? score : 1);
    };
  }

  override toString(): string {
    const { name, includesSpanScore } = this.scoring;
    return `PayloadScoreQuery(${super.toString()}, function: ${name}, includeSpanScore: ${includesSpanScore})`;
  }
}

export class PayloadCheckQuery extends SpanQuery {
  constructor(
    field: SchemaField,
    pattern: SpanPattern,
    /** One for each word. */
    private readonly tests: readonly ((payload: Buffer) => boolean)[],
    private readonly description: string,
  ) {
    super(field, pattern);
  }

  protected override reader(leaf: Leaf, find: (term: string) => FoundTerm): SpanReader {
    const read = super.reader(leaf, find);
    const payloadsIn = spanPayloads(leaf, this);
    const { tests } = this;
    return (doc) => {
      const payloadsOf = payloadsIn(doc);
      return read(doc).filter((span) => {
        const payloads = payloadsOf(span);
        return payloads.length === tests.length && payloads.every((payload, i) => payload && tests[i](payload));
      });
    };
  }

  override cacheKey(): string {
    return `${super.cacheKey()} ${this.description}`;
  }

  override toString(): string {
    return `SpanPayloadCheckQuery(${super.toString()}, ${this.description})`;
  }
}

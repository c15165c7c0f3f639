import type { Analyzer } from '../analysis/analyzer.ts';
import type { TokenStream } from '../analysis/token.ts';
import { SolrError } from '../base/errors.ts';
import type { VectorOptions } from '../index/directory.ts';
import type { EncodedDocument } from '../index/kept-document.ts';
import type { SegmentBuilder } from '../index/segment-builder.ts';
import type { IndexSink, Schema, SchemaField, TermOptions } from '../schema/model.ts';
import { encodePayloads, payloadColumnName } from '../search/payloads.ts';
import { type PreparedDocument, ROOT_FIELD } from './prepare-document.ts';
import { invertText, TextQueue } from './text-queue.ts';

const KEY_OPTIONS: TermOptions = {
  hasFrequencies: false,
  hasPositions: false,
  hasNorms: false,
  discountsOverlaps: true,
  positionGap: 0,
};

class BuilderSink implements IndexSink {
  constructor(private readonly builder: SegmentBuilder) {}

  term(name: string, options: TermOptions, term: string): void {
    this.builder.startValue(name, options).addToken(term, 1, 1);
  }

  text(name: string, options: TermOptions, analyzer: Analyzer, text: string): void {
    const { builder } = this;
    const { deferred } = builder;
    if (deferred instanceof TextQueue && deferred.offer(builder.docCount - 1, name, options, analyzer, text)) return;
    if (analyzer.wordPath) invertText(builder, { name, options }, analyzer.wordPath, text);
    else this.tokens(name, options, analyzer.analyze(text));
  }

  tokens(name: string, options: TermOptions, { tokens, trailingPositions }: TokenStream): void {
    const inverter = this.builder.startValue(name, options);
    for (const token of tokens) inverter.addToken(token.text, token.positionIncrement, token.termFrequency);
    if (options.hasPositions && tokens.some((token) => token.payload !== undefined)) {
      this.builder.addBytes(payloadColumnName(name), encodePayloads(tokens, inverter.position));
    }
    inverter.skipPositions(trailingPositions);
  }

  number(name: string, value: number | bigint): void {
    this.builder.addNumber(name, value);
  }

  bytes(name: string, value: Uint8Array, vectorOptions?: VectorOptions): void {
    this.builder.addBytes(name, value, vectorOptions);
  }
}

/** The unique key, then `_root_` if the schema has it. The last is what updates replace and delete by. */
export function keyFieldsOf({ uniqueKey, fields }: Schema): SchemaField[] {
  return uniqueKey ? [uniqueKey, fields.get(ROOT_FIELD)].filter((field) => field !== undefined) : [];
}

/** Puts a document into the builder. Its `keyFields` get terms whatever their type, since updates look them up. */
export function indexDocument(
  builder: SegmentBuilder,
  document: PreparedDocument,
  kept: EncodedDocument,
  keyFields: readonly SchemaField[],
): void {
  const sink = new BuilderSink(builder);
  builder.startDocument(kept, document.fields);
  for (const { field, values } of document.fields) {
    if (!field) continue;
    const { name, type } = field;
    const isSearchable = field.indexed || field.docValues;
    try {
      if (isSearchable) for (const value of values) type.index(field, value, sink);
      if (!(isSearchable && type.hasTerms) && keyFields.includes(field))
        sink.term(name, KEY_OPTIONS, type.toTerm(values[0]));
    } catch (error) {
      throw error instanceof SolrError
        ? new SolrError(error.status, `Error adding field '${name}': ${error.message}`)
        : error;
    }
  }
}

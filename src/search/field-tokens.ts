// The index keeps no offsets and no term vectors. Whatever needs a document's tokens analyzes its kept values again.
import type { Analyzer } from '../analysis/analyzer.ts';
import { textOf } from '../base/value-text.ts';
import type { FieldValue, Schema, SchemaField } from '../schema/model.ts';
import type { Searcher } from './searcher.ts';

export interface FieldToken {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly position: number;
  readonly payload?: Uint8Array;
}

/** Where the next value of a field begins. */
export interface ValueStart {
  position: number;
  offset: number;
}

/** Analyzes one value, and moves `at` past it. */
export function valueTokens(analyzer: Analyzer, value: string, at: ValueStart): FieldToken[] {
  const { tokens, trailingPositions } = analyzer.analyze(value);
  let position = at.position - 1;
  const placed = tokens.map(({ text, start, end, positionIncrement, payload }) => {
    position += positionIncrement;
    return { text, start: at.offset + start, end: at.offset + end, position, payload };
  });
  at.position = position + trailingPositions + 1;
  at.offset += value.length + 1;
  return placed;
}

/** A field's tokens as they were indexed. Offsets count as if one character stood between values. */
export function fieldTokens(field: SchemaField, values: readonly string[]): FieldToken[] {
  const at = { position: 0, offset: 0 };
  return values.flatMap((value) => {
    const tokens = valueTokens(field.type.indexAnalyzer, value, at);
    at.position += field.termOptions.positionGap;
    return tokens;
  });
}

export function valueText({ type }: SchemaField, value: FieldValue): string {
  return textOf(type.displayStored?.(value) ?? type.display(value));
}

/** The texts that were indexed into a field of a document, even if the field is not stored. */
export function indexedTexts(searcher: Searcher, schema: Schema, doc: number, field: SchemaField): string[] {
  const kept = field.stored ? searcher.stored(doc, (name) => name === field.name) : undefined;
  if (kept) return (kept.get(field.name) ?? []).map((value) => valueText(field, value));
  const texts: string[] = [];
  for (const [name, values] of searcher.source(doc)) {
    const own = name === field.name ? [{ maxChars: 0 }] : [];
    const copies = [...own, ...schema.copyTargets(name).filter((target) => target.field.name === field.name)];
    for (const value of values) {
      for (const { maxChars } of copies) texts.push(textOf(value).slice(0, maxChars || undefined));
    }
  }
  return texts;
}

/** What names a document in the sections of an answer: its unique key, or its number in a schema without one. */
export function documentKey(searcher: Searcher, schema: Schema, doc: number): string {
  const { uniqueKey } = schema;
  return (uniqueKey && indexedTexts(searcher, schema, doc, uniqueKey)[0]) ?? String(doc);
}

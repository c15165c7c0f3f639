// Views of values that several writers share.
import {
  DocumentList,
  Double,
  Float,
  InputDocument,
  Long,
  NamedList,
  ResultDocument,
  type Value,
  type ValueObject,
} from '../base/values.ts';

export type Pairs = readonly (readonly [name: string | null, value: Value])[];
export type Compound = Map<string, Value> | NamedList | ResultDocument | InputDocument | DocumentList | ValueObject;
export type NumberType = 'int' | 'long' | 'float' | 'double';
export type Numeric = number | bigint | Long | Float | Double;

export function isNumeric(value: Value): value is Numeric {
  if (typeof value !== 'object') return typeof value === 'number' || typeof value === 'bigint';
  return value instanceof Long || value instanceof Float || value instanceof Double;
}

export function numberType(value: Numeric): NumberType {
  if (typeof value === 'number') return (value | 0) === value ? 'int' : Number.isSafeInteger(value) ? 'long' : 'double';
  if (typeof value === 'bigint' || value instanceof Long) return 'long';
  return (value as object) instanceof Float ? 'float' : 'double';
}

export function unwrap(value: Numeric): number | bigint {
  return typeof value === 'object' ? value.value : value;
}

export function isDocument(value: Value): value is ResultDocument | InputDocument {
  return value instanceof ResultDocument || value instanceof InputDocument;
}

/** The members of a value, as the formats that have only objects show them. */
export function pairsOf(value: Compound): Pairs {
  if (value instanceof Map) return [...value];
  if (value instanceof NamedList) return value.entries;
  if (value instanceof DocumentList) {
    const { numFound, start, maxScore, numFoundExact, docs } = value;
    const best = maxScore === undefined ? undefined : new Float(maxScore);
    return pairsOf({ numFound, start, maxScore: best, numFoundExact, docs });
  }
  if (isDocument(value)) {
    return value.children?.length ? [...value.fields, ['_childDocuments_', value.children]] : [...value.fields];
  }
  const pairs: [string, Value][] = [];
  for (const name in value) {
    const member = value[name];
    if (member !== undefined) pairs.push([name, member]);
  }
  return pairs;
}

/** Solr indents unless told not to. */
export function isIndented(indent: string | undefined): boolean {
  return indent !== 'off' && indent !== 'false' && indent !== '';
}

const lineStarts: string[] = [];

/** A line break and the indentation of `depth`. */
export function lineStart(depth: number): string {
  return (lineStarts[depth] ??= `\n${'  '.repeat(depth)}`);
}

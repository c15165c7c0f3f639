// What the rest of Sundog knows of a schema.
import type { Analyzer } from '../analysis/analyzer.ts';
import type { TokenStream } from '../analysis/token.ts';
import type { Params } from '../base/params.ts';
import type { Value } from '../base/values.ts';
import type { VectorOptions } from '../index/directory.ts';

/** A field's value as it is kept. A bigint stands only for an integer that a number cannot hold. */
export type FieldValue = string | number | bigint | boolean | Date | Uint8Array;

/** What a column holds and orders by: a term, or a number (dates in milliseconds, floats rounded to 32 bits). */
export type ColumnKey = string | number | bigint;

/** The moment and zone that date math starts from. */
export interface Clock {
  readonly now: number;
  readonly timeZone?: string;
}

/** How much a field's postings record. */
export interface TermOptions {
  readonly hasFrequencies: boolean;
  readonly hasPositions: boolean;
  readonly hasNorms: boolean;
  /** Whether stacked tokens are left out of the field's length. */
  readonly discountsOverlaps: boolean;
  readonly positionGap: number;
}

/** Takes what a field type puts into the index for one document. Names need not be those of schema fields. */
export interface IndexSink {
  term(name: string, options: TermOptions, term: string): void;
  text(name: string, options: TermOptions, analyzer: Analyzer, text: string): void;
  tokens(name: string, options: TermOptions, stream: TokenStream): void;
  /** Adds to the numeric column. A document's numbers come back sorted, repeats included. */
  number(name: string, value: number | bigint): void;
  /** Adds to the column of opaque values. A document's values come back in order. Vectors come with their options. */
  bytes(name: string, value: Uint8Array, vectorOptions?: VectorOptions): void;
}

export type FieldKind =
  | 'text'
  | 'string'
  | 'boolean'
  | 'int'
  | 'long'
  | 'float'
  | 'double'
  | 'date'
  | 'enum'
  | 'binary'
  | 'collation'
  | 'currency'
  | 'dateRange'
  | 'external'
  | 'random'
  | 'rank'
  | 'point'
  | 'spatial'
  | 'vector'
  | 'unsupported';

/**
 * What a class of field does with values. The index has no separate doc values for terms: a term column is made from
 * postings on demand, so a field with terms gets them when it is indexed or has doc values. Likewise a numeric field
 * gets its numeric column in either case, and ranges are answered from it.
 */
export interface FieldCodec {
  readonly kind: FieldKind;
  /** The column for sorting, faceting and functions, if the type has one. */
  readonly column?: 'terms' | 'numbers';
  /** False where a value is looked up in the numeric column and scores a constant, as in Solr's Point fields. */
  readonly hasTerms: boolean;
  /** True when a list is one value, as a vector is; `parse` then gets the whole list. */
  readonly takesList?: boolean;
  /** Checks one input value and gives its kept form. A 400 says what was expected. */
  parse(input: Value, clock: Clock): FieldValue;
  /** The kept value as an answer shows it. */
  display(value: FieldValue): Value;
  /** Replaces `display` for stored values where only a part of one is shown. Undefined leaves the value out. */
  displayStored?(value: FieldValue): Value | undefined;
  /** Called for each value of a field that is indexed or has doc values. */
  index(field: SchemaField, value: FieldValue, sink: IndexSink): void;
  /** The fields that take the parts of a value, such as a point's coordinates, each with its part. */
  parts?(field: SchemaField, value: FieldValue): (readonly [SchemaField, string])[];
  /** The indexed term of a value, without analysis. Terms sort as their values do. */
  toTerm(value: FieldValue): string;
  fromTerm(term: string): FieldValue;
  toKey(value: FieldValue): ColumnKey;
  fromKey(key: ColumnKey): FieldValue;
}

export interface SimilaritySpec {
  /** Without its package, such as `BM25SimilarityFactory`. */
  readonly className: string;
  readonly params: Params;
}

export interface FieldType extends FieldCodec {
  readonly name: string;
  /** Without its package, such as `TextField`. */
  readonly className: string;
  /** Every attribute of the `<fieldType>`. */
  readonly args: Params;
  /** Types that are not analyzed have analyzers that give their one term. */
  readonly indexAnalyzer: Analyzer;
  readonly queryAnalyzer: Analyzer;
  /** The term for one part of a wildcard, prefix, fuzzy or range query. */
  multiTerm(text: string): string;
  readonly autoGeneratePhraseQueries: boolean;
  /** The similarity in force for fields of this type, the schema's own taken into account. */
  readonly similarity: SimilaritySpec;
  /** What its fields have unless they say otherwise. */
  readonly properties: FieldProperties;
  /** Equal for two types that index every value alike. */
  indexSignature(): string;
}

export interface FieldProperties {
  readonly indexed: boolean;
  readonly stored: boolean;
  readonly docValues: boolean;
  readonly multiValued: boolean;
  readonly required: boolean;
  readonly useDocValuesAsStored: boolean;
  readonly uninvertible: boolean;
  readonly omitNorms: boolean;
  readonly omitTermFreqAndPositions: boolean;
  readonly omitPositions: boolean;
  readonly sortMissingFirst: boolean;
  readonly sortMissingLast: boolean;
  readonly termVectors: boolean;
  readonly termPositions: boolean;
  readonly termOffsets: boolean;
  readonly termPayloads: boolean;
  readonly storeOffsetsWithPositions: boolean;
  readonly large: boolean;
}

export interface SchemaField extends FieldProperties {
  readonly name: string;
  readonly type: FieldType;
  readonly defaultValue?: string;
  /** The dynamic field's pattern that this field was made from. */
  readonly pattern?: string;
  readonly termOptions: TermOptions;
  /** The name in the index of the field's column. It differs from `name` where terms and column differ. */
  readonly columnName: string;
}

export interface CopyRule {
  readonly source: string;
  readonly dest: string;
  /** 0 for no limit. */
  readonly maxChars: number;
}

export interface CopyTarget {
  readonly field: SchemaField;
  /** 0 for no limit. */
  readonly maxChars: number;
}

export interface Schema {
  readonly name: string;
  readonly version: number;
  readonly uniqueKey?: SchemaField;
  readonly defaultSearchField?: string;
  readonly defaultOperator?: 'AND' | 'OR';
  readonly fields: ReadonlyMap<string, SchemaField>;
  /** Longest pattern first. Each is named by its pattern. */
  readonly dynamicFields: readonly SchemaField[];
  readonly types: ReadonlyMap<string, FieldType>;
  readonly copyRules: readonly CopyRule[];
  /** A declared or dynamic field. Quick enough to call for every value. */
  find(name: string): SchemaField | undefined;
  /** As `find`, but an unknown name is a 400 that suggests the nearest one. */
  field(name: string): SchemaField;
  /** Where copyField rules send this field's values. Quick enough to call for every value. */
  copyTargets(name: string): readonly CopyTarget[];
}

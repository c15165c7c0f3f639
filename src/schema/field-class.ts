// What a row in the table of field classes supplies.
import type { Analyzer } from '../analysis/analyzer.ts';
import type { AnalyzerContext } from '../analysis/build-analyzer.ts';
import type { Params } from '../base/params.ts';
import type { FieldCodec, FieldProperties, Schema, SchemaField } from './model.ts';

export interface SchemaContext extends AnalyzerContext {
  readonly dataDir: string;
}

export interface TypeContext extends SchemaContext {
  readonly typeName: string;
  /** Every attribute of the `<fieldType>`. */
  readonly args: Params;
  /** The analyzers that the `<fieldType>` declares. */
  readonly analyzers: { readonly index?: Analyzer; readonly query?: Analyzer };
  /** The schema that is being read, which is complete by the time that fields are checked or values indexed. */
  readonly schema: Schema;
}

export interface ClassCodec extends FieldCodec {
  /** For a class that brings its own analysis. */
  readonly indexAnalyzer?: Analyzer;
  readonly queryAnalyzer?: Analyzer;
  /** The name of a field's column, where that is not the field's own. */
  columnNameOf?(fieldName: string, properties: FieldProperties): string;
  /** The attributes of the fields, or dynamic fields, that the class declares for the parts of a field. */
  impliedFields?(field: SchemaField): Record<string, string>[];
  /** Throws when the class cannot serve a field as it is declared. */
  checkField?(field: SchemaField): void;
}

export interface FieldClass {
  /** The attributes that it takes, beyond those of every type. Undefined accepts any. */
  readonly accepts?: readonly string[];
  /** Whether the type may declare analyzers. */
  readonly isAnalyzed?: boolean;
  /** Where its fields differ from `baseProperties` in a schema of this version. */
  defaults?(version: number): Partial<FieldProperties>;
  create(context: TypeContext): ClassCodec;
}

/** The defaults of strings, booleans, numbers and dates. */
export function primitiveDefaults(version: number): Partial<FieldProperties> {
  return { omitNorms: version > 1.4, docValues: version >= 1.7 };
}

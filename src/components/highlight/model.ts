import type { Params } from '../../base/params.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Query } from '../../search/query.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { Plugins } from './plugins.ts';

/** What is to be highlighted in one field. */
export interface FieldRequest {
  readonly field: SchemaField;
  /** With the field's own `f.FIELD.` parameters in force. */
  readonly params: Params;
  readonly query: Query;
  /** Whether the query's terms for the named field count in this one. */
  readonly acceptsField: (name: string) => boolean;
  readonly searcher: Searcher;
  readonly plugins: Plugins;
}

/** Makes the snippets of one document from its stored values. */
export type FieldHighlighter = (values: readonly string[], doc: number) => string[];

export const DEFAULT_ANALYZED_CHARS = 51_200;

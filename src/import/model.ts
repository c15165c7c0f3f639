// What passes between an import's process and the server.
import type { PackedDefinition } from '../schema/packed-definition.ts';
import type { DataConfig } from './data-config.ts';
import type { Scalar } from './row.ts';

export interface ImportedDocument {
  readonly fields: Map<string, Scalar[]>;
  readonly children: ImportedDocument[];
}

export type Change =
  | { readonly kind: 'add'; readonly document: ImportedDocument }
  | { readonly kind: 'deleteById'; readonly id: string }
  | { readonly kind: 'deleteByQuery'; readonly query: string };

export interface ImportJob {
  readonly isDelta: boolean;
  readonly config: DataConfig;
  readonly definition: PackedDefinition;
  /** Full names, such as `dataimporter.last_index_time`. */
  readonly variables: ReadonlyMap<string, string>;
  /** Which documents to keep: after the first `start`, at most `rows`. */
  readonly start: number;
  readonly rows: number;
  /** The request's body. */
  readonly body?: Uint8Array;
}

export interface Progress {
  requests: number;
  rows: number;
  documents: number;
  skipped: number;
  changed: number;
  /** What did not stop the import, but should be known. */
  readonly warnings: Set<string>;
}

export const noProgress = (): Progress => ({
  requests: 0,
  rows: 0,
  documents: 0,
  skipped: 0,
  changed: 0,
  warnings: new Set(),
});

interface ExtractedFile {
  readonly content: string;
  readonly metadata: ReadonlyMap<string, string[]>;
}

export type Extractor = (bytes: Uint8Array, name: string, format: 'xml' | 'text') => Promise<ExtractedFile>;

/** What the server offers to an import's process. */
export interface ImportHost {
  take(changes: Change[], progress: Progress): void;
  report(progress: Progress): void;
  log(level: 'INFO' | 'WARN' | 'DEBUG', message: string): void;
  extract: Extractor;
}

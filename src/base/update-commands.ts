import type { InputDocument } from './values.ts';

/** An expected `_version_`: above 1 it must match, 1 means "exists", below 0 "does not exist". */
export type Version = number | bigint;

export interface AddCommand {
  readonly kind: 'add';
  readonly document: InputDocument;
  readonly overwrite: boolean;
  readonly commitWithin?: number;
  /** Where the document starts in the request's body, for errors. */
  readonly line?: number;
  /** The version that the block of `key` had when this command was worked out, and must still have. */
  readonly basis?: { readonly key: string; readonly version: bigint };
  /** Other documents with this signature are to be deleted. */
  readonly duplicates?: { readonly field: string; readonly signature: string };
}

export interface DeleteByIdCommand {
  readonly kind: 'deleteById';
  readonly id: string;
  readonly version?: Version;
  readonly route?: string;
  readonly commitWithin?: number;
}

export interface DeleteByQueryCommand {
  readonly kind: 'deleteByQuery';
  readonly query: string;
  readonly commitWithin?: number;
}

export interface CommitCommand {
  readonly kind: 'commit';
  readonly soft: boolean;
  readonly openSearcher: boolean;
  readonly expungeDeletes?: boolean;
  /** Set by optimize. */
  readonly maxSegments?: number;
}

export interface RollbackCommand {
  readonly kind: 'rollback';
}

export type UpdateCommand = AddCommand | DeleteByIdCommand | DeleteByQueryCommand | CommitCommand | RollbackCommand;

// What travels from the node that takes an update, through a shard's log, to its replicas, and back.
import type { UpdateCommand } from '../../base/update-commands.ts';
import type { InputDocument } from '../../base/values.ts';

/** A document from another shard. It keeps its version, and passes no processor. */
export interface CopyCommand {
  readonly kind: 'copy';
  readonly document: InputDocument;
  readonly version: bigint;
}

export type LoggedCommand = UpdateCommand | CopyCommand;

export interface RoutedCommand {
  readonly kind: LoggedCommand['kind'];
  /** The id of the document, or of its root. */
  readonly id?: string;
  /** The value of the collection's `router.field`, or a `_route_` that came with the command. */
  readonly route?: string;
  /** The encoded command. */
  readonly line: string;
}

export type ParamEntries = readonly (readonly [string, readonly string[]])[];

export interface RelayBatch {
  readonly params: ParamEntries;
  readonly commands: readonly RoutedCommand[];
}

/** One immutable state of a configset. */
export interface ConfigVersion {
  /** Grows with every edit and reload. */
  readonly revision: number;
  readonly blob: string;
  /** Set when schemaless mode made it, which must not make updates visible. */
  readonly isQuiet?: boolean;
}

export interface EntryHeader {
  /** Replicas change their configset when the log says so, and thus all at the same update. */
  readonly config: ConfigVersion;
  readonly params?: ParamEntries;
  /** A sealed shard refuses changes, since it is being split. */
  readonly seals?: boolean;
  /** Names the blob that holds the commands, when they are too large for a message. */
  readonly blob?: string;
}

/** Of an entry's header and commands. In every format an entry starts with a line of JSON that has the number. */
export const ENTRY_FORMAT = 1;

export interface Entry extends EntryHeader {
  readonly format: number;
  readonly sequence: number;
  /** When the log took it, by the log's clock. */
  readonly time: number;
  /** One on each line. */
  readonly commands: string;
}

export interface Outcome {
  readonly failure?: { readonly status: number; readonly message: string };
  /** The encoded `UpdateReport`, if anything is in it. */
  readonly report?: string;
  /** Nothing was applied, because the shard is sealed. */
  readonly isRefused?: boolean;
}

/** How far a replica has come. It is part of each hard commit, so a start goes on exactly there. */
export interface LogPosition {
  /** The last entry that was applied whole. */
  readonly sequence: number;
  /** How many commands of the next one were applied. */
  readonly done: number;
  readonly lastVersion: string;
  readonly isSealed: boolean;
  readonly config?: ConfigVersion;
}

export const POSITION_SETTING = 'logPosition';

export function parsePosition(text: string | undefined): LogPosition {
  return text ? (JSON.parse(text) as LogPosition) : { sequence: 0, done: 0, lastVersion: '0', isSealed: false };
}

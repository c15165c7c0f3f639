import type { Channel } from '../base/worker-channel.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Entity } from './data-config.ts';
import type { DataSources } from './data-sources.ts';
import type { ImportHost, Progress } from './model.ts';
import type { Permissions } from './permissions.ts';
import type { Row } from './row.ts';
import type { Variables } from './variables.ts';

/** What the parts of one import share. */
export interface ImportContext {
  readonly definition: CoreDefinition;
  readonly sources: DataSources;
  readonly permissions: Permissions;
  readonly progress: Progress;
  readonly host: Channel<ImportHost>;
  /** Runs a function of the config's `<script>`. */
  callScript(name: string, row: Row): Row[];
  warn(message: string): void;
}

/** Gives an entity's rows for the current rows of the entities around it. */
export type RowSource = (variables: Variables) => AsyncIterable<Row>;

/** Called once for each entity. */
export type EntityProcessor = (entity: Entity, context: ImportContext) => RowSource;

// All that a core knows of a cluster. A core on a single node has no role.
import type { RawRequest, Reply } from '../handlers/handler.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { SendBatch } from '../update/replication/relay.ts';
import type { FileChanges } from './core-location.ts';

/** `quiet` reloads without making updates visible, and `save` does not reload. */
export type EditMode = 'reload' | 'quiet' | 'save';

export interface ClusterRole {
  /**
   * Set for a collection's front, which every node has: a core that holds no documents, searches those of all shards
   * and passes its updates to this. A core without it is a replica, which only its shard's log may change.
   */
  readonly relay?: SendBatch;
  /** `serveHere` does what the core would do on a single node. */
  request(request: RawRequest, serveHere: () => Promise<Reply>): Promise<Reply>;
  /** Makes a front's snapshot that of its shards' latest commits, for work that is no request to the core. */
  refresh?(): Promise<void>;
  editConfig(edit: (definition: CoreDefinition) => FileChanges, mode: EditMode): Promise<void>;
}

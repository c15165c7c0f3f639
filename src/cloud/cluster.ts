// What the parts of a node share.
import { join } from 'node:path';
import type { WorkerThread } from '../base/worker-channel.ts';
import type { CoreContainer } from '../core/core-container.ts';
import type { CoreLocation } from '../core/core-location.ts';
import { ROUTER_FIELD_PROPERTY } from '../update/replication/relay.ts';
import type { ConfigStore } from './config-store.ts';
import type { CourierApi } from './courier.worker.ts';
import type { Bus } from './nats/bus.ts';
import type { Stores } from './nats/stores.ts';
import type { Presence } from './presence.ts';
import type { Collection } from './state.ts';

export interface Cluster extends Stores {
  /** This node's name, as Solr writes it: `host:port_solr`. */
  readonly node: string;
  /** `http` or `https`, which all nodes have alike. */
  readonly scheme: string;
  /** Where this node's fronts and replicas lie. */
  readonly directory: string;
  readonly container: CoreContainer;
  readonly bus: Bus;
  readonly presence: Presence;
  readonly configSets: ConfigStore;
  readonly courier: WorkerThread<CourierApi>;
  readonly courierChannel: string;
  /** Resolves when this node has acted on the latest state. */
  catchUp(): Promise<void>;
  /** Resolves when all live nodes have acted on the state that this one knows. */
  settle(): Promise<void>;
}

type Settings = Pick<Collection, 'id' | 'name' | 'properties' | 'routerField'>;

export const directoryNameOf = ({ id }: Settings, core: string): string => `${core}.${id}`;

export function locationOf({ container, directory }: Cluster, collection: Settings, core: string): CoreLocation {
  const { name, properties, routerField = '' } = collection;
  const fixed = { name: core, collection: name, dataDir: 'data', configSet: '', [ROUTER_FIELD_PROPERTY]: routerField };
  const instanceDir = join(directory, directoryNameOf(collection, core));
  return { home: container.home, instanceDir, properties: { ...properties, ...fixed } };
}

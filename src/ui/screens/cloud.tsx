import type { VNode } from 'preact';
import { solr } from '../api.ts';
import { formatNumber } from '../format.ts';
import { useLoad } from '../hooks.ts';
import { Table } from '../kit/data.tsx';
import { Badge, Empty, Loaded, type Tone } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';
import { link } from '../router.ts';

interface Replica {
  readonly core: string;
  readonly node_name: string;
  readonly state: string;
  readonly numDocs?: number;
}

interface Shard {
  readonly range: string | null;
  readonly state: string;
  readonly replicas: Readonly<Record<string, Replica>>;
}

interface Collection {
  readonly configName: string;
  readonly health: string;
  readonly aliases?: readonly string[];
  readonly shards: Readonly<Record<string, Shard>>;
}

interface Cluster {
  readonly collections: Readonly<Record<string, Collection>>;
  readonly live_nodes: readonly string[];
}

const REFRESH_MS = 2000;
const TONES: Readonly<Record<string, Tone>> = { active: 'good', recovering: 'warn', construction: 'warn', down: 'bad' };
const HEALTH: Readonly<Record<string, readonly [Tone, string]>> = {
  GREEN: ['good', 'All replicas active'],
  YELLOW: ['warn', 'Some replicas missing'],
  ORANGE: ['warn', 'Many replicas missing'],
  RED: ['bad', 'A shard has no replica'],
};

const addressOf = (node: string): string => node.replace(/_solr$/, '');
const replicasOf = ({ shards }: Collection): Replica[] =>
  Object.values(shards).flatMap(({ replicas }) => Object.values(replicas));

/** Null on a single node. */
async function loadCluster(signal: AbortSignal): Promise<Cluster | null> {
  const { mode } = await solr<{ mode: string }>('admin/info/system', {}, { signal });
  if (mode !== 'solrcloud') return null;
  return (await solr<{ cluster: Cluster }>('admin/collections', { action: 'CLUSTERSTATUS' }, { signal })).cluster;
}

function Nodes({ collections, live_nodes: live }: Cluster): VNode {
  const hosts = Object.values(collections)
    .flatMap(replicasOf)
    .map(({ node_name }) => node_name);
  return (
    <Card title="Nodes">
      <Table
        rows={[...new Set([...live, ...hosts])].sort()}
        columns={[
          { title: 'Node', cell: addressOf },
          {
            title: 'State',
            cell: (node) => (live.includes(node) ? <Badge tone="good">live</Badge> : <Badge tone="bad">down</Badge>),
          },
          { title: 'Replicas', isNumber: true, cell: (node) => hosts.filter((host) => host === node).length },
        ]}
      />
    </Card>
  );
}

function Shards({ name, collection }: { name: string; collection: Collection }): VNode {
  const { configName, health, aliases, shards } = collection;
  const [tone, verdict] = HEALTH[health];
  const documentsOf = ({ replicas }: Shard): string | undefined => {
    const count = Object.values(replicas).find(({ state }) => state === 'active')?.numDocs;
    return count === undefined ? undefined : formatNumber(count);
  };
  const badges = ({ replicas }: Shard): VNode => (
    <div class="row">
      {Object.values(replicas).map(({ core, node_name, state }) => (
        <Badge key={core} tone={TONES[state]}>{`${addressOf(node_name)} ${state}`}</Badge>
      ))}
    </div>
  );
  return (
    <Card title={name} actions={<Badge tone={tone}>{verdict}</Badge>}>
      <p class="muted">
        Configset {configName}. {aliases && `Aliases: ${aliases.join(', ')}. `}
        <a href={link(name, 'query')}>Search it</a>
      </p>
      <Table
        rows={Object.entries(shards)}
        columns={[
          { title: 'Shard', cell: ([shard]) => shard },
          { title: 'State', cell: ([, { state }]) => <Badge tone={TONES[state]}>{state}</Badge> },
          { title: 'Hash range', cell: ([, { range }]) => <code>{range}</code> },
          { title: 'Documents', isNumber: true, cell: ([, shard]) => documentsOf(shard) },
          { title: 'Replicas', cell: ([, shard]) => badges(shard) },
        ]}
      />
    </Card>
  );
}

export function Cloud(): VNode {
  const load = useLoad(loadCluster, [], { everyMs: REFRESH_MS });
  return (
    <Page title="Cloud" about="The nodes of the cluster, and where each shard's replicas are.">
      <Loaded from={load} keepsStale>
        {(cluster) =>
          cluster ? (
            <>
              <Nodes {...cluster} />
              {Object.entries(cluster.collections).map(([name, collection]) => (
                <Shards key={name} name={name} collection={collection} />
              ))}
            </>
          ) : (
            <Empty title="This server runs alone">
              Join a cluster with <code>sundog start --cloud nats://…</code>, or try <code>sundog cloud-example</code>.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

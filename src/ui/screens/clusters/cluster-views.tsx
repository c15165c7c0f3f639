import type { VNode } from 'preact';
import { textOf } from '../../format.ts';
import { percent } from '../../kit/charts.tsx';
import { PickList } from '../../kit/pick-list.tsx';
import { linkWith, replaceParams } from '../../router.ts';
import { squarify } from './squarify.ts';

export interface RawCluster {
  readonly labels: readonly string[];
  readonly docs?: readonly unknown[];
  readonly clusters?: readonly RawCluster[];
  readonly 'other-topics'?: boolean;
}

interface Cluster {
  /** Its place in the tree, as in `2.0`. */
  readonly path: string;
  readonly label: string;
  /** Its documents' keys, with those of its children. */
  readonly ids: ReadonlySet<string>;
  readonly children: readonly Cluster[];
  readonly isRest: boolean;
}

export function readClusters(raw: readonly RawCluster[] = [], prefix = ''): Cluster[] {
  return raw
    .map((cluster, i) => {
      const children = readClusters(cluster.clusters, `${prefix}${i}.`);
      const ids = new Set([...(cluster.docs ?? []).map(textOf), ...children.flatMap((child) => [...child.ids])]);
      return {
        path: `${prefix}${i}`,
        label: cluster.labels.join(', '),
        ids,
        children,
        isRest: cluster['other-topics'] === true,
      };
    })
    .filter(({ ids }) => ids.size > 0)
    .sort((a, b) => Number(a.isRest) - Number(b.isRest) || b.ids.size - a.ids.size);
}

export const flatten = (clusters: readonly Cluster[]): Cluster[] =>
  clusters.flatMap((cluster) => [cluster, ...flatten(cluster.children)]);

interface Props {
  readonly clusters: readonly Cluster[];
  readonly chosen?: Cluster;
}

/** Steps of this many degrees keep neighbouring hues apart. */
const GOLDEN_ANGLE = 137.5;
const FIRST_HUE = 250;

/** `aspect` is the width of the map over its height. */
export function Treemap({ clusters, chosen, aspect = 1.25 }: Props & { aspect?: number }): VNode {
  const boxes = squarify(
    clusters.map(({ ids }) => ids.size),
    { x: 0, y: 0, width: aspect, height: 1 },
  );
  return (
    <div class="treemap">
      {clusters.map((cluster, i) => {
        const { path, label, ids, children, isRest } = cluster;
        const { x, y, width, height } = boxes[i];
        const place = {
          left: percent(x, aspect),
          top: percent(y, 1),
          width: percent(width, aspect),
          height: percent(height, 1),
        };
        const hue = path.includes('.') ? {} : { '--hue': String(FIRST_HUE + i * GOLDEN_ANGLE) };
        return (
          <div key={path} class={isRest ? 'tile rest' : 'tile'} style={{ ...place, ...hue }}>
            <button
              title={label}
              aria-pressed={cluster === chosen}
              onClick={() => replaceParams({ cluster: cluster === chosen ? undefined : path })}
            >
              {label} <small>{ids.size}</small>
            </button>
            {children.length > 0 && <Treemap clusters={children} chosen={chosen} aspect={width / height} />}
          </div>
        );
      })}
    </div>
  );
}

export function ClusterList({ clusters, chosen }: Props): VNode {
  const picks = flatten(clusters).map((cluster) => ({
    label: '\u2003'.repeat(cluster.path.split('.').length - 1) + cluster.label,
    note: String(cluster.ids.size),
    href: linkWith({ cluster: cluster.path }),
    isCurrent: cluster === chosen,
  }));
  return <PickList label="Clusters" picks={picks} />;
}

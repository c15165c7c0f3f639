// A hierarchical navigable small world (Malkov and Yashunin, 2016): each vector is linked to some near ones, and each
// level up has a sample of the level below. A search walks down the levels towards its target.
import type { VectorSpace } from '../../base/simd/vector-space.ts';
import { type ByteReader, ByteWriter } from '../bytes.ts';
import { accumulate } from '../column.ts';
import { type Neighbour, NeighbourHeap } from './neighbour-heap.ts';

export interface Walk {
  /** How many of the closest nodes are kept and followed. */
  readonly width: number;
  /** Other nodes are walked through, but not found. */
  readonly accepts?: (node: number) => boolean;
  /** The walk gives up after comparing this many nodes. */
  readonly mostVisits?: number;
}

export class Graph {
  /** Where searches start: a node of the highest level. */
  entry = 0;
  /** Where each node's lists start in `links`, and one more entry. */
  readonly #starts: Int32Array;
  /** For each node and each of its levels: the number of neighbours, and then room for them. */
  readonly links: Int32Array;
  readonly #visits: Int32Array;
  #visit = 0;
  readonly #pending = new NeighbourHeap();
  readonly #found = new NeighbourHeap();

  constructor(
    private readonly space: VectorSpace,
    readonly connections: number,
    /** The highest level of each node. */
    readonly levels: Int32Array,
    links?: Int32Array,
  ) {
    const sizes = new Int32Array(levels.length + 1);
    levels.forEach((level, node) => (sizes[node + 1] = this.#offset(level + 1)));
    this.#starts = accumulate(sizes);
    this.links = links ?? new Int32Array(this.#starts[levels.length]);
    this.#visits = new Int32Array(levels.length);
  }

  static read(reader: ByteReader, space: VectorSpace): Graph {
    const [connections, entry] = [reader.varint(), reader.varint()];
    const graph = new Graph(space, connections, reader.packed(reader.varint()), reader.packed(reader.varint()));
    graph.entry = entry;
    return graph;
  }

  encode(): ByteWriter {
    const out = new ByteWriter();
    out.varint(this.connections);
    out.varint(this.entry);
    for (const numbers of [this.levels, this.links]) {
      out.varint(numbers.length);
      out.packed(numbers, 0, numbers.length);
    }
    return out;
  }

  /** The most neighbours that a node has on a level. */
  capacity(level: number): number {
    return level === 0 ? 2 * this.connections : this.connections;
  }

  #offset(level: number): number {
    return level === 0 ? 0 : level * (this.connections + 1) + this.connections;
  }

  /** The place in `links` of a node's list on a level. */
  listOf(node: number, level: number): number {
    return this.#starts[node] + this.#offset(level);
  }

  /** The node from which to search a level for the space's vector `target`. */
  descend(target: number, toLevel: number): number {
    let node = this.entry;
    for (let level = this.levels[node]; level > toLevel; level--)
      node = this.walk(target, node, level, { width: 1 })[0].node;
    return node;
  }

  /** The closest nodes of one level, closest first. None when the walk gave up. */
  walk(target: number, start: number, level: number, { width, accepts, mostVisits = Infinity }: Walk): Neighbour[] {
    const { space, links } = this;
    const { list, results } = space;
    const [visits, pending, found] = [this.#visits, this.#pending, this.#found];
    const visit = (this.#visit = (this.#visit + 1) | 0);
    pending.size = found.size = 0;
    visits[(list[0] = start)] = visit;
    for (let count = 1, visited = 0; visited <= mostVisits; visited += count) {
      space.compareList(target, count);
      for (let i = 0; i < count; i++) {
        if (found.size === width && !(results[i] > found.topKey)) continue;
        pending.push(-results[i], list[i]);
        if (!accepts || accepts(list[i])) found.offer(results[i], list[i], width);
      }
      if (pending.size === 0 || (found.size === width && -pending.topKey < found.topKey)) return found.drain();
      const first = this.listOf(pending.pop(), level);
      count = 0;
      for (let i = first + links[first]; i > first; i--) {
        const node = (list[count] = links[i]);
        count += Number(visits[node] !== visit);
        visits[node] = visit;
      }
    }
    return [];
  }
}

import { LIST_LENGTH, VectorSpace } from '../../base/simd/vector-space.ts';
import { buildGraph } from '../../index/vectors/build-graph.ts';
import { Graph } from '../../index/vectors/graph.ts';
import { type Neighbour, NeighbourHeap } from '../../index/vectors/neighbour-heap.ts';
import { vectorAt, vectorCount, type Vectors } from './vectors.ts';

/** A graph as plain data. */
export type GraphData = Pick<Graph, 'connections' | 'levels' | 'links' | 'entry'>;

/** Up to here, comparing with every vector is as quick as walking a graph. */
const LARGEST_SCAN = 2000;
const BEAM_WIDTH = 64;

/** Finds the vectors with the largest products with a given one. */
export class VectorIndex {
  /** By node: the number of its vector. Undefined vectors have no node. */
  readonly #indices: number[] = [];
  readonly #space: VectorSpace;
  #graph?: Graph;

  constructor(vectors: Vectors, graph?: GraphData) {
    const count = vectorCount(vectors);
    this.#space = new VectorSpace({ dimension: vectors.dimension, elementBytes: 4, metric: 'dot' }, count + 1);
    for (let index = 0; index < count; index++) {
      const vector = vectorAt(vectors, index);
      if (vector) this.#space.set(this.#indices.push(index) - 1, vector);
    }
    if (!graph) return;
    this.#graph = new Graph(this.#space, graph.connections, graph.levels, graph.links);
    this.#graph.entry = graph.entry;
  }

  /** Makes searches quick, if there are many vectors. A node gets at most `degree` neighbours. */
  link(degree: number): GraphData | undefined {
    if (this.#indices.length <= LARGEST_SCAN) return undefined;
    const options = { ...this.#space.format, connections: Math.ceil(degree / 2), beamWidth: BEAM_WIDTH };
    const { connections, levels, links, entry } = (this.#graph = buildGraph(
      this.#space,
      this.#indices.length,
      options,
    ));
    return { connections, levels, links, entry };
  }

  /** The closest first. Their nodes are the numbers of vectors. */
  nearest(vector: Float32Array, limit: number, accepts?: (index: number) => boolean): Neighbour[] {
    const [indices, graph] = [this.#indices, this.#graph];
    const target = indices.length;
    if (limit === 0) return [];
    this.#space.set(target, vector);
    const walk = {
      width: limit + BEAM_WIDTH,
      accepts: accepts && ((node: number) => accepts(indices[node])),
      mostVisits: target / 2,
    };
    const walked = graph && limit < LARGEST_SCAN ? graph.walk(target, graph.descend(target, 0), 0, walk) : [];
    const found = walked.length >= limit ? walked.slice(0, limit) : this.#scan(target, limit, walk.accepts);
    return found.map(({ node, closeness }) => ({ node: indices[node], closeness }));
  }

  #scan(target: number, limit: number, accepts?: (node: number) => boolean): Neighbour[] {
    const { list, results } = this.#space;
    const best = new NeighbourHeap();
    for (let node = 0; node < target;) {
      let count = 0;
      for (; node < target && count < LIST_LENGTH; node++) if (!accepts || accepts(node)) list[count++] = node;
      this.#space.compareList(target, count);
      for (let i = 0; i < count; i++) best.offer(results[i], list[i], limit);
    }
    return best.drain();
  }
}

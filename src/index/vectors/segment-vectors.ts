import { type VectorFormat, VectorSpace } from '../../base/simd/vector-space.ts';
import { type Bitset, hasBit } from '../bitset.ts';
import type { BytesColumn } from '../bytes-column.ts';
import type { ByteReader, ByteWriter } from '../bytes.ts';
import type { VectorOptions } from '../directory.ts';
import { buildGraph } from './build-graph.ts';
import { Graph } from './graph.ts';
import { type Neighbour, NeighbourHeap } from './neighbour-heap.ts';

/** Fewer vectors are compared one and all about as quickly as a graph is walked. */
export const SMALLEST_GRAPH = 4000;
/** What a walk costs for each node that it keeps, in comparisons of a scan. */
const WALK_COST = 25;
/** Few enough vectors to stay in the CPU's cache between being fetched and being compared. */
const SCAN_BATCH = 32;

/** Some documents of the segment. */
export interface Allowed {
  readonly size: number;
  bits(): Bitset;
  list(): Int32Array;
}

/** One field's vectors in one segment, numbered in the order of their documents. */
export class SegmentVectors {
  readonly count: number = 0;
  /** The vector after the last is the target of the search in progress. */
  readonly #space: VectorSpace;
  readonly #docs: Int32Array;
  /** Each document's vector, or -1. */
  readonly #nodes: Int32Array;
  readonly #graph: Graph | undefined;

  /** Values of another size than the format's, which an earlier schema may have left, are passed over. */
  constructor({ docStarts, valueStarts, data }: BytesColumn, format: VectorFormat, graph?: ByteReader) {
    const values = valueStarts.length - 1;
    this.#space = new VectorSpace(format, values + 1);
    this.#docs = new Int32Array(values);
    this.#nodes = new Int32Array(docStarts.length - 1).fill(-1);
    for (let doc = 0; doc < this.#nodes.length; doc++) {
      if (docStarts[doc] === docStarts[doc + 1]) continue;
      const value = data.subarray(valueStarts[docStarts[doc]], valueStarts[docStarts[doc] + 1]);
      if (value.length !== format.dimension * format.elementBytes) continue;
      this.#space.set(this.count, value);
      this.#docs[this.count] = doc;
      this.#nodes[doc] = this.count++;
    }
    this.#graph = graph && Graph.read(graph, this.#space);
  }

  encodeGraph(options: VectorOptions, checkpoint?: () => void): ByteWriter {
    return buildGraph(this.#space, this.count, options, checkpoint).encode();
  }

  vectorOf(doc: number): Uint8Array | undefined {
    return this.#nodes[doc] < 0 ? undefined : this.#space.bytesOf(this.#nodes[doc]);
  }

  /** Compares the target with the vector of each allowed document, in order. */
  scan(target: Uint8Array, allowed: Allowed, visit: (doc: number, closeness: number) => void): void {
    const space = this.#space;
    const { list, results } = space;
    const docs = allowed.list();
    space.set(this.count, target);
    for (let next = 0; next < docs.length;) {
      let count = 0;
      for (; next < docs.length && count < SCAN_BATCH; next++)
        if ((list[count] = this.#nodes[docs[next]]) >= 0) count++;
      space.compareList(this.count, count);
      for (let i = 0; i < count; i++) visit(this.#docs[list[i]], results[i]);
    }
  }

  /** The closest allowed documents, closest first. A wider walk of the graph misses fewer of them. */
  nearest(target: Uint8Array, allowed: Allowed, limit: number, width: number): Neighbour[] {
    const walked = this.#walk(target, allowed, width);
    if (walked.length >= limit)
      return walked.slice(0, limit).map(({ node, closeness }) => ({ node: this.#docs[node], closeness }));
    const best = new NeighbourHeap();
    this.scan(target, allowed, (doc, closeness) => best.offer(closeness, doc, limit));
    return best.drain();
  }

  /** Finds nothing where a scan is cheaper: a walk must pass through the documents that are not allowed. */
  #walk(target: Uint8Array, allowed: Allowed, width: number): Neighbour[] {
    const graph = this.#graph;
    const share = allowed.size / this.#nodes.length;
    if (!graph || share * this.count < (width * WALK_COST) / share) return [];
    const bits = allowed.bits();
    const accepts = share === 1 ? undefined : (node: number): boolean => hasBit(bits, this.#docs[node]);
    this.#space.set(this.count, target);
    return graph.walk(this.count, graph.descend(this.count, 0), 0, { width, accepts, mostVisits: allowed.size });
  }
}

import { Heap } from '../../base/heap.ts';
import type { Span } from './key-lists.ts';

/** Gives the places of any spans best first, each in logarithmic time, however long the spans are. */
export class Tournament {
  /** A binary tree whose leaves are the places, and whose other nodes hold the better of their children. */
  readonly #winners: Int32Array;

  /** `compare` is below 0 when the first place is the better one. */
  constructor(
    private readonly size: number,
    private readonly compare: (a: number, b: number) => number,
  ) {
    const winners = (this.#winners = new Int32Array(2 * size));
    for (let place = 0; place < size; place++) winners[size + place] = place;
    for (let node = size - 1; node > 0; node--) {
      const left = winners[2 * node];
      const right = winners[2 * node + 1];
      winners[node] = compare(left, right) <= 0 ? left : right;
    }
  }

  get byteLength(): number {
    return this.#winners.byteLength;
  }

  *bestFirst(spans: readonly Span[]): Generator<number> {
    const { size } = this;
    const winners = this.#winners;
    const nodes = new Heap<number>((a, b) => this.compare(winners[a], winners[b]));
    for (const [from, to] of spans) {
      for (let low = from + size, high = to + size; low < high; low >>= 1, high >>= 1) {
        if (low & 1) nodes.push(low++);
        if (high & 1) nodes.push(--high);
      }
    }
    for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
      // Down the winner's path, leaving those that it beat to compete again.
      while (node < size) {
        node = winners[2 * node] === winners[node] ? 2 * node : 2 * node + 1;
        nodes.push(node ^ 1);
      }
      yield node - size;
    }
  }
}

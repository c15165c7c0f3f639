export interface Neighbour {
  readonly node: number;
  readonly closeness: number;
}

/** Nodes with the least key on top. Of equal keys the highest node is on top, so that earlier documents stay. */
export class NeighbourHeap {
  size = 0;
  #keys = new Float64Array(64);
  #nodes = new Int32Array(64);

  get topKey(): number {
    return this.#keys[0];
  }

  push(key: number, node: number): void {
    if (this.size === this.#keys.length) this.#grow();
    const keys = this.#keys;
    const nodes = this.#nodes;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent] < key || (keys[parent] === key && nodes[parent] > node)) break;
      keys[at] = keys[parent];
      nodes[at] = nodes[parent];
      at = parent;
    }
    keys[at] = key;
    nodes[at] = node;
  }

  /** Keeps the node if it is among the `limit` with the greatest keys. */
  offer(key: number, node: number, limit: number): void {
    if (this.size < limit) this.push(key, node);
    else if (key > this.#keys[0]) this.#replaceTop(key, node);
  }

  pop(): number {
    const top = this.#nodes[0];
    this.size--;
    this.#replaceTop(this.#keys[this.size], this.#nodes[this.size]);
    return top;
  }

  /** Empties the heap into a list with the greatest key first. */
  drain(): Neighbour[] {
    const neighbours: Neighbour[] = [];
    while (this.size > 0) neighbours.push({ closeness: this.topKey, node: this.pop() });
    return neighbours.reverse();
  }

  #replaceTop(key: number, node: number): void {
    const keys = this.#keys;
    const nodes = this.#nodes;
    const { size } = this;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      const right = child + 1;
      if (right < size && (keys[right] < keys[child] || (keys[right] === keys[child] && nodes[right] > nodes[child])))
        child = right;
      if (key < keys[child] || (key === keys[child] && node > nodes[child])) break;
      keys[at] = keys[child];
      nodes[at] = nodes[child];
      at = child;
    }
    keys[at] = key;
    nodes[at] = node;
  }

  #grow(): void {
    const [keys, nodes] = [this.#keys, this.#nodes];
    (this.#keys = new Float64Array(keys.length * 2)).set(keys);
    (this.#nodes = new Int32Array(nodes.length * 2)).set(nodes);
  }
}

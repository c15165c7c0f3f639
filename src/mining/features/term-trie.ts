import { IntList } from '../../index/int-list.ts';

export const ROOT = 0;
export const ABSENT = -1;

/** Numbers sequences of terms. Its edges lie in one hash table, since a Map for each node would be mostly empty. */
export class TermTrie {
  /** By node. */
  readonly parents = new IntList();
  readonly #terms = new IntList();
  #slots = new Int32Array(1024);

  constructor() {
    this.parents.push(ABSENT);
    this.#terms.push(ABSENT);
  }

  get size(): number {
    return this.parents.length;
  }

  child(parent: number, term: number): number {
    return this.#slots[this.#slotOf(parent, term)] || ABSENT;
  }

  /** The child, which is made if it is absent. */
  add(parent: number, term: number): number {
    const slot = this.#slotOf(parent, term);
    if (this.#slots[slot] !== 0) return this.#slots[slot];
    const node = (this.#slots[slot] = this.size);
    this.parents.push(parent);
    this.#terms.push(term);
    if (2 * node > this.#slots.length) {
      this.#slots = new Int32Array(4 * this.#slots.length);
      for (let old = 1; old <= node; old++)
        this.#slots[this.#slotOf(this.parents.values[old], this.#terms.values[old])] = old;
    }
    return node;
  }

  #slotOf(parent: number, term: number): number {
    const slots = this.#slots;
    const hash = Math.imul(Math.imul(parent, 0x9e3779b1) ^ term, 0x85ebca6b);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      slot &= slots.length - 1;
      const node = slots[slot];
      if (node === 0 || (this.parents.values[node] === parent && this.#terms.values[node] === term)) return slot;
    }
  }
}

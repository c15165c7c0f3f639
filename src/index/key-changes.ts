import { IntList } from './int-list.ts';
import type { TermList } from './term-list.ts';
import { UNKNOWN, WordTable } from './word-table.ts';

const NO_DOC = -1;
/** Its places in the lists, with their room to grow. */
const KEY_BYTES = 30;

/** What has happened to each key since the last flush. It is flat lists, so that a bulk load makes few objects. */
export class KeyChanges {
  readonly #numbers = new WordTable();
  // These three are by a key's number.
  /** Whether its documents in the segments are to be deleted. */
  readonly #replaces = new IntList();
  readonly #lastDocs = new IntList();
  #versions = new BigInt64Array(8);
  /** By document of the builder: the one before it that has the same key. */
  readonly #earlierDocs = new IntList();

  get size(): number {
    return this.#replaces.length;
  }

  get heldBytes(): number {
    return this.#numbers.heldBytes + this.size * KEY_BYTES;
  }

  #numberOf(key: string): number {
    const number = this.#numbers.get(key, 0, key.length);
    if (number < this.size) return number;
    if (this.size === this.#versions.length) {
      const larger = new BigInt64Array(2 * this.size);
      larger.set(this.#versions);
      this.#versions = larger;
    }
    this.#replaces.push(0);
    this.#lastDocs.push(NO_DOC);
    return number;
  }

  #docsOf(number: number): number[] {
    const docs: number[] = [];
    for (let doc = this.#lastDocs.values[number]; doc !== NO_DOC; doc = this.#earlierDocs.values[doc]) docs.push(doc);
    return docs.reverse();
  }

  /** Notes the builder's documents from `first` up to `end`. */
  add(key: string, first: number, end: number, version: bigint): void {
    const number = this.#numberOf(key);
    const earlier = this.#earlierDocs;
    while (earlier.length < end) earlier.push(earlier.length - 1);
    earlier.values[first] = this.#lastDocs.values[number];
    this.#lastDocs.values[number] = end - 1;
    this.#versions[number] = version;
  }

  /** Notes that all the key's documents so far are deleted, and adds those in the builder to `deleted`. */
  remove(key: string, deleted: number[]): void {
    const number = this.#numberOf(key);
    if (this.#lastDocs.values[number] !== NO_DOC) for (const doc of this.#docsOf(number)) deleted.push(doc);
    this.#lastDocs.values[number] = NO_DOC;
    this.#replaces.values[number] = 1;
  }

  /** The key's live documents in the builder, in order. Undefined when nothing has happened to it. */
  find(key: string): { docs: number[]; version: bigint } | undefined {
    const number = this.#numbers.get(key, 0, key.length, false);
    return number === UNKNOWN ? undefined : { docs: this.#docsOf(number), version: this.#versions[number] };
  }

  /** The keys whose documents in the segments are to be deleted, by their numbers in a list. */
  removedKeys(): { list: TermList; numbers: Int32Array } {
    const numbers = new IntList();
    for (let number = 0; number < this.size; number++) if (this.#replaces.values[number] === 1) numbers.push(number);
    return { list: this.#numbers.words, numbers: numbers.view() };
  }
}

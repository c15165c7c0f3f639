import { IntList } from './int-list.ts';
import { UNKNOWN, WordTable } from './word-table.ts';

const NO_DOC = -1;
/** A string, its slot in the table, and its places in the lists. */
const KEY_BYTES = 110;

/** What has happened to each key since the last flush. It is flat lists, so that a bulk load makes few objects. */
export class KeyChanges {
  readonly #numbers = new WordTable((key) => this.#addKey(key));
  // These four are by a key's number.
  readonly #keys: string[] = [];
  /** Whether its documents in the segments are to be deleted. */
  readonly #replaces = new IntList();
  readonly #lastDocs = new IntList();
  #versions = new BigInt64Array(8);
  /** By document of the builder: the one before it that has the same key. */
  readonly #earlierDocs = new IntList();

  get size(): number {
    return this.#keys.length;
  }

  get heldBytes(): number {
    return this.size * KEY_BYTES;
  }

  #addKey(key: string): number {
    if (this.size === this.#versions.length) {
      const larger = new BigInt64Array(2 * this.size);
      larger.set(this.#versions);
      this.#versions = larger;
    }
    this.#replaces.push(0);
    this.#lastDocs.push(NO_DOC);
    return this.#keys.push(key) - 1;
  }

  #docsOf(number: number): number[] {
    const docs: number[] = [];
    for (let doc = this.#lastDocs.values[number]; doc !== NO_DOC; doc = this.#earlierDocs.values[doc]) docs.push(doc);
    return docs.reverse();
  }

  /** Notes the builder's documents from `first` up to `end`. */
  add(key: string, first: number, end: number, version: bigint): void {
    const number = this.#numbers.get(key, 0, key.length);
    const earlier = this.#earlierDocs;
    while (earlier.length < end) earlier.push(earlier.length - 1);
    earlier.values[first] = this.#lastDocs.values[number];
    this.#lastDocs.values[number] = end - 1;
    this.#versions[number] = version;
  }

  /** Notes that all the key's documents so far are deleted, and adds those in the builder to `deleted`. */
  remove(key: string, deleted: number[]): void {
    const number = this.#numbers.get(key, 0, key.length);
    if (this.#lastDocs.values[number] !== NO_DOC) for (const doc of this.#docsOf(number)) deleted.push(doc);
    this.#lastDocs.values[number] = NO_DOC;
    this.#replaces.values[number] = 1;
  }

  /** The key's live documents in the builder, in order. Undefined when nothing has happened to it. */
  find(key: string): { docs: number[]; version: bigint } | undefined {
    const number = this.#numbers.get(key, 0, key.length, false);
    return number === UNKNOWN ? undefined : { docs: this.#docsOf(number), version: this.#versions[number] };
  }

  /** The keys whose documents in the segments are to be deleted. */
  removedKeys(): string[] {
    return this.#keys.filter((_, number) => this.#replaces.values[number] === 1);
  }
}

// Indexing appends each token to a log, which is the cheapest thing to do per token. A flush sorts the log by term.
import { IntList, returnableInts, smallInts } from './int-list.ts';
import type { TermPostings } from './postings-writer.ts';

/** A longer log is sorted in several passes, which takes little time and spares twice its own memory. */
const TOKENS_PER_PASS = 2 ** 21;
// A long log grows in one leap. Its pages cost nothing until they are written, no outgrown copies are left behind, and
// malloc gives a block this large straight back to the system.
const LONG_LOG = 2 ** 19;
const LONG_LOG_CAPACITY = 2 ** 24;

/** One field's tokens, by document. A token's value is its position; or, without positions, how many times it counts. */
export class TokenLog {
  readonly docs = new IntList();
  /** Term ids. A value other than the expected one stands, inverted, before its term. */
  readonly #entries = new IntList();
  /** For each of `docs`, its first entry. */
  readonly #starts = new IntList();
  /** What is expected of a document's first token, and what is added for each further one. */
  readonly #first: number;
  readonly #step: number;
  #expected = 0;

  constructor(private readonly hasPositions: boolean) {
    this.#first = hasPositions ? 0 : 1;
    this.#step = hasPositions ? 1 : 0;
  }

  get heldBytes(): number {
    return this.#entries.length * 4 + this.docs.length * 8;
  }

  startDocument(doc: number): void {
    this.docs.push(doc);
    this.#starts.push(this.#entries.length);
    this.#expected = this.#first;
  }

  add(term: number, value: number): void {
    const entries = this.#entries;
    if (entries.length + 2 > entries.values.length)
      entries.reserve(entries.length < LONG_LOG ? 2 : Math.max(LONG_LOG_CAPACITY - entries.length, 2));
    if (value !== this.#expected) {
      entries.values[entries.length++] = ~(value & 0x7fffffff);
      if (this.hasPositions) this.#expected = value;
    }
    entries.values[entries.length++] = term;
    this.#expected += this.#step;
  }

  #end(index: number): number {
    return index + 1 < this.#starts.length ? this.#starts.values[index + 1] : this.#entries.length;
  }

  /** `index` is a place in `docs`. */
  hasTokens(index: number): boolean {
    return this.#starts.values[index] < this.#end(index);
  }

  distinctTerms(index: number): number {
    const terms = new Set<number>();
    for (let at = this.#starts.values[index], end = this.#end(index); at < end; at++)
      if (this.#entries.values[at] >= 0) terms.add(this.#entries.values[at]);
    return terms.size;
  }

  /** Counts each term's tokens into `counts`, which must be zero, and returns the terms that have any. */
  count(counts: Int32Array): Int32Array {
    const entries = this.#entries.view();
    const used = new IntList();
    for (let at = 0; at < entries.length; at++) {
      const term = entries[at];
      if (term >= 0 && counts[term]++ === 0) used.push(term);
    }
    return used.view();
  }

  /** Gives `take` the postings of `terms` in turn. `counts` is from `count`, and is left zero. */
  invert(terms: Int32Array, counts: Int32Array, take: (term: number, postings: TermPostings) => void): void {
    // Each count becomes the place of the term's first token when sorted.
    const places = counts;
    let total = 0;
    let room = TOKENS_PER_PASS;
    for (const term of terms) {
      const count = counts[term];
      room = Math.max(room, count);
      places[term] = total;
      total += count;
    }
    room = Math.min(room, total);
    const sorted = returnableInts(2 * room + 2);
    const [docs, frequencies] = [smallInts(this.docs.length), smallInts(this.docs.length)];
    const postings = { docs, frequencies, positions: sorted, count: 0, positionsStart: 0 };
    const startOf = (index: number): number => (index < terms.length ? places[terms[index]] : total);
    for (let next = 0; next < terms.length;) {
      const from = startOf(next);
      let stop = next + 1;
      while (stop < terms.length && startOf(stop + 1) - from <= room) stop++;
      this.#sortTokens(places, from, startOf(stop), sorted);
      for (postings.positionsStart = 0; next < stop; next++) {
        const term = terms[next];
        const end = places[term] - from;
        this.#gather(postings, end);
        take(term, postings);
        postings.positionsStart = end;
        places[term] = 0;
      }
    }
  }

  /** Turns a term's sorted tokens into postings. Their values move to the front, where they are its positions. */
  #gather(postings: TermPostings, end: number): void {
    const { docs, frequencies, positions: sorted } = postings;
    let last = -1;
    for (let token = postings.positionsStart, previous = -1, sum = 0; token < end; token++) {
      const doc = sorted[2 * token];
      const value = (sorted[token] = sorted[2 * token + 1]);
      // No branch: whether the document is the same as before cannot be predicted.
      const isNew = (previous - doc) >>> 31;
      last += isNew;
      sum = ((sum & (isNew - 1)) + (this.hasPositions ? 1 : value)) | 0;
      docs[last] = previous = doc;
      frequencies[last] = sum;
    }
    postings.count = last + 1;
  }

  /**
   * Sorts the tokens whose places lie between `from` and `to` into pairs of a document and a value, and moves their
   * terms' places to their ends. All other tokens go to the pair after those, which spares a branch.
   */
  #sortTokens(places: Int32Array, from: number, to: number, sorted: Int32Array): void {
    const entries = this.#entries.values;
    const [first, step] = [this.#first, this.#step];
    const spare = to - from;
    for (let i = 0; i < this.docs.length; i++) {
      const doc = this.docs.values[i];
      for (let at = this.#starts.values[i], end = this.#end(i), value = first; at < end; at++) {
        let term = entries[at];
        if (term < 0) {
          value = ~term;
          term = entries[++at];
        }
        const place = (places[term] - from) | 0;
        const isInside = (~place & (place - spare)) >>> 31;
        places[term] += isInside;
        const pair = (spare + ((place - spare) & (0 - isInside))) << 1;
        sorted[pair] = doc;
        sorted[pair + 1] = value;
        value = step === 0 ? first : value + 1;
      }
    }
  }
}

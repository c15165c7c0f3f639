import { unitRank } from '../base/term-order.ts';

/** A term as the `unitRank` of each of its UTF-16 units, which compare as plain numbers. */
export class TermKey {
  ranks: Uint16Array = new Uint16Array(32);
  length = 0;

  /** Keeps what it holds. */
  reserve(length: number): Uint16Array {
    if (length <= this.ranks.length) return this.ranks;
    const larger = new Uint16Array(2 * length);
    larger.set(this.ranks);
    return (this.ranks = larger);
  }

  set(term: string): this {
    const ranks = this.reserve((this.length = term.length));
    for (let i = 0; i < term.length; i++) ranks[i] = unitRank(term.charCodeAt(i));
    return this;
  }

  /** Becomes the other key, whose first `shared` units it has already. */
  copy(other: TermKey, shared: number = 0): void {
    const ranks = this.reserve((this.length = other.length));
    const source = other.ranks;
    for (let i = shared, { length } = other; i < length; i++) ranks[i] = source[i];
  }

  /** The length of the beginning that both have, of which `known` units need no look. */
  sharedWith(other: TermKey, known: number = 0): number {
    const { ranks } = this;
    const others = other.ranks;
    const limit = Math.min(this.length, other.length);
    let shared = known;
    while (shared < limit && ranks[shared] === others[shared]) shared++;
    return shared;
  }

  /** Below 0 when this one comes first. */
  compareTo(other: TermKey, shared: number = this.sharedWith(other)): number {
    const { length } = this;
    return shared === length || shared === other.length
      ? length - other.length
      : this.ranks[shared] - other.ranks[shared];
  }
}

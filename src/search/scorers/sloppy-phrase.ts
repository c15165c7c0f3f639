import type { IntList } from '../../index/int-list.ts';

export interface SloppySlot {
  readonly offset: number;
  readonly terms: readonly string[];
  loadPositions(doc: number): IntList;
}

/** A slot's place in its list of positions. `start` is where the phrase would begin if the slot were in its place. */
interface Pointer {
  readonly slot: SloppySlot;
  /** The other slots that share a term with it. Two such slots may not use the same word. */
  rivals: Pointer[];
  starts: Int32Array;
  length: number;
  index: number;
  start: number;
}

/**
 * Counts a phrase's occurrences within a slop as Lucene does: it slides a window by always moving the slot that lags
 * most, and each time that a window stops shrinking it counts 1 / (1 + its spread).
 */
export class SloppyMatcher {
  readonly #pointers: Pointer[];
  #end = 0;

  constructor(
    slots: readonly SloppySlot[],
    private readonly slop: number,
  ) {
    this.#pointers = slots.map((slot) => ({
      slot,
      rivals: [],
      starts: new Int32Array(0),
      length: 0,
      index: 0,
      start: 0,
    }));
    for (const pointer of this.#pointers) {
      const shares = (other: Pointer): boolean => other.slot.terms.some((term) => pointer.slot.terms.includes(term));
      pointer.rivals = this.#pointers.filter((other) => other !== pointer && shares(other));
    }
  }

  frequency(doc: number): number {
    this.#end = -Infinity;
    for (const pointer of this.#pointers) {
      ({ values: pointer.starts, length: pointer.length } = pointer.slot.loadPositions(doc));
      pointer.index = -1;
      this.#step(pointer);
    }
    if (!this.#pointers.every((pointer) => this.#separate(pointer))) return 0;
    let frequency = 0;
    for (let hasMore = true; hasMore;) {
      const lagging = this.#lagging(undefined);
      const next = this.#lagging(lagging).start;
      let spread = this.#end - lagging.start;
      while ((hasMore = this.#step(lagging) && this.#separate(lagging)) && lagging.start <= next) {
        spread = Math.min(spread, this.#end - lagging.start);
      }
      if (spread <= this.slop) frequency = Math.fround(frequency + Math.fround(1 / (1 + spread)));
    }
    return frequency;
  }

  #lagging(except: Pointer | undefined): Pointer {
    let least = this.#pointers[except === this.#pointers[0] ? 1 : 0];
    for (const pointer of this.#pointers) if (pointer !== except && pointer.start < least.start) least = pointer;
    return least;
  }

  #step(pointer: Pointer): boolean {
    if (++pointer.index >= pointer.length) return false;
    pointer.start = pointer.starts[pointer.index];
    this.#end = Math.max(this.#end, pointer.start);
    return true;
  }

  /** Moves the later of two slots on until no two use one word. False when a slot runs out. */
  #separate(moved: Pointer): boolean {
    for (let pointer = moved; ;) {
      const word = pointer.start + pointer.slot.offset;
      const rival = pointer.rivals.find(({ start, slot }) => start + slot.offset === word);
      if (!rival) return true;
      if (rival.slot.offset > pointer.slot.offset) pointer = rival;
      if (!this.#step(pointer)) return false;
    }
  }
}

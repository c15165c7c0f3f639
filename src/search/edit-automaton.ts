// Follows a term character by character, and knows at each whether it can still end within two edits of a word.
//
// After `depth` characters only the word's beginnings of `depth - 2` to `depth + 2` characters can be that near. So a
// state is five bits for each number of edits, and a step is a few shifts.
import { unitRank } from '../base/term-order.ts';
import type { TermKey } from '../index/term-key.ts';

export interface EditLimits {
  /** At most 2. */
  readonly maxEdits: number;
  /** This many first characters must be the word's. */
  readonly prefixLength: number;
  /** Whether swapping two neighbours is one edit. */
  readonly transpositions: boolean;
}

export const NONE = -1;

const REACH = 2;
const BAND = 0b11111;
/** A state's bands for 0, 1 and 2 edits lie this many bits apart, so that one shift moves them all. */
const LEVEL = 8;
const EACH_LEVEL: number = 1 | (1 << LEVEL) | (1 << (2 * LEVEL));
const ALL_BANDS: number = BAND * EACH_LEVEL;
const LAST_CODE_POINT = 0x10ffff;
/** The ranks of the first lead and the first trail surrogate. */
const [LEAD, TRAIL] = [unitRank(0xd800), unitRank(0xdc00)];

/** Characters are code points less the surrogates' gap, which keeps their order and leaves none unused. */
const LAST_CHARACTER: number = LAST_CODE_POINT - 0x800;
const PADDING: number = LAST_CHARACTER + 1;
const FIRST_PAIR: number = 0x10000 - 0x800;

export class EditAutomaton {
  /** How many characters of the path it has taken. */
  depth = 0;
  readonly wordLength: number;
  readonly #path: Int32Array;
  /** The word, with `REACH` places before it and more after it that equal no character. */
  readonly #word: Int32Array;
  /** By depth. Bit `j` of a level is set when the word's first `depth - REACH + j` characters are within its edits. */
  readonly #states: Int32Array;
  /** By depth, in the same bits: the states that the next character reaches by ending a swap, if it is the right one. */
  readonly #swaps: Int32Array;
  readonly #levels: number;
  readonly #maxEdits: number;
  readonly #fixed: number;
  readonly #allowsSwaps: boolean;

  constructor(word: string, { maxEdits, prefixLength, transpositions }: EditLimits) {
    const characters = Array.from(word, (one) => one.codePointAt(0) ?? 0).map((x) => (x < 0xe000 ? x : x - 0x800));
    const size = characters.length + 4 * REACH;
    const memory = new Int32Array(4 * size);
    [this.#path, this.#word, this.#states, this.#swaps] = [0, 1, 2, 3].map((i) =>
      memory.subarray(i * size, (i + 1) * size),
    );
    this.#word.fill(PADDING).set(characters, REACH);
    this.wordLength = characters.length;
    this.#maxEdits = maxEdits;
    this.#levels = EACH_LEVEL & ((2 << (maxEdits * LEVEL)) - 1);
    this.#fixed = Math.min(prefixLength, characters.length);
    this.#allowsSwaps = transpositions;
    this.#states[0] = this.#withDeletions(EACH_LEVEL << REACH, 0);
  }

  /** Adds what skipping characters of the word reaches, and drops what lies beyond its end or the edits allowed. */
  #withDeletions(state: number, depth: number): number {
    const reached = state | (state << (LEVEL + 1)) | (state << (2 * LEVEL + 2));
    const band = depth + REACH <= this.wordLength ? BAND : (1 << (this.wordLength - depth + REACH + 1)) - 1;
    return reached & Math.imul(band, this.#levels);
  }

  /** The distance from the whole word to the path, or more than the limit. */
  get edits(): number {
    const bit = this.wordLength - this.depth + REACH;
    const reached = bit > 2 * REACH || this.depth < this.#fixed ? 0 : (this.#states[this.depth] >>> bit) & EACH_LEVEL;
    return reached & 1 ? 0 : reached & (1 << LEVEL) ? 1 : reached ? 2 : Infinity;
  }

  /** Extends the path by a character, unless no term that begins so can be near enough. */
  #push(character: number): boolean {
    const { depth } = this;
    const word = this.#word;
    if (depth < this.#fixed && character !== word[depth + REACH]) return false;
    let equal = 0;
    for (let j = 0; j <= 2 * REACH; j++) equal |= (((word[depth + j] ^ character) - 1) >>> 31) << j;
    equal = Math.imul(equal, EACH_LEVEL);
    const state = this.#states[depth];
    const replacedOrInserted = (state | ((state >>> 1) & ALL_BANDS)) << LEVEL;
    const next = this.#withDeletions(
      (state & equal) | replacedOrInserted | (this.#swaps[depth] & (equal << 1)),
      depth + 1,
    );
    if (next === 0) return false;
    this.#path[depth] = character;
    this.#states[depth + 1] = next;
    this.#swaps[depth + 1] = this.#allowsSwaps ? ((state & (equal >>> 1)) << LEVEL) & Math.imul(BAND, this.#levels) : 0;
    this.depth++;
    return true;
  }

  /** Whether any character at all can come next. */
  #hasSpareEdit(): boolean {
    return this.depth >= this.#fixed && (this.#states[this.depth] & ((1 << (this.#maxEdits * LEVEL)) - 1)) !== 0;
  }

  /** Follows a term as far as it can. Returns the character that it could not take, or `NONE`. */
  follow({ ranks, length }: TermKey): number {
    let known = this.depth;
    this.depth = 0;
    for (let i = 0; i < length; i++) {
      let character = ranks[i];
      if (character >= LEAD && character < TRAIL && i + 1 < length) {
        character = FIRST_PAIR + ((character - LEAD) << 10) + (ranks[++i] - TRAIL);
      }
      if (this.depth < known && this.#path[this.depth] === character) this.depth++;
      else if (this.#push(character)) known = 0;
      else return character;
    }
    return NONE;
  }

  /** Extends the path by the lowest character above `after` that it can take. */
  #pushAfter(after: number): boolean {
    if (this.#hasSpareEdit()) return after < LAST_CHARACTER && this.#push(after + 1);
    const { depth } = this;
    const usable = (this.#states[depth] | (this.#swaps[depth] >>> 1)) >>> (this.#maxEdits * LEVEL);
    let lowest = PADDING;
    for (let places = depth < this.#fixed ? 1 << REACH : usable; places !== 0; places &= places - 1) {
      const character = this.#word[depth + 31 - Math.clz32(places & -places)];
      if (character > after && character < lowest) lowest = character;
    }
    return lowest !== PADDING && this.#push(lowest);
  }

  /** Writes the first beginning after the path plus `refused` that could be near enough. False when there is none. */
  nextBeginning(refused: number, out: TermKey): boolean {
    for (let after = refused; !this.#pushAfter(after); after = this.#path[--this.depth]) {
      if (this.depth === 0) return false;
    }
    // With no edit to spare only the word's own characters can follow, so the jump can go as far as a whole term.
    while (!this.#hasSpareEdit() && this.edits > this.#maxEdits && this.#pushAfter(NONE));
    const ranks = out.reserve(2 * this.depth);
    let length = 0;
    for (let i = 0; i < this.depth; i++) {
      const character = this.#path[i];
      if (character >= FIRST_PAIR) ranks[length++] = LEAD + ((character - FIRST_PAIR) >>> 10);
      ranks[length++] = character < FIRST_PAIR ? character : TRAIL + ((character - FIRST_PAIR) & 0x3ff);
    }
    out.length = length;
    return true;
  }
}

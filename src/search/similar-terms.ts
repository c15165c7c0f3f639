// Finds the terms within a few edits of a word without reading the whole dictionary: when a term's beginning is
// already too far from the word, the cursor jumps to the next beginning that is not.
import type { TermCursor } from '../index/terms.ts';
import type { Searcher, TermStatistics } from './searcher.ts';

export interface EditLimits {
  readonly maxEdits: number;
  /** This many first characters must be the word's. */
  readonly prefixLength: number;
  /** Whether swapping two neighbours is one edit. */
  readonly transpositions: boolean;
}

export interface SimilarTerm extends TermStatistics {
  readonly term: string;
  readonly edits: number;
  /** 1 less the edits per character of the shorter word. */
  readonly similarity: number;
}

const LAST_CODE_POINT = 0x10ffff;
const NONE = -1;

/** The edit distances between each beginning of a candidate and each beginning of the word, one row per character. */
class EditRows {
  /** The candidate's code points. Rows are valid for the first `depth` of them. */
  readonly path: number[] = [];
  depth = 0;
  readonly #word: number[];
  readonly #rows: Int32Array;
  readonly #rowMinima: number[] = [0];

  constructor(
    word: string,
    private readonly limits: EditLimits,
  ) {
    this.#word = Array.from(word, (character) => character.codePointAt(0) ?? 0);
    const width = this.#word.length + 1;
    this.#rows = new Int32Array(width * (width + limits.maxEdits + 1)).fill(limits.maxEdits + 1);
    for (let i = 0; i < width; i++) this.#rows[i] = i;
  }

  get wordLength(): number {
    return this.#word.length;
  }

  /** The distance from the whole word to the path so far. */
  get edits(): number {
    const isTooShort = this.depth < Math.min(this.limits.prefixLength, this.#word.length);
    return isTooShort ? Infinity : this.#rows[(this.depth + 1) * (this.#word.length + 1) - 1];
  }

  /** Extends the path by a character, unless no term that begins so can be near enough. */
  push(character: number): boolean {
    const { depth, path, limits } = this;
    const word = this.#word;
    const rows = this.#rows;
    if (depth < limits.prefixLength && depth < word.length && character !== word[depth]) return false;
    const width = word.length + 1;
    const row = (depth + 1) * width;
    let least = (rows[row] = depth + 1);
    // Cells further from the diagonal than the limit keep their first value, which is over it.
    const last = Math.min(word.length, depth + 1 + limits.maxEdits);
    for (let i = Math.max(1, depth + 1 - limits.maxEdits); i <= last; i++) {
      const at = row + i;
      let cost = Math.min(
        rows[at - 1] + 1,
        rows[at - width] + 1,
        rows[at - width - 1] + (word[i - 1] === character ? 0 : 1),
      );
      if (limits.transpositions && i > 1 && depth > 0 && word[i - 2] === character && word[i - 1] === path[depth - 1]) {
        cost = Math.min(cost, rows[at - 2 * width - 2] + 1);
      }
      rows[at] = cost;
      if (cost < least) least = cost;
    }
    if (least > limits.maxEdits) return false;
    path[this.depth++] = character;
    this.#rowMinima[this.depth] = least;
    return true;
  }

  /** Follows the cursor's term as far as it can. Returns the character that it could not take, or `NONE`. */
  follow({ units, length }: TermCursor): number {
    const known = this.depth;
    let isKnown = true;
    this.depth = 0;
    for (let i = 0; i < length; i++) {
      let character = units[i];
      if (character >= 0xd800 && character < 0xdc00 && i + 1 < length) {
        character = 0x10000 + ((character - 0xd800) << 10) + (units[++i] - 0xdc00);
      }
      isKnown &&= this.depth < known && this.path[this.depth] === character;
      if (isKnown) this.depth++;
      else if (!this.push(character)) return character;
    }
    return NONE;
  }

  /** Extends the path by the first of the word's characters above `after` that it can take. */
  #pushAfter(after: number): boolean {
    const { maxEdits } = this.limits;
    const word = this.#word;
    for (let tried = after; ;) {
      // Only a character near this place in the word can match.
      let next = Infinity;
      for (let i = Math.max(0, this.depth - maxEdits - 1); i < word.length && i <= this.depth + maxEdits; i++) {
        if (word[i] > tried && word[i] < next) next = word[i];
      }
      if (next === Infinity) return false;
      if (this.push((tried = next))) return true;
    }
  }

  /** The first beginning after the path plus `refused` that could be near enough. */
  nextBeginning(refused: number): string | undefined {
    for (let after = refused; ; after = this.path[--this.depth]) {
      const hasSpareEdit = this.#rowMinima[this.depth] < this.limits.maxEdits;
      const successor = after === 0xd7ff ? 0xe000 : after + 1;
      if (hasSpareEdit && successor <= LAST_CODE_POINT && this.push(successor)) break;
      if (this.#pushAfter(after)) break;
      if (this.depth === 0) return undefined;
    }
    // With no edit to spare only the word's own characters can follow, so the jump can go as far as a whole term.
    while (this.#rowMinima[this.depth] === this.limits.maxEdits && this.edits > this.limits.maxEdits) {
      if (!this.#pushAfter(NONE)) break;
    }
    let beginning = '';
    for (let i = 0; i < this.depth; i++) beginning += String.fromCodePoint(this.path[i]);
    return beginning;
  }
}

/** In no particular order. */
export function similarTerms(searcher: Searcher, field: string, word: string, limits: EditLimits): SimilarTerm[] {
  const rows = new EditRows(word, limits);
  const found = new Map<string, SimilarTerm>();
  for (const { segment } of searcher.leaves) {
    const cursor = segment.terms(field)?.cursor();
    for (let has = cursor?.next(); has && cursor;) {
      const refused = rows.follow(cursor);
      if (refused !== NONE) {
        const beginning = rows.nextBeginning(refused);
        has = beginning !== undefined && cursor.seekCeiling(beginning);
        continue;
      }
      const { edits } = rows;
      if (edits <= limits.maxEdits) {
        const term = cursor.term();
        const earlier = found.get(term);
        found.set(term, {
          term,
          edits,
          similarity: edits === 0 ? 1 : Math.fround(1 - Math.fround(edits / Math.min(rows.depth, rows.wordLength))),
          docFreq: cursor.docFreq + (earlier?.docFreq ?? 0),
          totalTermFreq: cursor.totalTermFreq + (earlier?.totalTermFreq ?? 0),
        });
      }
      has = cursor.next();
    }
    searcher.deadline.check();
  }
  return [...found.values()];
}

// Indexing appends each token to a log, which is the cheapest thing to do per token. A flush sorts the log by term.
import { badRequest } from '../base/errors.ts';
import { sortTerms } from '../base/term-order.ts';
import type { PostingsOptions } from './directory.ts';
import { IntList, smallInts } from './int-list.ts';
import { encodeLength } from './norms.ts';
import type { SegmentWriter } from './segment-writer.ts';
import type { TermsWriter } from './terms-writer.ts';
import { WordTable } from './word-table.ts';

export interface InverterOptions extends PostingsOptions {
  /** Whether stacked tokens are left out of the field's length. */
  readonly discountsOverlaps: boolean;
  /** Positions left empty between two values. */
  readonly positionGap: number;
}

export interface WordAnalysis {
  /** The terms at a word's position; none leaves a hole. */
  termsOf(word: string): readonly string[];
}

export const LONGEST_TERM_BYTES = 32_766;
const MOST_REMEMBERED_WORDS = 1_000_000;
const TERM_OVERHEAD_BYTES = 80;

export function checkTermLength(term: string): void {
  if (term.length * 3 > LONGEST_TERM_BYTES && Buffer.byteLength(term) > LONGEST_TERM_BYTES) {
    throw badRequest(
      `a term may have at most ${LONGEST_TERM_BYTES} bytes. Use a tokenized field type, or make the field stored only.`,
    );
  }
}

/** One field's tokens since the last flush. */
export class FieldInverter {
  readonly #termIds = new WordTable((term) => this.#newTerm(term));
  readonly #terms: string[] = [];
  /** By term id; all zero between flushes. */
  readonly #counts = new IntList();
  /** A word's term id; or, inverted, its place in `#termLists` when it has several terms or none. */
  #words?: { analysis: WordAnalysis; table: WordTable };
  readonly #termLists: number[][] = [[]];

  #tokenTerms = new IntList();
  /** Each token's position; without positions, how many times it counts. */
  #tokenPositions = new IntList();
  #docs = new IntList();
  /** For each entry of `#docs`, its first token and its length. */
  #docStarts = new IntList();
  #docLengths = new IntList();
  #position = -1;
  #newTerms = 0;

  constructor(readonly options: InverterOptions) {}

  get heldBytes(): number {
    return this.#tokenTerms.length * 8 + this.#docs.length * 12 + this.#newTerms * TERM_OVERHEAD_BYTES;
  }

  /** Whether its analyzed words make it worth keeping for the next segment. */
  get isWorthKeeping(): boolean {
    return this.#words !== undefined && this.#terms.length + this.#words.table.size < MOST_REMEMBERED_WORDS;
  }

  /** Comes before the tokens of each value. Documents must come in order. */
  startValue(doc: number): void {
    const docs = this.#docs;
    if (docs.length > 0 && docs.values[docs.length - 1] === doc) this.#position += this.options.positionGap;
    else {
      docs.push(doc);
      this.#docStarts.push(this.#tokenTerms.length);
      this.#docLengths.push(0);
      this.#position = -1;
    }
  }

  /** Where the latest token stands. */
  get position(): number {
    return this.#position;
  }

  addToken(term: string, positionIncrement: number, frequency: number): void {
    this.#add(this.#termId(term), positionIncrement, frequency);
  }

  skipPositions(count: number): void {
    this.#position += count;
  }

  /** Adds the words at `spans` of `text`, analyzing each only the first time that it is seen. */
  addWords(text: string, spans: Int32Array, count: number, analysis: WordAnalysis): void {
    const table = this.#wordTable(analysis);
    const { hasPositions } = this.options;
    const terms = this.#tokenTerms;
    const positions = this.#tokenPositions;
    let added = 0;
    for (let i = 0; i < count; i++) {
      const id = table.get(text, spans[2 * i], spans[2 * i + 1]);
      if (id >= 0) {
        terms.push(id);
        positions.push(hasPositions ? ++this.#position : 1);
        added++;
      } else if (id === ~0) this.#position++;
      else this.#termLists[~id].forEach((term, place) => this.#add(term, place === 0 ? 1 : 0, 1));
    }
    this.#docLengths.values[this.#docs.length - 1] += added;
  }

  #add(term: number, positionIncrement: number, frequency: number): void {
    this.#position = Math.max(this.#position + positionIncrement, 0);
    this.#tokenTerms.push(term);
    this.#tokenPositions.push(this.options.hasPositions ? this.#position : frequency);
    const isOverlap = positionIncrement === 0 && this.options.discountsOverlaps;
    if (!isOverlap) this.#docLengths.values[this.#docs.length - 1] += frequency;
  }

  #wordTable(analysis: WordAnalysis): WordTable {
    if (this.#words?.analysis === analysis) return this.#words.table;
    const table = new WordTable((word) => {
      const ids = analysis.termsOf(word).map((term) => this.#termId(term));
      if (ids.length === 1) return ids[0];
      return ids.length === 0 ? ~0 : ~(this.#termLists.push(ids) - 1);
    });
    this.#words = { analysis, table };
    return table;
  }

  #termId(term: string): number {
    return this.#termIds.get(term, 0, term.length);
  }

  #newTerm(term: string): number {
    checkTermLength(term);
    this.#counts.push(0);
    this.#newTerms++;
    return this.#terms.push(term) - 1;
  }

  /** Writes the field and empties the log. */
  flush(name: string, segment: SegmentWriter): void {
    const norms = this.options.hasNorms ? new Uint8Array(segment.maxDoc) : undefined;
    this.#docStarts.push(this.#tokenTerms.length);
    const starts = this.#docStarts.values;
    let docCount = 0;
    for (let i = 0; i < this.#docs.length; i++) {
      if (starts[i] === starts[i + 1]) continue;
      docCount++;
      if (!norms) continue;
      // Without frequencies, Lucene counts each term of a document once.
      const length = this.options.hasFrequencies
        ? this.#docLengths.values[i]
        : new Set(this.#tokenTerms.values.subarray(starts[i], starts[i + 1])).size;
      norms[this.#docs.values[i]] = encodeLength(Math.max(length, 1));
    }
    segment.writeTerms(name, this.options, norms, (writer) => {
      this.#writePostings(writer, docCount);
      return docCount;
    });
    [this.#tokenTerms, this.#tokenPositions] = [new IntList(), new IntList()];
    [this.#docs, this.#docStarts, this.#docLengths] = [new IntList(), new IntList(), new IntList()];
    this.#newTerms = 0;
  }

  /** The ids of the terms in the log, in order. Each one's count becomes the place of its first token when sorted. */
  #placeTerms(): number[] {
    const counts = this.#counts.values;
    const tokenTerms = this.#tokenTerms.view();
    const used: string[] = [];
    for (let i = 0; i < tokenTerms.length; i++)
      if (counts[tokenTerms[i]]++ === 0) used.push(this.#terms[tokenTerms[i]]);
    const ids = sortTerms(used).map((term) => this.#termId(term));
    let place = 0;
    for (const id of ids) {
      const count = counts[id];
      counts[id] = place;
      place += count;
    }
    return ids;
  }

  #sortTokens(sortedDocs: Int32Array, sortedPositions: Int32Array): void {
    const next = this.#counts.values;
    const terms = this.#tokenTerms.values;
    const positions = this.#tokenPositions.values;
    const starts = this.#docStarts.values;
    for (let i = 0; i < this.#docs.length; i++) {
      const doc = this.#docs.values[i];
      for (let token = starts[i], end = starts[i + 1]; token < end; token++) {
        const place = next[terms[token]]++;
        sortedDocs[place] = doc;
        sortedPositions[place] = positions[token];
      }
    }
  }

  #writePostings(writer: TermsWriter, docCount: number): void {
    const ids = this.#placeTerms();
    const sortedDocs = smallInts(this.#tokenTerms.length);
    const positions = smallInts(this.#tokenTerms.length);
    this.#sortTokens(sortedDocs, positions);
    const ends = this.#counts.values;
    const { hasPositions } = this.options;
    const term = {
      docs: smallInts(docCount),
      frequencies: smallInts(docCount),
      positions,
      count: 0,
      positionsStart: 0,
    };
    const { docs, frequencies } = term;
    for (const id of ids) {
      let last = -1;
      for (let token = term.positionsStart, end = ends[id]; token < end; token++) {
        if (last < 0 || docs[last] !== sortedDocs[token]) {
          docs[++last] = sortedDocs[token];
          frequencies[last] = 0;
        }
        frequencies[last] += hasPositions ? 1 : positions[token];
      }
      term.count = last + 1;
      writer.add(this.#terms[id], term);
      term.positionsStart = ends[id];
      ends[id] = 0;
    }
  }
}

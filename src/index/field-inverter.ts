import { badRequest } from '../base/errors.ts';
import type { PostingsOptions } from './directory.ts';
import { IntList } from './int-list.ts';
import { encodeLength } from './norms.ts';
import type { SegmentWriter } from './segment-writer.ts';
import { TermKey } from './term-key.ts';
import { TokenLog } from './token-log.ts';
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

export function checkTermLength(term: string): void {
  if (term.length * 3 > LONGEST_TERM_BYTES && Buffer.byteLength(term) > LONGEST_TERM_BYTES) {
    throw badRequest(
      `a term may have at most ${LONGEST_TERM_BYTES} bytes. Use a tokenized field type, or make the field stored only.`,
    );
  }
}

/** One field's tokens since the last flush. */
export class FieldInverter {
  readonly #termIds = new WordTable();
  /** By term id; all zero between flushes. */
  readonly #counts = new IntList();
  /** A word's term id; or, inverted, its place in `#termLists` when it has several terms or none. */
  #words?: { analysis: WordAnalysis; table: WordTable };
  readonly #termLists: number[][] = [[]];

  #flushedVocabularyBytes = 0;

  #log: TokenLog;
  /** For each document in the log. */
  #docLengths = new IntList();
  #position = -1;

  constructor(readonly options: InverterOptions) {
    this.#log = new TokenLog(options.hasPositions);
  }

  /** What has been added since the last flush. */
  get heldBytes(): number {
    return this.#log.heldBytes + this.#docLengths.length * 4 + this.vocabularyBytes - this.#flushedVocabularyBytes;
  }

  /** What outlasts a flush. */
  get vocabularyBytes(): number {
    return this.#counts.length * 4 + this.#termIds.heldBytes + (this.#words?.table.heldBytes ?? 0);
  }

  /** Whether keeping it for the next segment spares analysis. */
  get remembersWords(): boolean {
    return this.#words !== undefined;
  }

  /** Comes before the tokens of each value. Documents must come in order. */
  startValue(doc: number): void {
    const { docs } = this.#log;
    if (docs.length > 0 && docs.values[docs.length - 1] === doc) this.#position += this.options.positionGap;
    else {
      this.#log.startDocument(doc);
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
    const log = this.#log;
    let added = 0;
    for (let i = 0; i < count; i++) {
      const id = table.get(text, spans[2 * i], spans[2 * i + 1]);
      if (id >= 0) {
        log.add(id, hasPositions ? ++this.#position : 1);
        added++;
      } else if (id === ~0) this.#position++;
      else this.#termLists[~id].forEach((term, place) => this.#add(term, place === 0 ? 1 : 0, 1));
    }
    this.#docLengths.values[this.#docLengths.length - 1] += added;
  }

  #add(term: number, positionIncrement: number, frequency: number): void {
    this.#position = Math.max(this.#position + positionIncrement, 0);
    this.#log.add(term, this.options.hasPositions ? this.#position : frequency);
    const isOverlap = positionIncrement === 0 && this.options.discountsOverlaps;
    if (!isOverlap) this.#docLengths.values[this.#docLengths.length - 1] += frequency;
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
    checkTermLength(term);
    return this.#termIds.get(term, 0, term.length);
  }

  /** Writes the field and empties the log. */
  flush(name: string, segment: SegmentWriter): void {
    const norms = this.options.hasNorms ? new Uint8Array(segment.maxDoc) : undefined;
    const log = this.#log;
    let docCount = 0;
    for (let i = 0; i < log.docs.length; i++) {
      if (log.hasTokens(i)) docCount++;
      if (!norms) continue;
      // Without frequencies, Lucene counts each term of a document once.
      const length = this.options.hasFrequencies ? this.#docLengths.values[i] : log.distinctTerms(i);
      // A text without terms gets a norm too, since that is how `field:*` finds it.
      norms[log.docs.values[i]] = encodeLength(Math.max(length, 1));
    }
    segment.writeTerms(name, this.options, norms, (writer) => {
      const { words } = this.#termIds;
      while (this.#counts.length < words.size) this.#counts.push(0);
      const counts = this.#counts.values;
      const key = new TermKey();
      log.invert(words.sort(log.count(counts)), counts, (id, postings) => writer.add(words.read(id, key), postings));
      return docCount;
    });
    this.#log = new TokenLog(this.options.hasPositions);
    this.#docLengths = new IntList();
    this.#flushedVocabularyBytes = this.vocabularyBytes;
  }
}

import type { IntList } from '../../index/int-list.ts';
import { WordTable } from '../../index/word-table.ts';
import { BREAK } from '../corpus.ts';
import type { Language } from '../languages.ts';
import { joinsWords, readWord, visitWords, type WordKind } from '../words.ts';

/** Numbers each word as it is written, and each term, which is what the inflections of a word share. */
export class Lexicon {
  /** By word. */
  readonly writings: string[] = [];
  readonly termOf: number[] = [];
  /** By term. */
  readonly stems: string[] = [];
  readonly kinds: WordKind[] = [];
  readonly #terms = new Map<string, number>();
  readonly #words = new WordTable((written) => this.#addWord(written));

  constructor(readonly language: Language) {}

  term(stem: string): number {
    let term = this.#terms.get(stem);
    if (term === undefined) this.#terms.set(stem, (term = this.stems.push(stem) - 1));
    return term;
  }

  /** Appends a text's words, with `BREAK` for punctuation and for the end. `spans` gets two offsets for each. */
  read(text: string, words: IntList, spans?: number[]): void {
    let previousEnd = 0;
    const add = (word: number, start: number, end: number): void => {
      words.push(word);
      spans?.push(start, end);
    };
    visitWords(text, (start, end) => {
      if (previousEnd > 0 && !joinsWords(text, previousEnd, start)) add(BREAK, start, start);
      add(this.#words.get(text, start, end), start, end);
      previousEnd = end;
    });
    add(BREAK, text.length, text.length);
  }

  #addWord(slice: string): number {
    // A word sliced from a document would keep the whole document alive.
    const written = Buffer.from(slice).toString();
    const { kind, stem } = readWord(written, this.language);
    const term = this.term(stem);
    this.kinds[term] ??= kind;
    this.termOf.push(term);
    return this.writings.push(written) - 1;
  }
}

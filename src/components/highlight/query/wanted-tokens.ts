// Finds the few tokens of a text that a query has a use for, without making the others.
import type { WordPath } from '../../../analysis/analyzer.ts';
import { lazy } from '../../../base/package.ts';
import { WordTable } from '../../../index/word-table.ts';
import type { SchemaField } from '../../../schema/model.ts';
import { type FieldToken, type ValueStart, valueTokens } from '../../../search/field-tokens.ts';
import type { TermTest } from './targets.ts';

const MOST_WORDS = 1 << 15;
const sharedSpans = lazy(() => new Int32Array(1 << 17));

/** The analysis of the words that were met lately. */
class Vocabulary {
  /** By word. Most words have one term, which is kept bare. */
  readonly #terms: (string | readonly string[])[] = [];
  /** By word: the number of the last test that refused it. */
  readonly #refusals: number[] = [];
  readonly #words: WordTable;
  #test?: TermTest;
  #testNumber = 0;

  constructor(private readonly path: WordPath) {
    this.#words = new WordTable((word) => {
      const terms = path.termsOf(word);
      this.#refusals.push(0);
      return this.#terms.push(terms.length === 1 ? terms[0] : terms) - 1;
    });
  }

  get isFull(): boolean {
    return this.#words.size > MOST_WORDS;
  }

  /** Adds the wanted tokens of one value to `found`, and moves `at` past it. */
  collect(value: string, at: ValueStart, isWanted: TermTest, found: FieldToken[]): void {
    if (isWanted !== this.#test) [this.#test, this.#testNumber] = [isWanted, this.#testNumber + 1];
    const refused = this.#testNumber;
    const room = 2 * value.length + 2;
    const spans = room <= sharedSpans().length ? sharedSpans() : new Int32Array(room);
    const count = this.path.scan(value, spans);
    const refusals = this.#refusals;
    for (let i = 0; i < count; i++) {
      const word = this.#words.get(value, spans[2 * i], spans[2 * i + 1]);
      if (refusals[word] === refused) continue;
      const terms = this.#terms[word];
      if (typeof terms === 'string' ? !isWanted(terms) : !terms.some(isWanted)) {
        refusals[word] = refused;
        continue;
      }
      for (const text of typeof terms === 'string' ? [terms] : terms.filter(isWanted)) {
        found.push({
          text,
          start: at.offset + spans[2 * i],
          end: at.offset + spans[2 * i + 1],
          position: at.position + i,
        });
      }
    }
    at.position += count;
    at.offset += value.length + 1;
  }
}

const vocabularies = new WeakMap<WordPath, Vocabulary>();

function vocabularyOf(path: WordPath): Vocabulary {
  let vocabulary = vocabularies.get(path);
  if (!vocabulary || vocabulary.isFull) vocabularies.set(path, (vocabulary = new Vocabulary(path)));
  return vocabulary;
}

/** Those of `fieldTokens` that pass the test. Refusals are remembered for as long as the test is the same function. */
export function wantedTokens(field: SchemaField, values: readonly string[], isWanted: TermTest): FieldToken[] {
  const analyzer = field.type.indexAnalyzer;
  const { wordPath } = analyzer;
  const at = { position: 0, offset: 0 };
  const found: FieldToken[] = [];
  for (const value of values) {
    // Spans are offsets only where no char filter has changed the text.
    if (wordPath?.prepare(value) === value) vocabularyOf(wordPath).collect(value, at, isWanted, found);
    else for (const token of valueTokens(analyzer, value, at)) if (isWanted(token.text)) found.push(token);
    at.position += field.termOptions.positionGap;
  }
  return found;
}

import { IntList } from '../../index/int-list.ts';
import { LabelMatcher } from './label-matcher.ts';
import type { Lexicon } from './lexicon.ts';
import { buildRows, rowCount, rowOf, type Rows } from './rows.ts';
import type { LearnedExtractor } from './model.ts';

interface FeatureField {
  /** The name of the field whose text it describes. */
  readonly source: string;
  readonly extractor: LearnedExtractor;
  readonly matcher: LabelMatcher;
}

interface Occurrence {
  readonly label: number;
  readonly start: number;
  readonly end: number;
}

/** A collection's labels, and the means to find them in text. */
export class Vocabulary {
  readonly labels: string[] = [];
  readonly fields = new Map<string, FeatureField>();
  readonly #ids = new Map<string, number>();
  readonly #matchers: LabelMatcher[] = [];

  constructor(
    readonly lexicon: Lexicon,
    extractors: readonly LearnedExtractor[],
  ) {
    for (const extractor of extractors) {
      for (const { label } of extractor.features)
        if (!this.#ids.has(label)) this.#ids.set(label, this.labels.push(label) - 1);
      const matcher = new LabelMatcher(lexicon, extractor.features, (label) => this.#ids.get(label) ?? 0);
      this.#matchers.push(matcher);
      for (const source of extractor.targetFields)
        this.fields.set(`${source}$${extractor.key}`, { source, extractor, matcher });
    }
  }

  /** The number of a label, which may be written in another case or inflection. */
  idOf(label: string): number | undefined {
    return (
      this.#ids.get(label) ?? this.find(label).find(({ start, end }) => end - start === label.trim().length)?.label
    );
  }

  find(text: string): Occurrence[] {
    const words = new IntList();
    const spans: number[] = [];
    const found: Occurrence[] = [];
    this.lexicon.read(text, words, spans);
    for (const matcher of this.#matchers)
      matcher.match(words.view(), (label, from, to) =>
        found.push({ label, start: spans[2 * from], end: spans[2 * to - 1] }),
      );
    return found;
  }

  /** The labels of every feature field, from the words of its source. */
  extract(wordsOf: (source: string) => Rows): Map<string, Rows> {
    return new Map(
      [...this.fields].map(([name, { source, extractor, matcher }]) => {
        const words = wordsOf(source);
        const labels = buildRows(rowCount(words), (row, into) => {
          for (const label of matcher.labelsIn(rowOf(words, row), extractor)) into.push(label);
        });
        return [name, labels];
      }),
    );
  }
}

import { IntList } from '../../index/int-list.ts';
import { BREAK } from '../corpus.ts';
import type { Lexicon } from './lexicon.ts';
import { countsOf } from './rows.ts';
import { ABSENT, ROOT, TermTrie } from './term-trie.ts';

/** A label, and the runs of stems that stand for it. */
export interface Feature {
  readonly label: string;
  readonly variants: readonly (readonly string[])[];
}

/** Which of the labels found in one field of a document are kept. */
export interface OccurrenceLimits {
  readonly minPhraseTf?: number;
  /** A label that occurs this often is dropped. */
  readonly maxPhraseTf?: number;
  /** 0 for no limit. */
  readonly maxPhrasesPerField: number;
  readonly omitTruncatedLabels?: boolean;
}

export function stemsOf(text: string, lexicon: Lexicon): string[] {
  const words = new IntList();
  lexicon.read(text, words);
  return [...words.view()].flatMap((word) => (word === BREAK ? [] : lexicon.stems[lexicon.termOf[word]]));
}

/** Finds every occurrence of known features among a text's words, overlapping ones included. */
export class LabelMatcher {
  readonly #trie = new TermTrie();
  readonly #labelsAt: (number[] | undefined)[] = [undefined];

  constructor(
    private readonly lexicon: Lexicon,
    features: readonly Feature[],
    idOf: (label: string) => number,
  ) {
    for (const { label, variants } of features) {
      for (const stems of variants) {
        const node = stems.reduce((parent, stem) => this.#trie.add(parent, lexicon.term(stem)), ROOT);
        const labels = (this.#labelsAt[node] ??= []);
        if (!labels.includes(idOf(label))) labels.push(idOf(label));
      }
    }
  }

  /** `found` gets the places of the first word and of the one after the last. */
  match(words: Int32Array, found: (label: number, from: number, to: number) => void): void {
    const { termOf } = this.lexicon;
    for (let from = 0; from < words.length; from++) {
      for (let to = from, node = ROOT; to < words.length && words[to] !== BREAK;) {
        node = this.#trie.child(node, termOf[words[to++]]);
        if (node === ABSENT) break;
        const labels = this.#labelsAt[node];
        if (labels) for (const label of labels) found(label, from, to);
      }
    }
  }

  /** The labels of one field, in the order of the text. */
  labelsIn(words: Int32Array, limits: OccurrenceLimits): number[] {
    const { minPhraseTf = 1, maxPhraseTf = Infinity, maxPhrasesPerField, omitTruncatedLabels } = limits;
    const labels: number[] = [];
    this.match(words, (label) => labels.push(label));
    if (minPhraseTf <= 1 && maxPhraseTf === Infinity && !maxPhrasesPerField && !omitTruncatedLabels) return labels;
    const counts = countsOf(labels);
    const truncated = omitTruncatedLabels ? this.#truncated(words, counts) : undefined;
    const ranked = [...counts]
      .filter(([label, count]) => count >= minPhraseTf && count < maxPhraseTf && !truncated?.has(label))
      .sort((a, b) => b[1] - a[1]);
    const kept = new Map(ranked.slice(0, maxPhrasesPerField || undefined));
    return labels.filter((label) => kept.has(label));
  }

  /** The labels that occur inside a longer one which is just as frequent. */
  #truncated(words: Int32Array, counts: ReadonlyMap<number, number>): Set<number> {
    const truncated = new Set<number>();
    this.match(words, (outer, from, to) =>
      this.match(words.subarray(from, to), (inner, start, end) => {
        if (end - start < to - from && counts.get(inner) === counts.get(outer)) truncated.add(inner);
      }),
    );
    return truncated;
  }
}

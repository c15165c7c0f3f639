// Finds the words and phrases that many documents share. A phrase is counted only if its shorter parts are frequent.
import { BREAK } from '../corpus.ts';
import { plainWord } from '../words.ts';
import type { Feature } from './label-matcher.ts';
import type { Lexicon } from './lexicon.ts';
import { rowCount, type Rows } from './rows.ts';
import { ROOT, TermTrie } from './term-trie.ts';

export interface PhraseOptions {
  readonly allowStopwordsInsideLabels: boolean;
  readonly maxPhraseDfRatio: number;
  readonly maxPhraseTermCount: number;
  /** 0 for no limit. */
  readonly maxPhrases: number;
  readonly maxTermLength: number;
  readonly minPhraseDf: number;
  readonly minTermDf: number;
  readonly omitLabelsWithNumbers: boolean;
  readonly skipSubphrases: boolean;
}

/** Counts the documents of each node, which must come in order. */
class DocumentCounts {
  readonly df: Int32Array;
  readonly #last: Int32Array;

  constructor(size: number) {
    [this.df, this.#last] = [new Int32Array(size), new Int32Array(size).fill(-1)];
  }

  add(node: number, document: number): void {
    if (this.#last[node] !== document) this.df[node]++;
    this.#last[node] = document;
  }
}

const MOST_INNER_STOP_WORDS = 2;

class PhraseFinder {
  readonly #trie = new TermTrie();
  /** By position: the longest frequent run of terms that starts there, and its length. */
  readonly #nodes: Int32Array;
  readonly #lengths: Uint8Array;
  /** By position: the length of the rest of an accepted phrase that covers it. */
  readonly #covered: Uint8Array;

  constructor(
    private readonly documents: Rows,
    private readonly lexicon: Lexicon,
    private readonly options: PhraseOptions,
  ) {
    const { length } = documents.values;
    [this.#nodes, this.#lengths, this.#covered] = [
      new Int32Array(length),
      new Uint8Array(length),
      new Uint8Array(length),
    ];
  }

  /** Extends the runs of `length - 1` terms that stay frequent with one more. */
  grow(length: number): void {
    const { documents, lexicon, options } = this;
    const { values: words } = documents;
    const { termOf, kinds, writings } = lexicon;
    const [nodes, lengths] = [this.#nodes, this.#lengths];
    const isUsable = termOf.map(
      (term, word) =>
        writings[word].length <= options.maxTermLength &&
        (kinds[term] !== 'stop' || options.allowStopwordsInsideLabels) &&
        !(options.omitLabelsWithNumbers && /\d/.test(writings[word])),
    );
    for (let at = 0; at < words.length; at++) {
      if (lengths[at] !== length - 1) continue;
      if (length === 1 ? words[at] === BREAK || !isUsable[words[at]] : lengths[at + 1] !== length - 1) continue;
      nodes[at] = this.#trie.add(nodes[at], termOf[words[at + length - 1]]);
      lengths[at] = length;
    }
    const counts = new DocumentCounts(this.#trie.size);
    this.#visit(length, (at, document) => counts.add(nodes[at], document));
    const least = length === 1 ? Math.min(options.minTermDf, options.minPhraseDf) : options.minPhraseDf;
    this.#visit(length, (at) => counts.df[nodes[at]] < least && this.#shorten(at));
  }

  /** The accepted phrases of this length, each with a position of its usual writing. Longer ones must come first. */
  harvest(length: number): { at: number; df: number }[] {
    const { options } = this;
    const [nodes, covered, size] = [this.#nodes, this.#covered, this.#trie.size];
    const { values: words } = this.documents;
    const counts = new DocumentCounts(size);
    const [usual, votes] = [new Int32Array(size), new Int32Array(size)];
    this.#visit(length, (at, document) => {
      if (length > 1 && options.skipSubphrases && covered[at] >= length) return;
      const node = nodes[at];
      counts.add(node, document);
      // Boyer and Moore's majority vote.
      if (votes[node] === 0) usual[node] = at;
      let same = 0;
      while (same < length && words[at + same] === words[usual[node] + same]) same++;
      votes[node] += same === length ? 1 : -1;
    });
    const least = Math.max(1, length === 1 ? options.minTermDf : options.minPhraseDf);
    const most = options.maxPhraseDfRatio * rowCount(this.documents);
    const isAccepted = counts.df.map((df, node) =>
      Number(df >= least && df <= most && this.#isLabel(usual[node], length)),
    );
    this.#visit(length, (at) => {
      if (isAccepted[nodes[at]])
        for (let i = 0; i < length; i++) covered[at + i] = Math.max(covered[at + i], length - i);
      this.#shorten(at);
    });
    const found = [];
    for (let node = ROOT + 1; node < size; node++)
      if (isAccepted[node]) found.push({ at: usual[node], df: counts.df[node] });
    return found;
  }

  #isLabel(at: number, length: number): boolean {
    const { kinds, termOf } = this.lexicon;
    const own = Array.from(this.documents.values.subarray(at, at + length), (word) => kinds[termOf[word]]);
    if (own[0] === 'stop' || own[0] === 'number' || own.at(-1) === 'stop') return false;
    if (length > 1 && !own.includes('content')) return false;
    return own.filter((kind) => kind !== 'stop').length <= this.options.maxPhraseTermCount;
  }

  #shorten(at: number): void {
    this.#nodes[at] = this.#trie.parents.values[this.#nodes[at]];
    this.#lengths[at]--;
  }

  #visit(length: number, visit: (at: number, document: number) => unknown): void {
    const { starts } = this.documents;
    for (let document = 0; document + 1 < starts.length; document++)
      for (let at = starts[document]; at < starts[document + 1]; at++)
        if (this.#lengths[at] === length) visit(at, document);
  }
}

/** The most widespread first. `documents` are rows of the lexicon's words. */
export function frequentPhrases(documents: Rows, lexicon: Lexicon, options: PhraseOptions): Feature[] {
  const finder = new PhraseFinder(documents, lexicon, options);
  const longest = options.maxPhraseTermCount + (options.allowStopwordsInsideLabels ? MOST_INNER_STOP_WORDS : 0);
  for (let length = 1; length <= longest; length++) finder.grow(length);
  const phrases: { words: number[]; df: number }[] = [];
  for (let length = longest; length >= 1; length--)
    for (const { at, df } of finder.harvest(length))
      phrases.push({ words: [...documents.values.subarray(at, at + length)], df });

  // "Web page" and "webpage" are one feature.
  const features = new Map<string, { label: string; variants: string[][] }>();
  for (const { words } of phrases.sort((a, b) => b.df - a.df)) {
    const written = words.map((word) => lexicon.writings[word]);
    const stems = words.map((word) => lexicon.stems[lexicon.termOf[word]]);
    const key = words.length === 1 ? stems[0] : lexicon.language.stem(plainWord(written.join('')));
    const label = lexicon.language.withoutElision(written.join(' ')).replace(/['’]s$/i, '');
    const feature = features.get(key) ?? { label, variants: [] };
    feature.variants.push(stems);
    features.set(key, feature);
  }
  return [...features.values()].slice(0, options.maxPhrases || undefined);
}

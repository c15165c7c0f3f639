import { lowerCase } from '../letter-case.ts';
import type { Token } from '../token.ts';

export type Phrase = readonly string[];

interface Entry {
  readonly replacements: Phrase[];
  keepsOriginal: boolean;
  longer?: Map<string, Entry>;
}

export interface SynonymMatch {
  readonly replacements: readonly Phrase[];
  readonly keepsOriginal: boolean;
  /** The tokens that matched. */
  readonly originals: readonly Token[];
  /** The last token that was looked at. Solr's analysis answers count the synonyms as made from it. */
  readonly lastRead: Token;
}

const isSamePhrase = (a: Phrase, b: Phrase): boolean => a.length === b.length && a.every((word, i) => word === b[i]);

/** A trie of phrases, word by word. */
export class SynonymMap {
  readonly #root: Entry = { replacements: [], keepsOriginal: false };

  constructor(private readonly ignoreCase: boolean) {}

  get isEmpty(): boolean {
    return this.#root.longer === undefined;
  }

  add(phrase: Phrase, replacement: Phrase, keepsOriginal: boolean): void {
    let entry = this.#root;
    for (const word of phrase) {
      const next = entry.longer?.get(word) ?? { replacements: [], keepsOriginal: false };
      (entry.longer ??= new Map()).set(word, next);
      entry = next;
    }
    entry.keepsOriginal ||= keepsOriginal;
    if (!entry.replacements.some((known) => isSamePhrase(known, replacement))) entry.replacements.push(replacement);
  }

  /** The longest phrase that starts at `tokens[from]`. */
  match(tokens: readonly Token[], from: number): SynonymMatch | undefined {
    let found: Entry | undefined;
    let end = from;
    let at = from;
    for (let entry: Entry | undefined = this.#root; entry?.longer && at < tokens.length;) {
      const { text } = tokens[at++];
      entry = entry.longer.get(this.ignoreCase ? lowerCase(text) : text);
      if (entry?.replacements.length) [found, end] = [entry, at];
    }
    return (
      found && {
        replacements: found.replacements,
        keepsOriginal: found.keepsOriginal,
        originals: tokens.slice(from, end),
        lastRead: tokens[at - 1],
      }
    );
  }
}

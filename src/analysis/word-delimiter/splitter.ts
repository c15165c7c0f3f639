// Finds the parts of a word: between punctuation, at changes of case, and between letters and digits.
import { badRequest } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import { unescapeRule } from '../word-lists.ts';

const LOWER = 1;
const UPPER = 2;
export const ALPHA = LOWER | UPPER;
export const DIGIT = 4;
const DELIMITER = 8;
const KINDS: ReadonlyMap<string, number> = new Map(
  Object.entries({ LOWER, UPPER, ALPHA, DIGIT, ALPHANUM: ALPHA | DIGIT, SUBWORD_DELIM: DELIMITER }),
);

export interface Part {
  readonly start: number;
  readonly end: number;
  /** ALPHA, DIGIT or both. */
  readonly kind: number;
}

export interface SplitRules {
  readonly atCaseChange: boolean;
  readonly atNumerics: boolean;
  readonly dropsPossessive: boolean;
  /** Lines such as `$ => DIGIT`. */
  readonly typeLines: readonly string[];
}

const sharedKinds = lazy(() => new Uint8Array(0x10000));

/** Only Lucene's ready-made table, which types of one's own replace, takes ² and ½ for delimiters. */
function defaultKind(unit: number, hasOwnTypes: boolean): number {
  const character = String.fromCharCode(unit);
  if (/\p{Lu}/u.test(character)) return UPPER;
  if (/[\p{Ll}ªº]/u.test(character)) return LOWER;
  if (/[\p{L}\p{M}]/u.test(character)) return ALPHA;
  if (unit > 0xff || hasOwnTypes ? /\p{N}/u.test(character) : /\d/.test(character)) return DIGIT;
  return character.isWellFormed() ? DELIMITER : ALPHA | DIGIT;
}

export class Splitter {
  readonly #kinds: Uint8Array;

  constructor(private readonly rules: SplitRules) {
    this.#kinds = rules.typeLines.length > 0 ? new Uint8Array(0x10000) : sharedKinds();
    for (const line of rules.typeLines) {
      const [, written = '', name] = /^(.*?)\s*=>\s*(\w+)$/.exec(line) ?? [];
      const character = unescapeRule(written);
      const kind = KINDS.get(name);
      if (character.length !== 1 || !kind)
        throw badRequest(
          `Invalid type rule [${line}]: write one character, => and one of ${[...KINDS.keys()].join(', ')}.`,
        );
      this.#kinds[character.charCodeAt(0)] = kind;
    }
  }

  split(word: string): Part[] {
    const parts: Part[] = [];
    for (let start = 0; start < word.length;) {
      const first = this.#kindAt(word, start);
      let end = start + 1;
      if (first !== DELIMITER) {
        for (let last = first; end < word.length; end++) {
          const kind = this.#kindAt(word, end);
          if (kind !== last && this.#isBreak(last, kind)) break;
          last = kind;
        }
        parts.push({ start, end, kind: first === LOWER || first === UPPER ? ALPHA : first });
        if (this.#isPossessiveAt(word, end)) end += 2;
      }
      start = end;
    }
    return parts;
  }

  #kindAt(word: string, at: number): number {
    const unit = word.charCodeAt(at);
    return (this.#kinds[unit] ||= defaultKind(unit, this.rules.typeLines.length > 0));
  }

  #isBreak(last: number, kind: number): boolean {
    if (last & kind) return false;
    if (kind === DELIMITER) return true;
    return last & ALPHA && kind & ALPHA ? this.rules.atCaseChange && !(last & UPPER) : this.rules.atNumerics;
  }

  #isPossessiveAt(word: string, at: number): boolean {
    if (!this.rules.dropsPossessive || word[at] !== "'" || (word[at + 1] !== 's' && word[at + 1] !== 'S')) return false;
    return (
      (this.#kindAt(word, at - 1) & ALPHA) !== 0 && (at + 2 === word.length || this.#kindAt(word, at + 2) === DELIMITER)
    );
  }
}

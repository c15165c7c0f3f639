// Sentences as Java's BreakIterator finds them. Its rules are older than Unicode's, and snippets show the difference:
// a line break ends nothing, and a full stop ends a sentence only if what follows looks like the start of another.
import { lazy } from '../../../base/package.ts';
import type { Boundaries } from './boundaries.ts';

const [IGNORED, LOWER, LETTER, SPACE, PERIOD, TERMINATOR, COMMA] = [1, 2, 3, 4, 5, 6, 7];
const [DIGIT, QUOTE, OPENER, CLOSER, PARAGRAPH, DANDA, SYMBOL, END] = [8, 9, 10, 11, 12, 13, 14, 15];

/** In the order of the constants above. */
const KINDS = lazy(() => [
  /[\p{Mn}\p{Me}\p{Cf}]/u,
  /\p{Ll}/u,
  /\p{L}/u,
  /[\t\r\f\n\u2028\p{Zs}]/u,
  /[.．]/,
  /[!?。！？]/,
  /,/,
  /\p{N}/u,
  /["']/,
  /[\p{Ps}\p{Pi}]/u,
  /[\p{Pe}\p{Pf}]/u,
  /\u2029/,
  /[।॥]/,
  /[^]/,
]);
const knownKinds = lazy(() => new Uint8Array(0x10000));

const classify = (point: number): number => KINDS().findIndex((kind) => kind.test(String.fromCodePoint(point))) + 1;
const isLetter = (kind: number): boolean => kind === LOWER || kind === LETTER;
const mayOpen = (kind: number): boolean => kind === QUOTE || kind === OPENER || kind === SYMBOL || kind === DANDA;
const mayClose = (kind: number): boolean => kind === QUOTE || kind === CLOSER || kind === PERIOD;

export class Sentences implements Boundaries {
  readonly #kinds = knownKinds();
  /** Java goes on from the last boundary that it passed, and where it starts can change what it finds. */
  #known = -1;

  constructor(private readonly text: string) {}

  preceding(offset: number): number {
    let last = this.#known >= 0 && this.#known < offset ? this.#known : this.#restart(offset - 1);
    for (let next = this.#next(last); next < offset; next = this.#next(last)) last = next;
    return (this.#known = last);
  }

  following(offset: number): number {
    let next = this.#known >= 0 && this.#known < offset ? this.#known : this.#restart(offset);
    while (next <= offset) next = this.#next(next);
    return (this.#known = next);
  }

  #kindAt(at: number): number {
    if (at >= this.text.length) return END;
    const unit = this.text.charCodeAt(at);
    return this.#kinds[unit] || this.#learnKind(unit, at);
  }

  #learnKind(unit: number, at: number): number {
    if (unit < 0xd800 || unit > 0xdfff) return (this.#kinds[unit] = classify(unit));
    return unit < 0xdc00 ? classify(this.text.codePointAt(at) ?? unit) : IGNORED;
  }

  #skip(from: number, test: (kind: number) => boolean): number {
    let at = from;
    while (this.#kindAt(at) === IGNORED || test(this.#kindAt(at))) at++;
    return at;
  }

  #skipSpaces(from: number): number {
    return this.#skip(from, (kind) => kind === SPACE);
  }

  /** The end of the sentence that starts at `start`. */
  #next(start: number): number {
    for (let at = start; ;) {
      const kind = this.#kindAt(at);
      if (kind === END) return at;
      if (kind === PARAGRAPH) return this.#skip(at + 1, () => false);
      if (kind === DANDA) return this.#skipSpaces(at + 1);
      if (kind === TERMINATOR) {
        const end = this.#skipSpaces(this.#skip(at, (next) => next === TERMINATOR || mayClose(next)));
        return this.#kindAt(end) === PARAGRAPH ? this.#skip(end + 1, () => false) : end;
      }
      if (kind !== PERIOD) {
        at++;
        continue;
      }
      const outcome = this.#afterPeriod(at, start);
      if (outcome >= 0) return outcome;
      at = ~outcome;
    }
  }

  /** Where the period at `period` ends the sentence, or else the complement of the place from which to read on. */
  #afterPeriod(period: number, start: number): number {
    // When the rules lead nowhere, Java cuts in front of the period.
    const fallback = Math.max(period, start + 1);
    for (let at = period; ;) {
      let quoted = false;
      let spaces = 0;
      let kind = this.#kindAt(at);
      for (; kind === IGNORED || mayClose(kind); kind = this.#kindAt(++at))
        if (kind !== IGNORED) quoted = kind === QUOTE;
      for (; kind === IGNORED || kind === SPACE; kind = this.#kindAt(++at)) if (kind === SPACE) spaces++;
      const cut = at;
      const isEager = spaces > 1 || (spaces === 0 && quoted);
      if (kind === END || (kind === LETTER && spaces > 0) || (isLetter(kind) && isEager)) return cut;
      if (mayOpen(kind)) {
        const second = this.#skip(at + 1, () => false);
        const secondKind = this.#kindAt(second);
        if (isEager && !isLetter(secondKind) && !mayOpen(secondKind)) return fallback;
        at = this.#skip(at, mayOpen);
        kind = this.#kindAt(at);
        if (isLetter(kind)) return cut;
        if (kind === END) return fallback;
      }
      if (kind !== PERIOD) return ~at;
    }
  }

  /** Reads backwards from `from` to a place from which sentences can be read forwards. */
  #restart(from: number): number {
    // What could start a sentence is met first, and then the openers, spaces and closers in front of it.
    let starter = 0;
    let part = OPENER;
    let last = END;
    for (let at = from; at > 0; at--) {
      const kind = this.#kindAt(at);
      if (kind === IGNORED) continue;
      if (starter === 0 && last !== END && kind === PARAGRAPH) return at + 1;
      if (starter === 0 && kind === TERMINATOR && (isLetter(last) || last === COMMA || last === OPENER)) return at + 1;
      if (starter !== 0 && (kind === TERMINATOR || (kind === PERIOD && starter === SYMBOL))) return at > 1 ? at : 0;
      last = kind;
      if (kind === LOWER || kind === DIGIT || kind === SYMBOL || kind === DANDA) {
        starter = kind === LOWER || kind === DIGIT ? LOWER : SYMBOL;
        part = OPENER;
      } else if (kind === SPACE && part !== CLOSER) part = SPACE;
      else if (kind === CLOSER || (kind === QUOTE && part !== OPENER)) part = CLOSER;
      else if (part !== OPENER || (kind !== QUOTE && kind !== OPENER)) starter = 0;
    }
    return 0;
  }
}

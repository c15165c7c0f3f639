import { badRequest } from '../../../base/errors.ts';

export interface UserWord {
  readonly segments: readonly string[];
  readonly readings: readonly string[];
  readonly partOfSpeech: string;
}

/** Lines of `surface,segments,readings,part of speech`, in which spaces separate the segments and their readings. */
export class UserDictionary {
  readonly #words = new Map<string, UserWord>();
  #longest = 0;

  constructor(csv: string) {
    for (const [index, text] of csv.split('\n').entries()) {
      const line = text.replace(/^#.*/, '').trim();
      if (line === '') continue;
      const cells = line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((cell) =>
        cell
          .replace(/^"(.*)"$/, '$1')
          .replaceAll('""', '"')
          .trim(),
      );
      const [spaced = '', segmentation = '', reading = '', partOfSpeech] = cells;
      const surface = spaced.replace(/\s/g, '');
      const segments = segmentation.split(/\s+/);
      const readings = reading.split(/\s+/);
      if (
        partOfSpeech === undefined ||
        !surface ||
        segments.join('') !== surface ||
        segments.length !== readings.length
      ) {
        throw badRequest(
          `Line ${index + 1} of the user dictionary must have a word, its segments, a reading for each and a part of speech, but is "${line}".`,
        );
      }
      this.#words.set(surface, { segments, readings, partOfSpeech });
      this.#longest = Math.max(this.#longest, surface.length);
    }
  }

  forEachWord(text: string, start: number, visit: (end: number, word: UserWord) => void): void {
    for (let end = start + 1; end <= Math.min(text.length, start + this.#longest); end++) {
      const word = this.#words.get(text.slice(start, end));
      if (word) visit(end, word);
    }
  }
}

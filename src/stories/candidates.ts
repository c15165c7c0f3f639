import type { Profile } from './profile.ts';
import { heaviest } from './sparse.ts';
import { hashTerm, type View } from './terms.ts';

const KEYED_VIEWS: readonly View[] = ['words', 'names', 'sounds'];
const KEYS_PER_VIEW = 40;
/** A key remembers only the stories that used it last, which bounds the work of a search. */
const STORIES_PER_KEY = 32;
const BANDS = 12;
const BITS_PER_BAND = 6;

/** Random-hyperplane hashes: vectors at a small angle are likely to share some of them. */
function denseKeys(vector: Float32Array): number[] {
  return Array.from({ length: BANDS }, (_, band) => {
    const sides = new Float64Array(BITS_PER_BAND);
    for (let i = 0; i < vector.length; i++) {
      const signs = hashTerm(i * BANDS + band, 'plane');
      for (let bit = 0; bit < BITS_PER_BAND; bit++) sides[bit] += (signs >> bit) & 1 ? vector[i] : -vector[i];
    }
    return hashTerm(band, sides.map(Math.sign).join());
  });
}

/** The terms under which a profile is filed and sought. Profiles never change, so they are worked out once. */
const knownKeys = new WeakMap<Profile, Int32Array>();

function keysOf(profile: Profile): Int32Array {
  let keys = knownKeys.get(profile);
  if (!keys) {
    const found = profile.dense ? denseKeys(profile.dense) : [];
    for (const view of KEYED_VIEWS)
      for (const term of heaviest(profile.views[view], KEYS_PER_VIEW).terms) found.push(term);
    knownKeys.set(profile, (keys = Int32Array.from(found)));
  }
  return keys;
}

/** An inverted index from the heaviest terms of stories to their ids. */
export class CandidateIndex {
  readonly #postings = new Map<number, number[]>();

  add(id: number, profile: Profile): void {
    for (const key of keysOf(profile)) {
      const ids = this.#postings.get(key);
      if (!ids) this.#postings.set(key, [id]);
      else if (ids.push(id) > STORIES_PER_KEY) ids.shift();
    }
  }

  remove(id: number, profile: Profile): void {
    for (const key of keysOf(profile)) {
      const ids = this.#postings.get(key);
      const place = ids?.indexOf(id) ?? -1;
      if (!ids || place < 0) continue;
      if (ids.length === 1) this.#postings.delete(key);
      else ids.splice(place, 1);
    }
  }

  /** The stories that share the most keys with `profile`, rare keys counting for more. */
  search(profile: Profile, limit: number): number[] {
    const votes = new Map<number, number>();
    for (const key of keysOf(profile)) {
      const ids = this.#postings.get(key);
      if (!ids) continue;
      const vote = Math.log1p(STORIES_PER_KEY / ids.length);
      for (const id of ids) votes.set(id, (votes.get(id) ?? 0) + vote);
    }
    const best: { id: number; total: number }[] = [];
    votes.forEach((total, id) => {
      let place = best.length;
      while (place > 0 && best[place - 1].total < total) place--;
      if (place < limit) best.splice(place, 0, { id, total });
      if (best.length > limit) best.pop();
    });
    return best.map(({ id }) => id);
  }
}

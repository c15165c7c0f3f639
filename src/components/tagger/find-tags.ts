// Finds the runs of a text's words that are whole terms of a field, as `ConcatenateGraphFilter` indexes names.
import type { Token } from '../../analysis/token.ts';
import type { DocSet } from '../../search/doc-set.ts';
import type { Searcher } from '../../search/searcher.ts';

const SEPARATOR = '\x1f';

export interface Tag {
  readonly start: number;
  readonly end: number;
  readonly docs: readonly number[];
}

interface Name {
  readonly docs: readonly number[];
  /** Whether a longer name begins with these words. */
  readonly continues: boolean;
}

/** Looks each run of words up once. */
function nameFinder(searcher: Searcher, field: string, allowed: DocSet): (term: string) => Name {
  const parts = searcher.leaves.flatMap((leaf) => {
    const terms = leaf.segment.terms(field);
    return terms ? [{ leaf, cursor: terms.cursor(), postings: terms.postings() }] : [];
  });
  const known = new Map<string, Name>();
  return (term) => {
    const earlier = known.get(term);
    if (earlier) return earlier;
    searcher.deadline.check();
    const docs: number[] = [];
    let continues = false;
    for (const { leaf, cursor, postings } of parts) {
      if (cursor.seekExact(term)) {
        for (postings.reset(cursor); postings.nextBlock();) {
          for (const doc of postings.docs.subarray(0, postings.count)) {
            if (allowed.has(leaf, doc)) docs.push(leaf.base + doc);
          }
        }
      }
      continues ||= cursor.seekCeiling(term + SEPARATOR) && cursor.startsWith(term + SEPARATOR);
    }
    known.set(term, { docs, continues });
    return { docs, continues };
  };
}

/** Every tag, by start and then by end. Unless it `spansHoles`, a removed word ends all names. */
export function findTags(
  searcher: Searcher,
  field: string,
  tokens: readonly Token[],
  allowed: DocSet,
  spansHoles: boolean,
): Tag[] {
  const find = nameFinder(searcher, field, allowed);
  const tags: Tag[] = [];
  for (const [first, { start, text }] of tokens.entries()) {
    for (let last = first, term = text; ; term += SEPARATOR + tokens[last].text) {
      const { docs, continues } = find(term);
      if (docs.length > 0) tags.push({ start, end: tokens[last].end, docs });
      if (!continues || ++last === tokens.length || (tokens[last].positionIncrement > 1 && !spansHoles)) break;
    }
  }
  return tags;
}

function withoutContained(tags: readonly Tag[]): Tag[] {
  let reached = -1;
  return tags.filter(({ start, end }, i) => {
    if (end <= reached || tags[i + 1]?.start === start) return false;
    reached = end;
    return true;
  });
}

function longestDominantRight(tags: readonly Tag[]): Tag[] {
  const isTaken = new Uint8Array(tags.reduce((length, { end }) => Math.max(length, end), 0));
  return tags
    .toSorted((a, b) => b.end - b.start - (a.end - a.start) || b.start - a.start)
    .filter(({ start, end }) => {
      if (isTaken.subarray(start, end).includes(1)) return false;
      isTaken.fill(1, start, end);
      return true;
    })
    .sort((a, b) => a.start - b.start);
}

type Reducer = (tags: readonly Tag[]) => readonly Tag[];

/** Which of several overlapping tags stay, by the value of `overlaps`. */
export const OVERLAPS: ReadonlyMap<string, Reducer> = new Map<string, Reducer>([
  ['ALL', (tags) => tags],
  ['NO_SUB', withoutContained],
  ['LONGEST_DOMINANT_RIGHT', longestDominantRight],
]);

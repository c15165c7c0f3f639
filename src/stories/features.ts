import { haveComparableVectors, type Profile } from './profile.ts';
import { lengthOf, overlap } from './sparse.ts';
import { VIEWS } from './terms.ts';

export const DAY_MS = 86_400_000;
const SIGMA_DAYS = 3;
const NINETIETH_PERCENTILE = 1.282;

/** In the order of `compare`'s values. A feature's number in SVMlight files is its place here, from 1. */
export const FEATURES: readonly string[] = [
  ...VIEWS.flatMap((view) => [view, `${view}Coverage`, `${view}AcrossLanguages`, `${view}InFullText`]),
  ...['newestTime', 'oldestTime', 'relevanceTime', 'sameDay', 'age', 'recentSimilarity'],
  ...['smallness', 'smallerSmallness', 'sizedSimilarity', 'otherLanguage'],
  ...['fullText', 'fullTextSameDay', 'fullTextAge', 'fullTextSmallness'],
  ...['dense', 'hasDense', 'learned', 'hasLearned'],
];

const closeness = (gap: number, days: number): number => Math.exp(-((gap / DAY_MS / days) ** 2) / 2);

const relevanceTime = ({ meanTime, timeScatter, size }: Profile): number =>
  meanTime + NINETIETH_PERCENTILE * Math.sqrt(timeScatter / size);

function denseCosine(part: Profile, story: Profile): number | undefined {
  const [a, b] = [part.dense, story.dense];
  if (!a || !b || !haveComparableVectors(part, story)) return undefined;
  let product = 0;
  for (let i = 0; i < a.length; i++) product += a[i] * b[i];
  return product === 0 ? 0 : product / (lengthOf(a) * lengthOf(b));
}

/** The features of an article against a story, or of the smaller of two stories against the larger. */
export function compare(part: Profile, story: Profile): number[] {
  let sharedLanguage = 0;
  for (const [lang, count] of part.languages) if (story.languages.has(lang)) sharedLanguage += count;
  const otherLanguage = 1 - sharedLanguage / part.size;
  const fullText = Math.min(part.fullTexts / part.size, story.fullTexts / story.size);

  const values: number[] = [];
  let similarity = 0;
  for (const view of VIEWS) {
    const { cosine, coverage } = overlap(part.views[view], story.views[view]);
    // Roots spread the low cosines, among which the decisions fall.
    const root = Math.sqrt(cosine);
    values.push(root, coverage, root * otherLanguage, root * fullText);
    similarity += root / VIEWS.length;
  }

  const gap = Math.max(0, part.oldest - story.newest, story.oldest - part.newest);
  const sameDay = closeness(gap, 1);
  const age = Math.log1p(gap / DAY_MS) / 4;
  const smallness = 1 / Math.sqrt(story.size);
  // A core's embeddings tell subjects apart more than events, and languages more than subjects. So they have weights of
  // their own, and count only against a story that is all in the same language.
  const cosine = denseCosine(part, story);
  const dense = part.learning === undefined ? cosine : undefined;
  const learned = part.learning !== undefined && story.languages.size === 1 && otherLanguage === 0 ? cosine : undefined;
  values.push(
    closeness(part.newest - story.newest, SIGMA_DAYS),
    closeness(part.oldest - story.oldest, SIGMA_DAYS),
    closeness(relevanceTime(part) - relevanceTime(story), SIGMA_DAYS),
    sameDay,
    age,
    similarity * closeness(gap, SIGMA_DAYS),
    smallness,
    1 / Math.sqrt(part.size),
    similarity * smallness,
    otherLanguage,
    fullText,
    fullText * sameDay,
    fullText * age,
    fullText * smallness,
    dense ?? 0,
    dense === undefined ? 0 : 1,
    learned ?? 0,
    learned === undefined ? 0 : 1,
  );
  return values;
}

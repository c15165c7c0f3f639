import type { Article } from './article.ts';
import { Frequencies } from './frequencies.ts';
import { heaviest, lengthOf, type Sparse, sum, unit } from './sparse.ts';
import { byView, languageOf, termsOf, type View } from './terms.ts';

/** What is known of a set of articles. One article and a whole story have the same form, of bounded size. */
export interface Profile {
  readonly size: number;
  /** How many of the articles have more than a few sentences. */
  readonly fullTexts: number;
  readonly views: Readonly<Record<View, Sparse>>;
  readonly dense: Float32Array | undefined;
  /** As in an article. */
  readonly learning?: string;
  readonly languages: ReadonlyMap<string, number>;
  /** Times are in milliseconds since 1970. */
  readonly oldest: number;
  readonly newest: number;
  readonly meanTime: number;
  /** The sum of the squared distances from `meanTime`. */
  readonly timeScatter: number;
}

const ARTICLE_TERMS = 200;
const STORY_TERMS = 500;
const ARCHIVED_TERMS = 50;
const FULL_TEXT_CHARACTERS = 500;

function unitDense(vector: ArrayLike<number> | undefined): Float32Array | undefined {
  const values = Float32Array.from(vector ?? []);
  const length = lengthOf(values);
  return length > 0 ? values.map((value) => value / length) : undefined;
}

/** Counts an article's terms into `frequencies` and weighs them. `cells` are the counts that it raised. */
export function readArticle(article: Article, frequencies: Frequencies): { profile: Profile; cells: Int32Array } {
  const { time } = article;
  const lang = languageOf(article);
  const terms = termsOf(article);
  const cells = Frequencies.cellsOf(lang, Object.values(terms));
  frequencies.raise(cells);
  const profile: Profile = {
    size: 1,
    fullTexts: article.body.length > FULL_TEXT_CHARACTERS ? 1 : 0,
    views: byView((view) => unit(heaviest(frequencies.weigh(lang, terms[view]), ARTICLE_TERMS))),
    dense: unitDense(article.vector),
    learning: article.learning,
    languages: new Map([[lang, 1]]),
    oldest: time,
    newest: time,
    meanTime: time,
    timeScatter: 0,
  };
  return { profile, cells };
}

export const haveComparableVectors = (a: Profile, b: Profile): boolean =>
  a.dense?.length === b.dense?.length && a.learning === b.learning;

/** Of vectors that cannot be added, the later is kept, since the articles to come will be of its kind. */
function combinedDense(a: Profile, b: Profile): Pick<Profile, 'dense' | 'learning'> {
  const { dense, learning } = !b.dense || (a.dense && a.newest > b.newest) ? a : b;
  const added = haveComparableVectors(a, b) ? b.dense : undefined;
  return { dense: added ? a.dense?.map((value, i) => value + added[i]) : dense, learning };
}

export function combine(a: Profile, b: Profile): Profile {
  const size = a.size + b.size;
  const languages = new Map(a.languages);
  for (const [lang, count] of b.languages) languages.set(lang, count + (languages.get(lang) ?? 0));
  const shift = b.meanTime - a.meanTime;
  return {
    size,
    fullTexts: a.fullTexts + b.fullTexts,
    views: byView((view) => heaviest(sum(a.views[view], b.views[view]), STORY_TERMS)),
    ...combinedDense(a, b),
    languages,
    oldest: Math.min(a.oldest, b.oldest),
    newest: Math.max(a.newest, b.newest),
    meanTime: a.meanTime + (shift * b.size) / size,
    timeScatter: a.timeScatter + b.timeScatter + (shift * shift * a.size * b.size) / size,
  };
}

/** Enough of a profile to label its story and to find others near it. */
export function abridge(profile: Profile): Profile {
  return { ...profile, views: byView((view) => heaviest(profile.views[view], ARCHIVED_TERMS)) };
}

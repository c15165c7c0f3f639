export interface Scores {
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

export interface Judged {
  readonly found: string | number;
  readonly gold: string;
  readonly lang: string;
}

export interface Evaluation {
  readonly articles: number;
  readonly pairwise: Scores;
  readonly bCubed: Scores;
}

/** With nothing to find, or nothing claimed, the ratio in question counts as perfect. */
export function scoresOf(correct: number, claimed: number, wanted: number, correctOfWanted = correct): Scores {
  const precision = claimed === 0 ? 1 : correct / claimed;
  const recall = wanted === 0 ? 1 : correctOfWanted / wanted;
  return { precision, recall, f1: precision + recall === 0 ? 0 : (2 * precision * recall) / (precision + recall) };
}

/** For each item, how many items agree with it on all of `members`, itself included. */
function groupSizes(items: readonly Judged[], members: readonly (keyof Judged)[]): number[] {
  const keys = items.map((item) => JSON.stringify(members.map((member) => item[member])));
  const sizes = new Map<string, number>();
  for (const key of keys) sizes.set(key, (sizes.get(key) ?? 0) + 1);
  return keys.map((key) => sizes.get(key) ?? 0);
}

const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export function evaluate(items: readonly Judged[]): Evaluation {
  const both = groupSizes(items, ['found', 'gold']);
  const found = groupSizes(items, ['found']);
  const gold = groupSizes(items, ['gold']);
  const articles = items.length;
  const shares = (sizes: number[]): number => total(both.map((size, i) => size / sizes[i]));
  return {
    articles,
    pairwise: scoresOf(total(both) - articles, total(found) - articles, total(gold) - articles),
    bCubed: scoresOf(shares(found), articles, articles, shares(gold)),
  };
}

/** Scores over all articles, within each language, and over the pairs whose languages differ. */
export function evaluateByLanguage(items: readonly Judged[]): {
  all: Evaluation;
  acrossLanguages: { pairwise: Scores };
  languages: Record<string, Evaluation>;
} {
  const pairs = (...members: (keyof Judged)[]): number =>
    total(groupSizes(items, members)) - total(groupSizes(items, [...members, 'lang']));
  const languages = [...new Set(items.map(({ lang }) => lang))].sort();
  return {
    all: evaluate(items),
    acrossLanguages: { pairwise: scoresOf(pairs('found', 'gold'), pairs('found'), pairs('gold')) },
    languages: Object.fromEntries(
      languages.map((lang) => [lang, evaluate(items.filter((item) => item.lang === lang))]),
    ),
  };
}

import { memoized } from '../../base/bounded-map.ts';
import { badRequest } from '../../base/errors.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { DisMaxQuery } from '../../search/queries/dismax-query.ts';

const ONE_PERCENT = Math.fround(0.01);

interface Rule {
  /** It holds for more clauses than this. */
  readonly threshold: number;
  readonly amount: number;
  readonly isPercent: boolean;
}

/** A rule that cannot be read is undefined. As in Solr, it is an error only when it is reached. */
const rulesOf = memoized((spec): (Rule | undefined)[] =>
  spec
    .split('<')
    .map((part) => part.trim())
    .join('<')
    .split(/\s+/)
    .map((rule) => {
      const parts = /^(?:([+-]?\d+)<)?([+-]?\d+)(%?)$/.exec(rule);
      if (!parts || (parts[1] === undefined && rule !== spec.trim())) return undefined;
      return { threshold: Number(parts[1] ?? -1), amount: Number(parts[2]), isPercent: parts[3] !== '' };
    }),
);

/** How many of `optional` clauses an `mm` such as `2`, `-25%` or `2<-1 5<80%` requires. */
export function requiredMatches(optional: number, spec: string): number {
  let required = optional;
  for (const rule of rulesOf(spec)) {
    if (!rule)
      throw badRequest(`Invalid mm "${spec}". Write a number, a percentage, or conditions such as "2<-1 5<80%".`);
    if (optional <= rule.threshold) break;
    // Solr works the percentage out in floats, and that decides how it rounds.
    const count = rule.isPercent ? Math.fround(optional * rule.amount * ONE_PERCENT) : rule.amount;
    required = (count < 0 ? optional : 0) + Math.trunc(count);
  }
  return Math.max(0, Math.min(optional, required));
}

/** With `autoRelax`, words that some field dropped as stop words are not counted. */
export function withMinShouldMatch({ clauses }: BooleanQuery, spec: string, autoRelax: boolean = false): BooleanQuery {
  const optional = clauses.filter(({ occur }) => occur === 'should');
  const widths = autoRelax
    ? optional.flatMap(({ query }) => (query instanceof DisMaxQuery ? [query.queries.length] : []))
    : [];
  const widest = Math.max(...widths);
  const narrower = widths.filter((width) => width < widest).length;
  return new BooleanQuery(clauses, requiredMatches(optional.length - narrower, spec));
}

// Streams that come from the statistics of terms.
import { textOf } from '../../base/value-text.ts';
import { Float, Long, numberOf, type Value } from '../../base/values.ts';
import { toJson } from '../../formats/json/writer.ts';
import type { StreamFunction } from '../operands.ts';
import { dig, tupleOf, tuplesAt } from '../tuples.ts';
import { computed } from './literals.ts';
import { searchDocuments } from './search.ts';

const LIKENESS_OPTIONS = ['qf', 'mintf', 'mindf', 'maxdf', 'minwl', 'maxwl', 'maxqt', 'maxntp', 'boost'];

/** The `k` documents whose text is most like that of the document `id`. */
export const knnSearch: StreamFunction = (operands) => {
  const { params, scope } = operands;
  const core = operands.core();
  operands.required('qf');
  const options = LIKENESS_OPTIONS.filter((name) => params.has(name)).map((name) => `${name}=$${name}`);
  const search = operands.searchParams('k', 'sort').with({
    q: `{!mlt ${options.join(' ')}}${operands.required('id')}`,
    rows: String(operands.positive('k', params.int('rows', 10))),
  });
  return computed(() => searchDocuments(scope.host, core, search));
};

const countOf = (bucket: Value): number => numberOf(dig(bucket, 'count')) ?? 0;

/** The terms that are common among the matches and rare in the core. */
export const significantTerms: StreamFunction = (operands) => {
  const { params, scope } = operands;
  const core = operands.core();
  const terms = { type: 'terms', field: operands.required('field'), limit: -1, sort: 'index', method: 'enum' };
  const [limit, shortest] = [operands.positive('limit', 20), params.int('minTermLength', 4)];
  const bounds = [params.float('minDocFreq', 5), params.float('maxDocFreq', 0.3)];
  const facets = { terms, all: { type: 'query', q: '*:*', domain: { query: '*:*' }, facet: { terms } } };
  const search = operands.searchParams().with({ rows: '0', 'json.facet': toJson(facets) });
  return computed(async () => {
    const answer = dig(await scope.host.search(core, search), 'facets');
    const countsIn = (bucket: Value): Map<string, number> =>
      new Map(tuplesAt(bucket, 'terms', 'buckets').map((one) => [textOf(dig(one, 'val')), countOf(one)]));
    const [total, overall] = [countOf(dig(answer, 'all')), countsIn(dig(answer, 'all'))];
    // A bound below 1 is a share of all documents.
    const [fewest, most] = bounds.map((bound) => (bound < 1 ? bound * total : bound));
    return Array.from(countsIn(answer), ([term, foreground]) => {
      const background = overall.get(term) ?? 0;
      const score = (Math.log(foreground) + 1) * (Math.log((total + 1) / (background + 1)) + 1);
      return { term, foreground, background, score };
    })
      .filter(({ term, background }) => term.length >= shortest && background >= fewest && background <= most)
      .sort((a, b) => b.score - a.score)
      .slice(0, limit)
      .map(({ term, score, foreground, background }) =>
        tupleOf({ term, score: new Float(score), foreground: new Long(foreground), background: new Long(background) }),
      );
  });
};

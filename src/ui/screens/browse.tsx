import type { VNode } from 'preact';
import { withParams } from '../api.ts';
import { counted } from '../format.ts';
import { useLoad } from '../hooks.ts';
import { Loaded } from '../kit/feedback.tsx';
import { Page } from '../kit/layout.tsx';
import { isStandalone, type Route } from '../router.ts';
import { namesOf, textFields } from '../schema.ts';
import { Facets, facetsOf, FilterChips } from '../search/facets.tsx';
import { Hits } from '../search/hits.tsx';
import { loadSearchSetup, search, searchBoxRequest, type SearchSetup } from '../search/model.ts';
import { SearchBox } from '../search/search-box.tsx';

const SNIPPET_LENGTH = 300;

function Results({ setup, params }: { setup: SearchSetup; params: URLSearchParams }): VNode {
  const { core, schema } = setup;
  const text = params.get('q') ?? '';
  const filters = params.getAll('fq');
  const [handler, base] = searchBoxRequest(setup, text);
  const highlighted = namesOf(textFields(schema).filter(({ stored }) => stored));
  const query = withParams(base, {
    fq: filters,
    start: params.get('start') ?? undefined,
    sort: params.get('sort') ?? undefined,
    fl: '*',
    hl: text !== '' && highlighted.length > 0 && schema.uniqueKey !== undefined,
    'hl.fl': highlighted.join(','),
    'hl.fragsize': SNIPPET_LENGTH,
    'facet.mincount': 1,
  });
  const result = useLoad((signal) => search(core, handler, query, signal), [String(query)]);
  return (
    <Loaded from={result}>
      {(answer) => {
        const facets = facetsOf(answer);
        return (
          <>
            <div class="row">
              <b role="status">{counted(answer.response?.numFound ?? 0, 'result')}</b>
              <FilterChips filters={filters} />
            </div>
            <div class="faceted">
              {facets.length > 0 && <Facets facets={facets} filters={filters} />}
              <Hits answer={answer} uniqueKey={schema.uniqueKey} isBrief />
            </div>
          </>
        );
      }}
    </Loaded>
  );
}

/** A search page for people who know no query syntax. */
export function Browse({ core, params }: Route): VNode {
  const setup = useLoad((signal) => loadSearchSetup(core, signal), []);
  return (
    <Page
      title={`Search ${core}`}
      actions={!isStandalone && <a href={`/solr/${core}/browse?${params}`}>Open as a page of its own</a>}
    >
      <SearchBox query={params.get('q') ?? ''} />
      <Loaded from={setup}>{(loaded) => <Results setup={loaded} params={params} />}</Loaded>
    </Page>
  );
}

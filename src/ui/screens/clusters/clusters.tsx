import './clusters.css';
import type { ComponentChildren, VNode } from 'preact';
import { withParams } from '../../api.ts';
import { useCores } from '../../cores.ts';
import { counted, textOf } from '../../format.ts';
import { useLoad } from '../../hooks.ts';
import { Select, Tabs } from '../../kit/controls.tsx';
import { Empty, Loaded } from '../../kit/feedback.tsx';
import { Card, Page } from '../../kit/layout.tsx';
import { link, pushParams, replaceParams, type Route } from '../../router.ts';
import { DocumentCard } from '../../search/document-card.tsx';
import { loadSearchSetup, search, type SearchAnswer, searchBoxRequest, type SearchSetup } from '../../search/model.ts';
import { SearchBox } from '../../search/search-box.tsx';
import { ClusterList, flatten, type RawCluster, readClusters, Treemap } from './cluster-views.tsx';

const ALGORITHMS = ['Sundog', 'Lingo', 'STC', 'Bisecting K-Means'];
const SIZES = ['100', '50', '250', '1000'];
const MOST_CARDS = 100;

/** A parameter of the address, or the first of its choices. */
const choice = (params: URLSearchParams, name: string, choices: readonly string[]): string =>
  params.get(name) ?? choices[0];

function Result({ setup, params }: { setup: SearchSetup; params: URLSearchParams }): VNode {
  const { core, schema } = setup;
  const [handler, base] = searchBoxRequest(setup, params.get('q') ?? '');
  const query = withParams(base, {
    fl: '*',
    facet: false,
    rows: choice(params, 'rows', SIZES),
    clustering: true,
    'clustering.algorithm': choice(params, 'algorithm', ALGORITHMS),
  });
  const result = useLoad(
    (signal) => search<SearchAnswer & { clusters?: RawCluster[] }>(core, handler, query, signal),
    [String(query)],
  );
  const view = choice(params, 'view', ['treemap']);
  return (
    <Loaded from={result}>
      {({ clusters: raw, response }) => {
        const clusters = readClusters(raw);
        if (!response || clusters.length === 0)
          return <Empty title="Nothing to cluster">Try a query that matches more documents.</Empty>;
        const chosen = flatten(clusters).find(({ path }) => path === params.get('cluster'));
        const idOf = (document: Record<string, unknown>): string => textOf(document[schema.uniqueKey ?? '']);
        const documents = response.docs.filter((document) => chosen?.ids.has(idOf(document)) ?? true);
        const View = view === 'list' ? ClusterList : Treemap;
        return (
          <div class="clusters">
            <Card
              title={`${counted(clusters.filter(({ isRest }) => !isRest).length, 'cluster')} in ${counted(response.docs.length, 'result')}`}
              actions={
                <Tabs
                  label="View"
                  value={view}
                  options={{ treemap: 'Treemap', list: 'List' }}
                  onChange={(next) => replaceParams({ view: next })}
                />
              }
            >
              <View clusters={clusters} chosen={chosen} />
            </Card>
            <section class="stack hits" aria-label="Documents">
              <h2 aria-live="polite">
                {chosen?.label ?? 'All results'} <span class="muted">· {counted(documents.length, 'document')}</span>
              </h2>
              {documents.slice(0, MOST_CARDS).map((document) => (
                <DocumentCard key={idOf(document)} document={document} uniqueKey={schema.uniqueKey} isBrief />
              ))}
              {documents.length > MOST_CARDS && <p class="muted">These are the first {MOST_CARDS}.</p>}
            </section>
          </div>
        );
      }}
    </Loaded>
  );
}

export function Clusters({ core, params, children }: Route & { children?: ComponentChildren }): VNode {
  const setup = useLoad((signal) => loadSearchSetup(core, signal), [core]);
  const select = (label: string, name: string, choices: readonly string[]): VNode => (
    <Select
      label={label}
      options={choices.toSorted((a, b) => Number(a) - Number(b) || 0)}
      value={choice(params, name, choices)}
      onChange={(value) => pushParams({ [name]: value, cluster: undefined })}
    />
  );
  return (
    <Page title="Clusters" about="The results of a search, grouped by topic.">
      <SearchBox query={params.get('q') ?? ''}>
        {children}
        {select('Algorithm', 'algorithm', ALGORITHMS)}
        {select('Results', 'rows', SIZES)}
      </SearchBox>
      <Loaded from={setup}>{(loaded) => <Result key={loaded.core} setup={loaded} params={params} />}</Loaded>
    </Page>
  );
}

/** The page at /frontend, where the core is a parameter. */
export function ClustersOfAnyCore(route: Route): VNode {
  const names = Object.keys(useCores().status).sort();
  const core = names.find((name) => name === route.params.get('core')) ?? names.at(0);
  if (!core) {
    return (
      <Empty title="No cores yet">
        <a href={link('', 'cores')}>Make one</a> and add documents, to see their topics here.
      </Empty>
    );
  }
  return (
    <Clusters {...route} core={core}>
      <Select
        label="Core"
        options={names}
        value={core}
        onChange={(name) => pushParams({ core: name, cluster: undefined })}
      />
    </Clusters>
  );
}

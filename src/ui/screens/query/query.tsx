import './query.css';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { send, urlOf, withParams } from '../../api.ts';
import { counted, textOf } from '../../format.ts';
import { useLoad } from '../../hooks.ts';
import { CopyButton, Tabs } from '../../kit/controls.tsx';
import { Code } from '../../kit/data.tsx';
import { Loaded, Note } from '../../kit/feedback.tsx';
import { Card, Fold, Page } from '../../kit/layout.tsx';
import { link, navigate, replaceParams, type Route } from '../../router.ts';
import { DocumentCard } from '../../search/document-card.tsx';
import { Facets, facetsOf, FilterChips } from '../../search/facets.tsx';
import { Hits } from '../../search/hits.tsx';
import { type DocumentList, loadSearchSetup, search, type SearchAnswer, type SearchSetup } from '../../search/model.ts';
import { QueryForm } from './query-form.tsx';

/** The one parameter of the address that is not part of the request. */
const VIEW = '~view';
const VIEWS = { cards: 'Cards', raw: 'Raw', request: 'Request' };
const FIRST_QUERY = { q: '*:*', fl: '*,score' };
const SHOWN_SECTIONS = ['responseHeader', 'response', 'highlighting', 'grouped'];

interface Group {
  readonly groupValue?: unknown;
  readonly doclist?: DocumentList;
}

interface Answer extends SearchAnswer {
  readonly grouped?: Readonly<Record<string, Group & { groups?: readonly Group[] }>>;
}

interface Request {
  readonly setup: SearchSetup;
  readonly handler: string;
  readonly query: URLSearchParams;
  /** Counts presses of Run, which repeat even an unchanged request. */
  readonly run: number;
}

const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

function RequestView({ setup, handler, query }: Request): VNode {
  const address = `${location.origin}/solr/${setup.core}${handler}`;
  const url = urlOf(address, query);
  const fields = [...query].map(
    ([name, value]) => `--data-urlencode ${shellWord(`${encodeURIComponent(name)}=${value}`)}`,
  );
  const curl = [`curl ${shellWord(address)}`, ...fields].join(' \\\n  ');
  return (
    <>
      <Card title="URL" actions={<CopyButton text={url} />}>
        <Code>
          <a href={url}>{url}</a>
        </Code>
      </Card>
      <Card title="curl" actions={<CopyButton text={curl} />}>
        <Code>{curl}</Code>
      </Card>
    </>
  );
}

function RawView({ setup, handler, query, run }: Request): VNode {
  const url = urlOf(`/solr/${setup.core}${handler}`, withParams(query, { indent: query.get('indent') ?? true }));
  const text = useLoad((signal) => send(url, { signal }), [url, run]);
  return (
    <Loaded from={text}>
      {(raw) => (
        <Card title="Response" actions={<CopyButton text={raw} />}>
          <Code>{raw}</Code>
        </Card>
      )}
    </Loaded>
  );
}

function Groups({ answer, uniqueKey }: { answer: Answer; uniqueKey?: string }): VNode {
  return (
    <div class="stack hits">
      {Object.entries(answer.grouped ?? {}).flatMap(([name, result]) =>
        (result.groups ?? [result]).map(({ groupValue, doclist }) => (
          <>
            <h2>
              {name} {textOf(groupValue)} <span class="muted">· {counted(doclist?.numFound ?? 0, 'document')}</span>
            </h2>
            {doclist?.docs.map((document) => (
              <DocumentCard {...{ document, uniqueKey, answer }} />
            ))}
          </>
        )),
      )}
    </div>
  );
}

function CardsView({ setup: { core, schema }, handler, query, run }: Request): VNode {
  const { uniqueKey } = schema;
  // Highlights and explanations are filed under the key.
  const asked = query.has('fl') ? withParams(query, { fl: [...query.getAll('fl'), uniqueKey] }) : query;
  const result = useLoad((signal) => search<Answer>(core, handler, asked, signal), [handler, String(query), run]);
  const filters = query.getAll('fq');
  return (
    <Loaded from={result}>
      {(answer) => {
        const { response, responseHeader, debug } = answer;
        const facets = facetsOf(answer);
        const others = Object.entries(answer).filter(([name]) => !SHOWN_SECTIONS.includes(name));
        return (
          <>
            <div class="row">
              <span role="status">
                <b>{response ? counted(response.numFound, 'document') : 'Answered'}</b>{' '}
                <span class="muted">in {responseHeader?.QTime} ms</span>
              </span>
              <FilterChips filters={filters} />
            </div>
            {debug?.parsedquery_toString && (
              <p class="muted">
                Parsed as <code>{debug.parsedquery_toString}</code>
              </p>
            )}
            {others.length > 0 && (
              <div class="row sections">
                {others.map(([name, section]) => (
                  <Fold key={name} title={name} isOpen={!['facet_counts', 'debug'].includes(name)}>
                    <Code>{JSON.stringify(section, null, 2)}</Code>
                  </Fold>
                ))}
              </div>
            )}
            <div class="faceted">
              {facets.length > 0 && <Facets facets={facets} filters={filters} />}
              {response ? (
                <Hits answer={answer} uniqueKey={uniqueKey} />
              ) : (
                <Groups answer={answer} uniqueKey={uniqueKey} />
              )}
            </div>
          </>
        );
      }}
    </Loaded>
  );
}

export function QueryScreen({ core, params }: Route): VNode {
  const setup = useLoad((signal) => loadSearchSetup(core, signal), []);
  const [run, setRun] = useState(0);
  const results = useRef<HTMLDivElement>(null);
  const view = params.get(VIEW) ?? 'cards';
  const given = withParams(params, { [VIEW]: undefined });
  const shown = [...given.keys()].every((name) => ['start', 'fq'].includes(name))
    ? withParams(given, FIRST_QUERY)
    : given;
  const handler = shown.get('qt') ?? '/select';
  const View = view === 'raw' ? RawView : view === 'request' ? RequestView : CardsView;
  function onRun(next: URLSearchParams): void {
    navigate(link(core, 'query', withParams(next, { [VIEW]: params.get(VIEW) ?? undefined })));
    setRun(run + 1);
    // On a narrow screen the results lie below the form.
    const top = results.current?.getBoundingClientRect().top ?? 0;
    if (top < 0 || top > innerHeight / 2) results.current?.scrollIntoView();
  }
  return (
    <Page
      title="Query"
      about="Search with any parser and component, and see why each document scored as it did."
      actions={<Tabs label="View" value={view} options={VIEWS} onChange={(next) => replaceParams({ [VIEW]: next })} />}
    >
      <Loaded from={setup}>
        {(loaded) => (
          <div class="split query">
            <Card>
              <QueryForm setup={loaded} params={shown} onRun={onRun} />
            </Card>
            <div class="stack" ref={results}>
              {/* A link runs its query at once, so it must not be able to name a handler that changes anything. */}
              {loaded.handlers.includes(handler) ? (
                <View setup={loaded} handler={handler} query={withParams(shown, { qt: undefined })} run={run} />
              ) : (
                <Note tone="bad">
                  {handler} is not a search handler of this core. Use one of {loaded.handlers.join(', ')}.
                </Note>
              )}
            </div>
          </div>
        )}
      </Loaded>
    </Page>
  );
}

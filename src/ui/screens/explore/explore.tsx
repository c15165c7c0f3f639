import './explore.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAction, useLoad } from '../../hooks.ts';
import { Form, Tabs, TextInput } from '../../kit/controls.tsx';
import { Code } from '../../kit/data.tsx';
import { Empty, ErrorNote, Loaded, Note } from '../../kit/feedback.tsx';
import { Card, Page } from '../../kit/layout.tsx';
import { replaceParams, type Route } from '../../router.ts';
import { SearchBox } from '../../search/search-box.tsx';
import { analyze, learn, type Overview, overviewRequest, type Task } from './analysis.ts';
import { OverviewOf } from './overview.tsx';

const MOST_SHOWN_CHARS = 200_000;

function QueryView({ core, params }: Route): VNode {
  const query = params.get('q') ?? '';
  const answer = useLoad((signal) => analyze<Overview>(core, overviewRequest(query), signal), [core, query]);
  if (answer.error?.message.includes('sundog learn'))
    return <Empty title="Nothing has been learned yet">Press Learn to find this core's labels and embeddings.</Empty>;
  return (
    <>
      <SearchBox query={query} />
      <Loaded from={answer}>{({ result }) => <OverviewOf result={result} params={params} />}</Loaded>
    </>
  );
}

function RequestEditor({ core, params }: Route): VNode {
  const [draft, setDraft] = useState(() => JSON.stringify(overviewRequest(params.get('q') ?? ''), null, 2));
  const { run, isBusy, error, message } = useAction();
  return (
    <div class="explore editor">
      <Card>
        <Form onSubmit={() => run(async () => JSON.stringify(await analyze(core, draft), null, 2))}>
          <TextInput label="Request" rows={28} isCode value={draft} onChange={setDraft} />
          <div class="row">
            <button class="primary" disabled={isBusy}>
              Run
            </button>
          </div>
        </Form>
      </Card>
      <Card title="Response">
        <ErrorNote error={error} />
        {message && message.length > MOST_SHOWN_CHARS && <Note>This is the start of a longer response.</Note>}
        {message && <Code>{message.slice(0, MOST_SHOWN_CHARS)}</Code>}
      </Card>
    </div>
  );
}

export function Explore(route: Route): VNode {
  const { core, params } = route;
  const view = params.get('view') ?? 'query';
  const learning = useAction();
  const [tasks, setTasks] = useState<readonly Task[]>([]);
  const running = tasks.find(({ status }) => status === 'STARTED');
  const View = view === 'request' ? RequestEditor : QueryView;
  const actions = (
    <>
      <Tabs
        label="View"
        value={view}
        options={{ query: 'Overview', request: 'Request editor' }}
        onChange={(next) => replaceParams({ view: next })}
      />
      <button
        disabled={learning.isBusy}
        onClick={() => learning.run(() => learn(core, setTasks).then(() => void setTasks([])))}
      >
        Learn
      </button>
    </>
  );
  return (
    <Page title="Explore" about="The labels, clusters and map of everything that a query matches." actions={actions}>
      <ErrorNote error={learning.error} />
      {learning.isBusy ? (
        <Note>{running ? `${running.name}: ${Math.round(100 * (running.progress ?? 0))}%` : 'Learning…'}</Note>
      ) : (
        <View key={core} {...route} />
      )}
    </Page>
  );
}

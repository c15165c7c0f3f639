import './stories.css';
import type { VNode } from 'preact';
import { formatNumber } from '../../format.ts';
import { useLoad } from '../../hooks.ts';
import { Select, TextInput } from '../../kit/controls.tsx';
import { Code, Stats } from '../../kit/data.tsx';
import { Empty, Loaded } from '../../kit/feedback.tsx';
import { Card, Page } from '../../kit/layout.tsx';
import { Pager } from '../../kit/pager.tsx';
import { link, navigate, replaceParams, type Route } from '../../router.ts';
import { readStreams, type Story } from './model.ts';
import { StoryView } from './story.tsx';
import { Timeline } from './timeline.tsx';

const ROWS = 30;
const LIVE = { everyMs: 5000 };

type StreamStatus = Readonly<Record<'articles' | 'stories' | 'activeStories' | 'merges', number>>;

function Stream({
  stream,
  streams,
  params,
}: {
  stream: string;
  streams: readonly string[];
  params: URLSearchParams;
}): VNode {
  const given = (name: string): string | undefined => params.get(name) || undefined;
  const start = Number(given('start') ?? 0);
  const [sort, to] = [given('sort') ?? 'size', given('to')];
  const query = {
    sort,
    start,
    rows: ROWS,
    minSize: given('minSize'),
    from: given('from'),
    to: to && `${to}T23:59:59Z`,
  };
  const status = useLoad((signal) => readStreams<StreamStatus>([stream], {}, signal), [], LIVE);
  const list = useLoad(
    (signal) => readStreams<{ total: number; stories: Story[] }>([stream, 'stories'], query, signal),
    Object.values(query),
    LIVE,
  );
  const bind = (name: string): { value: string; onChange(value: string): void } => ({
    value: given(name) ?? '',
    onChange: (value) => replaceParams({ [name]: value || undefined, start: undefined }),
  });
  return (
    <>
      <div class="row fields">
        <Select
          label="Stream"
          options={streams}
          value={stream}
          onChange={(name) => navigate(link('', 'stories', { stream: name }))}
        />
        <Select
          label="Order"
          options={{ size: 'Largest first', newest: 'Newest first' }}
          {...bind('sort')}
          value={sort}
        />
        <TextInput label="From" type="date" {...bind('from')} />
        <TextInput label="To" type="date" {...bind('to')} />
        <Select
          label="Articles"
          options={{ '': 'Any number', 2: '2 or more', 5: '5 or more', 20: '20 or more' }}
          {...bind('minSize')}
        />
      </div>
      {status.data && (
        <Stats
          of={{
            Articles: formatNumber(status.data.articles),
            Stories: formatNumber(status.data.stories),
            'Still active': formatNumber(status.data.activeStories),
            Merges: formatNumber(status.data.merges),
          }}
        />
      )}
      <Loaded from={list}>
        {({ total, stories }) => {
          if (stories.length === 0)
            return <Empty title="No such stories">Widen the dates, or allow smaller stories.</Empty>;
          const chosen = given('story') ?? stories[0].id;
          return (
            <div class="stories">
              <Card title="Over time">
                <Timeline stories={stories} chosen={chosen} />
                <Pager start={start} rows={ROWS} total={total} />
              </Card>
              <StoryView stream={stream} id={chosen} />
            </div>
          );
        }}
      </Loaded>
    </>
  );
}

function FirstSteps(): VNode {
  return (
    <>
      <Empty title="No streams yet">Send articles to a stream, and they are grouped into stories as they arrive:</Empty>
      <Code>
        {`curl ${location.origin}/stories/streams/news/articles -H 'Content-Type: application/json' \\\n`}
        {`  -d '[{"id": "a1", "lang": "en", "title": "Volcano erupts near Grindavik"}]'`}
      </Code>
    </>
  );
}

export function Stories({ params }: Route): VNode {
  const answer = useLoad((signal) => readStreams<{ streams: string[] }>([], {}, signal), [], LIVE);
  return (
    <Page title="Stories" about="Streams of news articles, grouped by the event that they report.">
      <Loaded from={answer}>
        {({ streams }) => {
          const stream = params.get('stream') ?? streams.at(0);
          return stream ? <Stream key={stream} stream={stream} streams={streams} params={params} /> : <FirstSteps />;
        }}
      </Loaded>
    </Page>
  );
}

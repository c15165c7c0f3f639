import type { VNode } from 'preact';
import { counted, formatTime } from '../../format.ts';
import { useLoad } from '../../hooks.ts';
import { Badge, Loaded } from '../../kit/feedback.tsx';
import { Card } from '../../kit/layout.tsx';
import { PickList } from '../../kit/pick-list.tsx';
import { linkWith } from '../../router.ts';
import { formatDay, readStreams, type Story } from './model.ts';

const MOST_ARTICLES = 200;
const MOST_NEAR = 5;

interface StoryDetail extends Story {
  readonly articles: readonly Readonly<Record<'id' | 'timestamp' | 'lang' | 'title', string>>[];
}

export function StoryView({ stream, id }: { stream: string; id: string }): VNode {
  const path = [stream, 'stories', id];
  const story = useLoad((signal) => readStreams<StoryDetail>(path, { rows: MOST_ARTICLES }, signal), path);
  const near = useLoad(
    (signal) => readStreams<{ stories: Story[] }>([...path, 'near'], { rows: MOST_NEAR }, signal),
    path,
  );
  const picks = (near.data?.stories ?? []).map((other) => ({
    label: other.label,
    note: String(other.size),
    href: linkWith({ story: other.id }),
  }));
  return (
    <div class="stack">
      <Loaded from={story}>
        {({ label, keywords, size, oldest, newest, archived, articles }) => (
          <Card title={label}>
            <p class="muted">
              {counted(size, 'article')}, {[...new Set([oldest, newest].map(formatDay))].join(' to ')}
              {archived && ', archived'}
            </p>
            <div class="row">
              {keywords.map((keyword) => (
                <Badge tone="info">{keyword}</Badge>
              ))}
            </div>
            <ol class="articles" tabIndex={0} aria-label="Articles">
              {articles.map((article) => (
                <li key={article.id}>
                  <p dir="auto">{article.title || article.id}</p>
                  <span class="muted small">
                    {formatTime(article.timestamp)} · {article.lang}
                  </span>
                </li>
              ))}
              {size > articles.length && <li class="muted">and {counted(size - articles.length, 'other')}</li>}
            </ol>
          </Card>
        )}
      </Loaded>
      {picks.length > 0 && (
        <Card title="Similar stories">
          <PickList label="Similar stories" picks={picks} />
        </Card>
      )}
    </div>
  );
}

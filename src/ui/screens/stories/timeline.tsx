import type { VNode } from 'preact';
import { counted, formatNumber } from '../../format.ts';
import { percent } from '../../kit/charts.tsx';
import { linkWith } from '../../router.ts';
import { formatDay, type Story } from './model.ts';

const DAY_MS = 86_400_000;

/** A row for each story, with a bar for each day's articles, on one scale of time. */
export function Timeline({ stories, chosen }: { stories: readonly Story[]; chosen: string }): VNode {
  const days = stories.flatMap(({ timeline }) => timeline);
  const times = days.map(({ day }) => Date.parse(day));
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const span = last - first + DAY_MS;
  const busiest = Math.max(...days.map(({ articles }) => articles));
  return (
    <div class="timeline">
      <div class="axis row spread muted small">
        <span>{formatDay(first)}</span>
        {last > first && <span>{formatDay(last)}</span>}
      </div>
      {stories.map(({ id, label, size, timeline }) => (
        <a key={id} href={linkWith({ story: id })} aria-current={id === chosen || undefined}>
          <span>{label}</span>
          <span class="muted">{formatNumber(size)}</span>
          <span class="days" aria-hidden="true">
            {timeline.map(({ day, articles }) => (
              <span
                class="bar"
                title={`${formatDay(day)}: ${counted(articles, 'article')}`}
                style={{
                  left: percent(Date.parse(day) - first, span),
                  width: percent(0.9 * DAY_MS, span),
                  height: percent(articles, busiest),
                }}
              />
            ))}
          </span>
        </a>
      ))}
    </div>
  );
}

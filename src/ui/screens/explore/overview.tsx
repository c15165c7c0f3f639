import type { VNode } from 'preact';
import { counted, formatNumber } from '../../format.ts';
import { Empty } from '../../kit/feedback.tsx';
import { Card } from '../../kit/layout.tsx';
import { linkWith, replaceParams } from '../../router.ts';
import type { Overview } from './analysis.ts';
import { DocumentMap, type Topic } from './document-map.tsx';

const MOST_LISTED = 20;
/** Steps of the golden angle keep any number of hues apart. */
const HUE_STEP = 137.5;

export function OverviewOf({ result, params }: { result: Overview; params: URLSearchParams }): VNode {
  const { stats, labels, clusters, names, map, content } = result;
  if (stats.count === 0) return <Empty title="Nothing matches">Try another query.</Empty>;
  const topics: Topic[] = clusters.clusters.map(({ members }, i) => ({
    name: names.clusters[i].labels.map(({ label }) => label).join(', '),
    colour: `oklch(0.66 0.15 ${(250 + i * HUE_STEP) % 360})`,
    members: members.map(({ index }) => index),
  }));
  const chosen: Topic | undefined = topics[Number(params.get('cluster') ?? -1)];
  const choose = (topic: Topic): void =>
    replaceParams({ cluster: topic === chosen ? undefined : topics.indexOf(topic) });
  const describe = (index: number): string =>
    Object.values(content.documents[index].fields)
      .flatMap(({ values }) => values.slice(0, 1))
      .join(' · ');
  const query = params.get('q');
  const narrowed = (label: string): string => `${query ? `(${query}) ` : ''}"${label.replace(/["\\]/g, '\\$&')}"`;
  const listed = (chosen?.members ?? [...content.documents.keys()]).slice(0, MOST_LISTED);
  const isSample = stats.count < stats.matches.value;
  return (
    <div class="stack">
      <Card title="Labels">
        <ul class="explore-labels">
          {labels.labels.map(({ label, weight }) => (
            <li key={label}>
              <a href={linkWith({ q: narrowed(label), cluster: undefined })}>{label}</a>{' '}
              <span class="muted">{formatNumber(weight)}</span>
            </li>
          ))}
        </ul>
      </Card>
      <div class="explore">
        <Card
          title="Map"
          actions={
            <span class="muted">
              {isSample && `A sample of ${formatNumber(stats.count)} from `}
              {counted(stats.matches.value, 'document')}
            </span>
          }
        >
          <DocumentMap points={map.points} topics={topics} chosen={chosen} describe={describe} onChoose={choose} />
        </Card>
        <Card title="Clusters">
          <div class="explore-topics">
            {topics.map((topic, i) => (
              <button key={i} aria-pressed={topic === chosen} onClick={() => choose(topic)}>
                <svg viewBox="0 0 2 2" aria-hidden="true">
                  <circle cx="1" cy="1" r="1" fill={topic.colour} />
                </svg>
                <span class="grow">{topic.name}</span>
                <span class="muted">{formatNumber(topic.members.length)}</span>
              </button>
            ))}
          </div>
        </Card>
      </div>
      <Card title="Documents" actions={<span class="muted">{chosen?.name}</span>}>
        {listed.map((index) => (
          <p key={index}>{describe(index)}</p>
        ))}
      </Card>
    </div>
  );
}

import type { VNode } from 'preact';
import { type Pairs, solr } from '../api.ts';
import { formatNumber, textOf } from '../format.ts';
import { useLoad } from '../hooks.ts';
import { Tabs } from '../kit/controls.tsx';
import { Facts, Stats } from '../kit/data.tsx';
import { Loaded } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';
import { PickList } from '../kit/pick-list.tsx';
import { linkWith, pushParams, type Route } from '../router.ts';

interface Bean {
  readonly class: string;
  readonly description: string;
  readonly stats?: Readonly<Record<string, unknown>>;
}

type Categories = Pairs<Readonly<Record<string, Bean>>>;

const HEADLINES = {
  requests: 'Requests',
  'errors.count': 'Errors',
  'requestTimes.median_ms': 'Median, ms',
  'requestTimes.p99_ms': 'Slowest 1%, ms',
  lookups: 'Lookups',
  hitratio: 'Hit ratio',
};

/** A bean's figures, without the prefix that names the bean. */
const statsOf = (key: string, { stats = {} }: Bean): [string, string][] =>
  Object.entries(stats).map(([name, value]) => [
    name.split(`.${key}.`).at(-1) ?? name,
    typeof value === 'number' ? formatNumber(value) : textOf(value),
  ]);

function Figures({ stats }: { stats: Readonly<Record<string, string>> }): VNode {
  const headlines = Object.entries(HEADLINES).flatMap(([name, title]) => (name in stats ? [[title, stats[name]]] : []));
  return (
    <>
      {headlines.length > 0 && <Stats of={Object.fromEntries(headlines)} />}
      <Facts of={stats} />
    </>
  );
}

function Beans({ categories, params }: { categories: Categories; params: URLSearchParams }): VNode {
  const filled = new Map(
    categories.filter(([, beans]) => Object.keys(beans).length > 0).map(([name, beans]) => [name.toLowerCase(), beans]),
  );
  const type = [params.get('type') ?? '', 'query', ...filled.keys()].find((name) => filled.has(name)) ?? '';
  const beans = filled.get(type) ?? {};
  const keys = Object.keys(beans).sort();
  const entry = [params.get('entry') ?? '', '/select', ...keys].find((key) => keys.includes(key));
  const picks = keys.map((key) => ({
    label: key,
    note: new Map(statsOf(key, beans[key])).get('requests'),
    href: linkWith({ type, entry: key }),
    isCurrent: key === entry,
  }));
  const tabs = Object.fromEntries([...filled.keys()].map((name) => [name, name[0].toUpperCase() + name.slice(1)]));
  return (
    <>
      <Tabs
        label="Category"
        value={type}
        options={tabs}
        onChange={(next) => pushParams({ type: next, entry: undefined })}
      />
      <div class="split">
        <Card>
          <PickList label="Plugins" picks={picks} />
        </Card>
        {entry && (
          <Card title={entry}>
            <p class="muted">
              {beans[entry].description} · <code>{beans[entry].class}</code>
            </p>
            <Figures stats={Object.fromEntries(statsOf(entry, beans[entry]))} />
          </Card>
        )}
      </div>
    </>
  );
}

export function Plugins({ core, params }: Route): VNode {
  const answer = useLoad(
    (signal) => solr<{ 'solr-mbeans': Categories }>(`${core}/admin/mbeans`, { stats: true }, { signal }),
    [],
    { everyMs: 3000 },
  );
  return (
    <Page title="Plugins and statistics" about="Handlers, caches and the index writer, with their live figures.">
      <Loaded from={answer}>{(loaded) => <Beans categories={loaded['solr-mbeans']} params={params} />}</Loaded>
    </Page>
  );
}

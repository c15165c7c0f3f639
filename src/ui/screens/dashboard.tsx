import './dashboard.css';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { solr } from '../api.ts';
import { useCores } from '../cores.ts';
import { counted, formatBytes, formatDuration, formatNumber, sum } from '../format.ts';
import { useLoad } from '../hooks.ts';
import { LineChart } from '../kit/charts.tsx';
import { Facts, Stats, Table } from '../kit/data.tsx';
import { Empty, Loaded, Note } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';
import { link } from '../router.ts';

const SAMPLE_EVERY_MS = 1000;
const SAMPLES = 60;

interface SystemInfo {
  readonly solr_home: string;
  readonly lucene: { readonly 'solr-spec-version': string };
  readonly jvm: { readonly version: string; readonly jmx: { readonly upTimeMS: number } };
  readonly system: { name: string; arch: string; availableProcessors: number; totalPhysicalMemorySize: number };
  readonly sundog: { readonly version: string };
}

/** Running totals, but for `memory`. */
type Sample = Readonly<Record<'ms' | 'searches' | 'searchNs' | 'updates' | 'cpuNs' | 'memory', number>>;

const METRICS = {
  searches: String.raw`QUERY\..*\.requests`,
  searchNs: String.raw`QUERY\..*\.totalTime`,
  updates: String.raw`UPDATE\..*\.requests`,
  cpuNs: String.raw`os\.processCpuTime`,
  memory: String.raw`memory\.total\.used`,
};

async function takeSample(signal: AbortSignal): Promise<Sample> {
  const query = { group: 'core,jvm', regex: Object.values(METRICS).join('|'), compact: true };
  const { metrics } = await solr<{ metrics: Record<string, Record<string, number>> }>('admin/metrics', query, {
    signal,
  });
  const all = Object.values(metrics).flatMap((registry) => Object.entries(registry));
  const totals = Object.entries(METRICS).map(([measure, pattern]) => [
    measure,
    sum(all.filter(([name]) => name.match(pattern)).map(([, value]) => Number(value))),
  ]);
  return { ms: performance.now(), ...Object.fromEntries(totals) } as Sample;
}

function Charts({ samples }: { samples: readonly Sample[] }): VNode {
  // A total falls when a core is unloaded.
  const ratio = (part: keyof Sample, whole: keyof Sample, scale: number): number[] =>
    samples
      .slice(1)
      .map(
        (sample, i) =>
          (scale * Math.max(0, sample[part] - samples[i][part])) / (sample[whole] - samples[i][whole] || Infinity),
      );
  const chart = (title: string, values: number[], format = formatNumber): VNode => (
    <LineChart title={title} values={values} format={format} />
  );
  return (
    <div class="live-charts">
      {chart('Searches a second', ratio('searches', 'ms', 1000))}
      {chart('Mean search time', ratio('searchNs', 'searches', 1e-6), (ms) => `${formatNumber(ms)} ms`)}
      {chart('Updates a second', ratio('updates', 'ms', 1000))}
      {chart(
        'Memory',
        samples.map(({ memory }) => memory),
        formatBytes,
      )}
      {chart('Processor', ratio('cpuNs', 'ms', 1e-4), (share) => `${Math.round(share)}%`)}
    </div>
  );
}

export function Dashboard(): VNode {
  const { status, initFailures } = useCores();
  const cores = Object.values(status).sort((a, b) => a.name.localeCompare(b.name));
  const info = useLoad((signal) => solr<SystemInfo>('admin/info/system', {}, { signal }), [], { everyMs: 10_000 });
  const history = useRef<readonly Sample[]>([]);
  const samples = useLoad(
    async (signal) => (history.current = [...history.current, await takeSample(signal)].slice(-SAMPLES)),
    [],
    { everyMs: SAMPLE_EVERY_MS },
  );
  const failures = Object.keys(initFailures).length;
  return (
    <Page title="Dashboard" about="The whole server, live.">
      {failures > 0 && (
        <Note tone="bad">
          {counted(failures, 'core')} failed to load. <a href={link('', 'cores')}>See why</a>
        </Note>
      )}
      <Stats
        of={{
          Cores: cores.length,
          Documents: formatNumber(sum(cores.map(({ index }) => index?.numDocs ?? 0))),
          'Size of indexes': formatBytes(sum(cores.map(({ index }) => index?.sizeInBytes ?? 0))),
          'Up for': info.data ? formatDuration(info.data.jvm.jmx.upTimeMS) : '–',
        }}
      />
      <Loaded from={samples}>{(loaded) => <Charts samples={loaded} />}</Loaded>
      <div class="columns">
        {cores.length === 0 ? (
          <Empty title="No cores yet">
            <a href={link('', 'cores')}>Make one</a> to hold your documents.
          </Empty>
        ) : (
          <Card title="Cores">
            <Table
              rows={cores}
              columns={[
                { title: 'Name', cell: ({ name }) => <a href={link(name)}>{name}</a> },
                { title: 'Documents', isNumber: true, cell: ({ index }) => index && formatNumber(index.numDocs) },
                { title: 'Size', isNumber: true, cell: ({ index }) => index && formatBytes(index.sizeInBytes) },
              ]}
            />
          </Card>
        )}
        <Card title="Server">
          <Loaded from={info}>
            {({ solr_home: home, lucene, jvm, system, sundog }) => (
              <Facts
                of={{
                  Sundog: sundog.version,
                  'Answers as': `Solr ${lucene['solr-spec-version']}`,
                  'Node.js': jvm.version,
                  Machine: `${system.name} ${system.arch}, ${counted(system.availableProcessors, 'processor')}, ${formatBytes(system.totalPhysicalMemorySize)}`,
                  Home: <code>{home}</code>,
                }}
              />
            )}
          </Loaded>
        </Card>
      </div>
    </Page>
  );
}

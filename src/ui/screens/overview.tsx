import type { VNode } from 'preact';
import { solr } from '../api.ts';
import { loadHandlers, useCores } from '../cores.ts';
import { formatBytes, formatDuration, formatNumber, formatTime } from '../format.ts';
import { useAction, useLoad } from '../hooks.ts';
import { Facts, Stats } from '../kit/data.tsx';
import { Empty, Loaded, Note, Outcome } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';
import { link, type Route } from '../router.ts';
import { RebuildNote } from './schema/rebuild.tsx';

function Ping({ core }: { core: string }): VNode {
  const path = `${core}/admin/ping`;
  const ping = useLoad(async (signal) => {
    const started = performance.now();
    await solr(path, {}, { signal });
    return performance.now() - started;
  }, []);
  const health = useLoad(async (signal) => {
    const { healthcheckFile } = (await loadHandlers(core, signal))['/admin/ping'];
    return healthcheckFile ? solr<{ status: string }>(path, { action: 'status' }, { signal }) : undefined;
  }, []);
  const switching = useAction();
  const isEnabled = health.data?.status === 'enabled';
  async function switchHealth(): Promise<undefined> {
    await solr(path, { action: isEnabled ? 'disable' : 'enable' }, { method: 'POST' });
    health.reload();
    ping.reload();
  }
  return (
    <Card title="Ping">
      <Loaded from={ping}>{(ms) => <Note tone="good">OK, in {formatNumber(Math.round(ms))} ms</Note>}</Loaded>
      <Outcome of={switching} />
      <div class="row">
        <button onClick={ping.reload}>Ping again</button>
        {health.data && (
          <button onClick={() => switching.run(switchHealth)}>
            {isEnabled ? 'Take out of service' : 'Put in service'}
          </button>
        )}
      </div>
    </Card>
  );
}

export function Overview({ core }: Route): VNode {
  const { index, rebuild, instanceDir, dataDir, config, uptime } = useCores().status[core];
  return (
    <Page title={core} about="The state of this core.">
      <RebuildNote rebuild={rebuild} />
      {index && (
        <Stats
          of={{
            Documents: formatNumber(index.numDocs),
            'Deleted, not yet merged': formatNumber(index.deletedDocs),
            Segments: index.segmentCount,
            Size: formatBytes(index.sizeInBytes),
          }}
        />
      )}
      {index?.numDocs === 0 && (
        <Empty title="No documents yet">
          <a href={link(core, 'documents')}>Add some</a> by pasting them or dropping files.
        </Empty>
      )}
      <div class="columns">
        <Card title="Instance">
          <Facts
            of={{
              Directory: <code>{instanceDir}</code>,
              Data: <code>{dataDir}</code>,
              Configuration: <a href={link(core, 'files', { file: config })}>{config}</a>,
              'Loaded for': formatDuration(uptime),
              'Last commit': index?.lastModified && formatTime(index.lastModified),
              'Uncommitted changes': index?.current === false ? 'Yes' : 'None',
            }}
          />
        </Card>
        <Ping core={core} />
      </div>
    </Page>
  );
}

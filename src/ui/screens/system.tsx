import type { VNode } from 'preact';
import { type Pairs, solr } from '../api.ts';
import { formatNumber } from '../format.ts';
import { useLoad } from '../hooks.ts';
import { Facts, Table } from '../kit/data.tsx';
import { Badge, Loaded } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';

type Thread = Readonly<Record<'name' | 'state' | 'cpuTime', string>>;

export function System(): VNode {
  const threads = useLoad(
    (signal) => solr<{ system: { threadDump: Pairs<Thread> } }>('admin/info/threads', {}, { signal }),
    [],
    { everyMs: 2000 },
  );
  const properties = useLoad(
    (signal) => solr<{ 'system.properties': Record<string, string> }>('admin/info/properties', {}, { signal }),
    [],
  );
  return (
    <Page title="System" about="Threads start when there is work for them.">
      <div class="columns">
        <Card title="Threads">
          <Loaded from={threads}>
            {({ system }) => (
              <Table
                rows={system.threadDump.map(([, thread]) => thread)}
                columns={[
                  { title: 'Name', cell: ({ name }) => name },
                  {
                    title: 'State',
                    cell: ({ state }) => (
                      <Badge tone={state === 'RUNNABLE' ? 'good' : undefined}>{state.toLowerCase()}</Badge>
                    ),
                  },
                  {
                    title: 'Busy for',
                    isNumber: true,
                    cell: ({ cpuTime }) => `${formatNumber(parseFloat(cpuTime) / 1000)} s`,
                  },
                ]}
              />
            )}
          </Loaded>
        </Card>
        <Card title="Properties">
          <Loaded from={properties}>{(answer) => <Facts of={answer['system.properties']} />}</Loaded>
        </Card>
      </div>
    </Page>
  );
}

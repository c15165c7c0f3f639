import './segments.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { solr } from '../api.ts';
import { counted, formatBytes, formatNumber, sum } from '../format.ts';
import { useLoad } from '../hooks.ts';
import { percent } from '../kit/charts.tsx';
import { FormDialog } from '../kit/controls.tsx';
import { Table } from '../kit/data.tsx';
import { Empty, Loaded } from '../kit/feedback.tsx';
import { Card, Page } from '../kit/layout.tsx';
import type { Route } from '../router.ts';

interface Segment {
  readonly name: string;
  /** Documents, the deleted ones included. */
  readonly size: number;
  readonly delCount: number;
  readonly sizeInBytes: number;
}

function SegmentTable({ segments }: { segments: readonly Segment[] }): VNode {
  const largest = Math.max(...segments.map(({ sizeInBytes }) => sizeInBytes));
  const bar = ({ size, delCount, sizeInBytes }: Segment): VNode => (
    <div class="segment">
      <span class="bar" style={{ width: percent(sizeInBytes, largest) }}>
        <span style={{ width: percent(delCount, size) }} />
      </span>
    </div>
  );
  return (
    <Card
      title={`${counted(segments.length, 'segment')}, ${formatBytes(sum(segments.map(({ sizeInBytes }) => sizeInBytes)))}`}
    >
      <Table
        rows={segments}
        columns={[
          { title: 'Name', cell: ({ name }) => <code>{name}</code> },
          { title: 'Share', cell: bar },
          { title: 'Documents', isNumber: true, cell: ({ size, delCount }) => formatNumber(size - delCount) },
          { title: 'Deleted', isNumber: true, cell: ({ delCount }) => formatNumber(delCount) },
          { title: 'Size', isNumber: true, cell: ({ sizeInBytes }) => formatBytes(sizeInBytes) },
        ]}
      />
    </Card>
  );
}

export function Segments({ core }: Route): VNode {
  const [isAsking, setAsking] = useState(false);
  const answer = useLoad(
    (signal) => solr<{ segments: Record<string, Segment> }>(`${core}/admin/segments`, {}, { signal }),
    [],
    { everyMs: 3000 },
  );
  const optimize = (): Promise<void> => solr(`${core}/update`, {}, { body: { optimize: {} } }).then(answer.reload);
  return (
    <Page
      title="Segments"
      about="The pieces of the index. They merge by themselves. Red marks deleted documents."
      actions={<button onClick={() => setAsking(true)}>Merge into one…</button>}
    >
      <Loaded from={answer}>
        {({ segments }) =>
          Object.keys(segments).length > 0 ? (
            <SegmentTable segments={Object.values(segments)} />
          ) : (
            <Empty title="No segments">The first commit of a document makes one.</Empty>
          )
        }
      </Loaded>
      {isAsking && (
        <FormDialog title="Merge all segments" verb="Merge" onSubmit={optimize} onClose={() => setAsking(false)}>
          <p>
            This commits, then writes the whole index again without its deleted documents. A large index takes a while.
          </p>
        </FormDialog>
      )}
    </Page>
  );
}

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Pairs, solr } from '../../api.ts';
import { counted, formatNumber } from '../../format.ts';
import { useLoad } from '../../hooks.ts';
import { Bars } from '../../kit/charts.tsx';
import { Tabs } from '../../kit/controls.tsx';
import { Empty, Loaded } from '../../kit/feedback.tsx';
import { Card } from '../../kit/layout.tsx';
import { link } from '../../router.ts';
import { termQuery } from '../../search/model.ts';

interface FieldTerms {
  readonly docs?: number;
  readonly distinct?: number;
  readonly topTerms?: Pairs<number>;
  /** How many terms are in up to 1, 2, 4, 8… documents. */
  readonly histogram?: Pairs<number>;
}

const bucketName = (most: number): string =>
  most <= 2 ? String(most) : `${formatNumber(most / 2 + 1)}–${formatNumber(most)}`;

/** `version` is the index's, so that a commit shows. */
export function Terms({ core, field, version }: { core: string; field: string; version?: number }): VNode {
  const [numTerms, setNumTerms] = useState('10');
  const luke = useLoad(
    (signal) => solr<{ fields: Record<string, FieldTerms> }>(`${core}/admin/luke`, { fl: field, numTerms }, { signal }),
    [numTerms, version],
  );
  return (
    <Loaded from={luke}>
      {({ fields }) => {
        const { docs = 0, distinct = 0, topTerms = [], histogram = [] } = fields[field] ?? {};
        if (distinct === 0) {
          return (
            <Empty title="No terms">
              No committed document has any here. Fields of points, and unindexed ones, never do.
            </Empty>
          );
        }
        const termLink = (term: string): VNode => (
          <a href={link(core, 'query', { q: termQuery(field, term) })}>{term}</a>
        );
        return (
          <div class="columns">
            <Card
              title="Top terms"
              actions={<Tabs label="How many" value={numTerms} options={['10', '50', '250']} onChange={setNumTerms} />}
            >
              <Bars bars={topTerms.map(([term, value]) => ({ label: termLink(term), value }))} />
            </Card>
            <Card title="Histogram">
              <p class="muted">
                {counted(distinct, 'term')} in {counted(docs, 'document')}, by how many documents have each.
              </p>
              <Bars bars={histogram.map(([most, value]) => ({ label: bucketName(Number(most)), value }))} />
            </Card>
          </div>
        );
      }}
    </Loaded>
  );
}

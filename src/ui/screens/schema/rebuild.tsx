import type { VNode } from 'preact';
import type { CoreStatus } from '../../cores.ts';
import { counted, formatNumber } from '../../format.ts';
import { Note } from '../../kit/feedback.tsx';

/** How far a core has come in indexing its documents again after a change of schema. */
export function RebuildNote({ rebuild }: Pick<CoreStatus, 'rebuild'>): VNode | null {
  if (!rebuild) return null;
  const { state, fields, docsDone, docsTotal, error } = rebuild;
  if (state === 'failed') return <Note tone="bad">The index could not be rebuilt for the new schema: {error}</Note>;
  return (
    <Note>
      Rebuilding {fields.join(', ')}: {formatNumber(docsDone)} of {counted(docsTotal, 'document')}. Searches go on
      meanwhile.
      <progress aria-label="Rebuild" value={docsDone} max={docsTotal} />
    </Note>
  );
}

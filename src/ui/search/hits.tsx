import type { VNode } from 'preact';
import { textOf } from '../format.ts';
import { Empty } from '../kit/feedback.tsx';
import { Pager } from '../kit/pager.tsx';
import { pushParams } from '../router.ts';
import { DocumentCard } from './document-card.tsx';
import type { SearchAnswer } from './model.ts';

const DEFAULT_ROWS = 10;

function Suggestion({ answer }: { answer: SearchAnswer }): VNode | null {
  const collation = answer.spellcheck?.collations?.at(0)?.[1];
  const q = typeof collation === 'object' ? collation.collationQuery : collation;
  if (!q) return null;
  return (
    <p>
      Did you mean{' '}
      <button class="small" onClick={() => pushParams({ q, start: undefined })}>
        {q}
      </button>
    </p>
  );
}

/** A page of documents, with the way to the other pages. */
export function Hits({
  answer,
  uniqueKey,
  isBrief,
}: {
  answer: SearchAnswer;
  uniqueKey?: string;
  isBrief?: boolean;
}): VNode {
  const { numFound = 0, start = 0, docs = [] } = answer.response ?? {};
  const rows = Number([answer.responseHeader?.params?.rows].flat()[0] ?? DEFAULT_ROWS);
  return (
    <div class="stack hits">
      <Suggestion answer={answer} />
      {numFound === 0 && <Empty title="Nothing matches">Try fewer words, or remove a filter.</Empty>}
      {docs.map((document, i) => (
        <DocumentCard key={uniqueKey ? textOf(document[uniqueKey]) : i} {...{ document, uniqueKey, answer, isBrief }} />
      ))}
      <Pager start={start} rows={rows} total={numFound} />
    </div>
  );
}

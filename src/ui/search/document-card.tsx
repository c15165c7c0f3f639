import './search.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber, textOf } from '../format.ts';
import { Facts } from '../kit/data.tsx';
import { Badge } from '../kit/feedback.tsx';
import { Fold } from '../kit/layout.tsx';
import { ExplanationTree } from './explanation.tsx';
import { MARK_END, MARK_START, type SearchAnswer, type SolrDocument, titleField } from './model.ts';

const LONGEST_VALUE = 400;
const MARKS = new RegExp(`[${MARK_START}${MARK_END}]`);

/** A value's highlighted passages or its start, and all of it on request. */
function FieldValue({ text, snippets }: { text: string; snippets?: readonly string[] }): VNode {
  const [isWhole, setWhole] = useState(false);
  const parts = snippets?.join(' … ').split(MARKS) ?? [text.slice(0, LONGEST_VALUE)];
  if (isWhole) return <>{text}</>;
  return (
    <>
      {parts.map((part, i) => (i % 2 === 1 ? <mark>{part}</mark> : part))}
      {parts.join('').length < text.trim().length && (
        <button class="more" aria-label="Show all" title="Show all" onClick={() => setWhole(true)}>
          …
        </button>
      )}
    </>
  );
}

interface Props {
  readonly document: SolrDocument;
  readonly uniqueKey?: string;
  /** Where its highlights and its explanation come from. */
  readonly answer?: SearchAnswer;
  /** Shows a passage of text, and folds the fields away. */
  readonly isBrief?: boolean;
}

export function DocumentCard({ document, uniqueKey = '', answer, isBrief }: Props): VNode {
  const id = textOf(document[uniqueKey]);
  const snippets = new Map(Object.entries(answer?.highlighting?.[id] ?? {}).filter(([, found]) => found.length > 0));
  const explanation = answer?.debug?.explain?.[id];
  const title = titleField(document);
  const shown = (name: string): VNode => <FieldValue text={textOf(document[name])} snippets={snippets.get(name)} />;
  const names = [...new Set([...Object.keys(document), ...snippets.keys()])].filter(
    (name) => ![uniqueKey, title, 'score'].includes(name) && !(isBrief && /^_.*_$/.test(name)),
  );
  const facts = <Facts of={Object.fromEntries(names.map((name) => [name, shown(name)]))} />;
  const wordCount = (name: string): number => textOf(document[name]).split(' ').length;
  const passage = names
    .filter((name) => !title || textOf(document[name]) !== textOf(document[title]))
    .sort((a, b) => wordCount(b) - wordCount(a))
    .at(0);
  return (
    <article class="card document">
      <div class="row">
        <h3>{title ? shown(title) : id}</h3>
        <code class="muted grow">{title && id}</code>
        {typeof document.score === 'number' && <Badge>score {formatNumber(document.score)}</Badge>}
      </div>
      {isBrief && passage && <p>{shown(passage)}</p>}
      {isBrief ? names.length > 1 && <Fold title="All fields">{facts}</Fold> : facts}
      {typeof explanation === 'object' && (
        <Fold title="Why this score">
          <ExplanationTree explanation={explanation} />
        </Fold>
      )}
    </article>
  );
}

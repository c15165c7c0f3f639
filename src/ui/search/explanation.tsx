import type { VNode } from 'preact';
import { formatNumber } from '../format.ts';
import type { Explanation } from './model.ts';

const OPEN_LEVELS = 3;

/** How a score came about. The scores of single terms start folded. */
export function ExplanationTree({ explanation, depth = 0 }: { explanation: Explanation; depth?: number }): VNode {
  const { value, description, details = [] } = explanation;
  const line = (
    <>
      <b>{formatNumber(Number(value))}</b> {description}
    </>
  );
  if (details.length === 0) return <div class="explanation leaf">{line}</div>;
  return (
    <details class="explanation" open={depth === 0 || (depth < OPEN_LEVELS && !description.startsWith('weight('))}>
      <summary>{line}</summary>
      {details.map((detail) => (
        <ExplanationTree explanation={detail} depth={depth + 1} />
      ))}
    </details>
  );
}

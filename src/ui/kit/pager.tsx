import type { VNode } from 'preact';
import { formatNumber } from '../format.ts';
import { pushParams } from '../router.ts';

/** Moves the `start` parameter of the address. */
export function Pager({ start, rows, total }: { start: number; rows: number; total: number }): VNode | null {
  if (rows === 0 || (start === 0 && total <= rows)) return null;
  function goTo(next: number): void {
    pushParams({ start: Math.max(0, next) });
    scrollTo(0, 0);
  }
  return (
    <nav class="row spread" aria-label="Pages">
      <button disabled={start === 0} onClick={() => goTo(start - rows)}>
        Previous
      </button>
      <span class="muted">
        {formatNumber(Math.min(start + 1, total))}–{formatNumber(Math.min(start + rows, total))} of{' '}
        {formatNumber(total)}
      </span>
      <button disabled={start + rows >= total} onClick={() => goTo(start + rows)}>
        Next
      </button>
    </nav>
  );
}

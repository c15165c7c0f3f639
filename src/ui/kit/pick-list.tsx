import './pick-list.css';
import type { VNode } from 'preact';

interface Pick {
  readonly label: string;
  readonly note?: string;
  readonly href: string;
  readonly isCurrent?: boolean;
}

/** Links to the things of which a screen shows one at a time. */
export function PickList({ label, picks }: { label: string; picks: readonly Pick[] }): VNode {
  return (
    <ul class="pick-list" aria-label={label}>
      {picks.map(({ label: text, note, href, isCurrent }) => (
        <li key={href}>
          <a href={href} aria-current={isCurrent || undefined}>
            <span>{text}</span> <span class="muted small">{note}</span>
          </a>
        </li>
      ))}
      {picks.length === 0 && <li class="muted">None</li>}
    </ul>
  );
}

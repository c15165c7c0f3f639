import './charts.css';
import type { ComponentChildren, VNode } from 'preact';
import { formatNumber } from '../format.ts';

export const percent = (part: number, whole: number): string => `${whole > 0 ? (100 * part) / whole : 0}%`;

interface Bar {
  readonly label: ComponentChildren;
  readonly value: number;
}

/** Labelled bars that lie on their sides. */
export function Bars({ bars }: { bars: readonly Bar[] }): VNode {
  const most = Math.max(...bars.map(({ value }) => value));
  return (
    <ol class="bars">
      {bars.map(({ label, value }) => (
        <li>
          <span>{label}</span>
          <span class="bar" style={{ width: percent(value, most) }} />
          <span class="muted">{formatNumber(value)}</span>
        </li>
      ))}
    </ol>
  );
}

interface LineChartProps {
  readonly title: string;
  /** Oldest first. */
  readonly values: readonly number[];

  format(value: number): string;
}

const HEADROOM = 1.15;
const FEWEST_STEPS = 10;

/** A measure over time, with the newest value at the right edge and zero at the bottom. */
export function LineChart({ title, values, format }: LineChartProps): VNode {
  const capacity = Math.max(FEWEST_STEPS, values.length);
  const peak = Math.max(0, ...values);
  const first = capacity - values.length;
  const line = values.map((value, i) => `${first + i},${100 - (100 * value) / (peak * HEADROOM || 1)}`).join(' ');
  const latest = values.at(-1);
  return (
    <figure class="card line-chart" aria-label={title}>
      <figcaption>
        <span class="muted small">{title}</span>
        <span class="muted small">peak {format(peak)}</span>
        <b>{latest === undefined ? '–' : format(latest)}</b>
      </figcaption>
      <svg viewBox={`0 0 ${capacity - 1} 100`} preserveAspectRatio="none" aria-hidden="true">
        <polygon points={`${first},100 ${line} ${capacity - 1},100`} />
        <polyline points={line} />
      </svg>
    </figure>
  );
}

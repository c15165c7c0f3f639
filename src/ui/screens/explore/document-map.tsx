import type { VNode } from 'preact';
import type { Overview } from './analysis.ts';

export interface Topic {
  readonly name: string;
  readonly colour: string;
  readonly members: readonly number[];
}

interface MapProps {
  readonly points: Overview['map']['points'];
  readonly topics: readonly Topic[];
  readonly chosen?: Topic;
  describe(index: number): string;
  onChoose(topic: Topic): void;
}

const [WIDTH, HEIGHT, MARGIN] = [640, 480, 30];
const MOST_NAMES = 12;
const [NAME_WIDTH, NAME_HEIGHT] = [90, 18];

function scale(values: readonly number[], size: number): (value: number) => number {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return (value) => MARGIN + ((size - 2 * MARGIN) * (value - least)) / (most - least || 1);
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each document as a dot in the colour of its cluster. Similar documents lie close together. */
export function DocumentMap({ points, topics, chosen, describe, onChoose }: MapProps): VNode {
  const toX = scale(
    points.flatMap(({ x }) => x ?? []),
    WIDTH,
  );
  const toY = scale(
    points.flatMap(({ y }) => y ?? []),
    HEIGHT,
  );
  const dotsOf = ({ members }: Topic): { index: number; x: number; y: number }[] =>
    members.map((index) => ({ index, x: toX(points[index].x ?? 0), y: toY(points[index].y ?? 0) }));
  const names: { text: string; x: number; y: number }[] = [];
  for (const topic of chosen ? [chosen] : topics.slice(0, MOST_NAMES)) {
    const dots = dotsOf(topic);
    const [x, y] = [median(dots.map((dot) => dot.x)), median(dots.map((dot) => dot.y))];
    const isFree = names.every((other) => Math.abs(other.x - x) > NAME_WIDTH || Math.abs(other.y - y) > NAME_HEIGHT);
    if (isFree) names.push({ text: topic.name.split(',')[0], x, y });
  }
  return (
    <svg class="document-map" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label="A map of the documents">
      {topics.map((topic, i) => (
        <g
          key={i}
          fill={topic.colour}
          opacity={chosen && chosen !== topic ? 0.12 : 0.8}
          onClick={() => onChoose(topic)}
        >
          {dotsOf(topic).map(({ index, x, y }) => (
            <circle key={index} cx={x} cy={y} r={3}>
              <title>{describe(index)}</title>
            </circle>
          ))}
        </g>
      ))}
      {names.map(({ text, x, y }, i) => (
        <text key={i} x={x} y={y}>
          {text}
        </text>
      ))}
    </svg>
  );
}

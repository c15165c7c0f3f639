// Trims a field's values for display, and puts markers around matches.
import { UNSPACED } from '../../mining/words.ts';
import { flag, limit, object, text, type ValueOf } from '../request/properties.ts';
import type { Range } from './marks.ts';

export const CONTENT_FIELD = object({
  highlighting: object({ enabled: flag(true), startMarker: text('⁌%s⁍'), endMarker: text('⁌\\%s⁍') }),
  maxValueLength: limit(250),
  maxValues: limit(3),
  truncationMarker: text('…'),
  valueCount: flag(false),
});

export type ContentField = ValueOf<typeof CONTENT_FIELD>;

export interface Mark extends Range {
  readonly name: string;
}

/** `bounds` are those of the value that it lies in. */
interface Passage extends Range {
  readonly bounds: Range;
}

/** Marks that cross are closed and opened again, so that they nest. */
function withMarkers(
  content: string,
  { start, end }: Range,
  marks: readonly Mark[],
  { highlighting }: ContentField,
): string {
  const inside = marks
    .filter((mark) => mark.start < end && mark.end > start)
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const edges = inside.flatMap((mark) => [Math.max(start, mark.start), Math.min(end, mark.end)]);
  const cuts = [...new Set([start, ...edges, end])].sort((a, b) => a - b);
  const markers = (template: string, some: readonly Mark[]): string =>
    some.map(({ name }) => template.replaceAll('%s', () => name)).join('');
  let open: Mark[] = [];
  const pieces = cuts.map((at, i) => {
    const wanted = inside.filter((mark) => mark.start <= at && at < Math.min(end, mark.end));
    let kept = 0;
    while (kept < open.length && open[kept] === wanted[kept]) kept++;
    const change =
      markers(highlighting.endMarker, open.slice(kept).reverse()) +
      markers(highlighting.startMarker, wanted.slice(kept));
    open = wanted;
    return change + content.slice(at, cuts[i + 1] ?? at);
  });
  return pieces.join('');
}

const canCutAt = (character: string): boolean => /\s/.test(character) || UNSPACED.test(character);

/** Widens `core` to about `length` characters within `limits`, without cutting a word. */
function around(content: string, core: Range, limits: Range, length: number): Range {
  const room = Math.max(0, length - (core.end - core.start));
  const from = Math.max(
    limits.start,
    Math.min(core.start - Math.floor(room / 2), limits.end - room - (core.end - core.start)),
  );
  let [start, end] = [from, Math.min(limits.end, Math.max(core.end, from + length))];
  while (start > limits.start && start < core.start && !canCutAt(content[start - 1])) start++;
  while (end < limits.end && end > core.end && !canCutAt(content[end])) end--;
  return { start, end };
}

/** The passages with the most marks, in the order of the text. */
function bestPassages(
  content: string,
  values: readonly Range[],
  marks: readonly Mark[],
  config: ContentField,
): Passage[] {
  const candidates = values.flatMap((bounds) => {
    const own = marks
      .filter(({ start }) => start >= bounds.start && start < bounds.end)
      .sort((a, b) => a.start - b.start);
    const groups: { start: number; end: number; count: number }[] = [];
    for (const { start, end } of own) {
      const last = groups.at(-1);
      if (last && (end - last.start <= config.maxValueLength || start < last.end))
        [last.end, last.count] = [Math.max(last.end, end), last.count + 1];
      else groups.push({ start, end, count: 1 });
    }
    let reached = bounds.start;
    return groups.map(({ start, end, count }, i) => {
      const limits = { start: reached, end: groups.at(i + 1)?.start ?? bounds.end };
      const passage = around(content, { start, end: Math.min(end, bounds.end) }, limits, config.maxValueLength);
      reached = passage.end;
      return { ...passage, bounds, count };
    });
  });
  return candidates
    .sort((a, b) => b.count - a.count)
    .slice(0, config.maxValues)
    .sort((a, b) => a.start - b.start);
}

/** The offsets of marks count as if one character stood between values. */
export function displayValues(values: readonly string[], marks: readonly Mark[], config: ContentField): string[] {
  const { maxValues, maxValueLength, truncationMarker } = config;
  const content = values.join(' ');
  let offset = 0;
  const all = values.map(({ length }) => ({ start: offset, end: (offset += length + 1) - 1 }));
  const leading = (bounds: Range): Passage => {
    const end = Math.min(bounds.end, bounds.start + maxValueLength);
    const splitsCharacter = (content.codePointAt(end - 1) ?? 0) > 0xffff;
    return { start: bounds.start, end: splitsCharacter ? end - 1 : end, bounds };
  };
  const passages = marks.length > 0 ? bestPassages(content, all, marks, config) : all.slice(0, maxValues).map(leading);
  const shown = passages.map((passage) => {
    const [before, after] = [passage.start > passage.bounds.start, passage.end < passage.bounds.end].map((isCut) =>
      isCut ? truncationMarker : '',
    );
    return before + withMarkers(content, passage, marks, config) + after;
  });
  return values.length > maxValues && truncationMarker !== '' ? [...shown, truncationMarker] : shown;
}

// Widens a tag over the markup at its edges, so that an element put around it leaves the XML well-formed.
import { badRequest } from '../../base/errors.ts';
import { floorIndex } from '../../index/int-list.ts';
import type { Tag } from './find-tags.ts';

interface Element {
  readonly parent?: Element;
  readonly name: string;
  readonly start: number;
  readonly contentStart: number;
  contentEnd: number;
  end: number;
}

const MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(\/?)([^\s<>/!?]+)(?:[\s/](?:"[^"<]*"|'[^'<]*'|[^<>"'])*)?>/g;

/** The offsets at which the innermost element changes, and that element from each on. */
function readElements(xml: string): { offsets: number[]; elements: Element[] } {
  let open: Element = { name: '', start: 0, contentStart: 0, contentEnd: xml.length, end: Infinity };
  const offsets = [0];
  const elements = [open];
  for (const { 0: markup, 1: slash, 2: name, index } of xml.matchAll(MARKUP)) {
    if (!name || markup.endsWith('/>')) continue;
    const end = index + markup.length;
    if (!slash) open = { parent: open, name, start: index, contentStart: end, contentEnd: end, end };
    else if (open.parent && open.name === name) open = Object.assign(open, { contentEnd: index, end }).parent ?? open;
    else throw badRequest(`xmlOffsetAdjust needs well-formed XML, but </${name}> at offset ${index} closes nothing.`);
    offsets.push(slash ? end : index);
    elements.push(open);
  }
  if (open.parent) throw badRequest(`xmlOffsetAdjust needs well-formed XML, but <${open.name}> is never closed.`);
  return { offsets, elements };
}

/** Leaves out the tags that cannot be widened without taking in other text. */
export function adjustToXml(xml: string, tags: readonly Tag[]): Tag[] {
  const { offsets, elements } = readElements(xml);
  const hasText = (from: number, to: number): boolean => xml.slice(from, to).trim() !== '';
  return tags.flatMap(({ start, end, docs }) => {
    // A char filter counts a closing tag to the word before it.
    const closing = xml[end - 1] === '>' ? xml.lastIndexOf('<', end - 2) : -1;
    if (closing > start) end = closing;
    let ancestor = elements[floorIndex(offsets, start)];
    let last = elements[floorIndex(offsets, end - 1)];
    for (; ancestor.parent && end >= ancestor.end; ancestor = ancestor.parent) {
      if (hasText(ancestor.contentStart, start)) return [];
      start = ancestor.start;
    }
    for (; last.parent && last !== ancestor; last = last.parent) {
      if (hasText(end, last.contentEnd)) return [];
      end = last.end;
    }
    return [{ start, end, docs }];
  });
}

// Selects from a document's XHTML, and writes it as text or markup.
import { badRequest } from '../base/errors.ts';
import { addValue } from './metadata.ts';
import type { ExtractionRequest, Metadata } from './model.ts';
import { type Content, isTag, type Tag, tag } from './tree.ts';

const INLINE = /^(a|q|img|html|head|body|tbody|thead|meta)$/;
const STEP = /(\/\/?)(descendant::?)?(?:xhtml:)?(node\(\)|text\(\)|@?(?:\*|[\w-]+))/gy;

export function page(metadata: Metadata, body: Content[]): Tag {
  const described = [...metadata].flatMap(([name, values]) =>
    values.map((content) => tag('meta', [], { name, content })),
  );
  const head = tag('head', [...described, tag('title', metadata.get('dc:title'))]);
  return tag('html', [head, tag('body', body)], { xmlns: 'http://www.w3.org/1999/xhtml' });
}

function stepFrom(parent: Tag, test: string, isDeep: boolean): Content[] {
  const own = Object.entries(parent.attributes).flatMap(([name, value]) =>
    test === '@*' || test === `@${name}` ? `${value} ` : [],
  );
  const below = parent.children.flatMap((child) => {
    const matches = test === 'node()' || (isTag(child) ? test === '*' || test === child.name : test === 'text()');
    return matches ? child : isDeep && isTag(child) ? stepFrom(child, test, true) : [];
  });
  return [...own, ...below];
}

/** The part of XPath that Tika has: names, `*`, `//`, `node()`, `text()` and attributes. */
export function select(root: Tag, xpath: string): Content[] {
  const steps = [...xpath.matchAll(STEP)];
  if (steps.map(([text]) => text).join('') !== xpath)
    throw badRequest(
      `The xpath "${xpath}" is not supported. Use a plain path, such as /xhtml:html/xhtml:body/xhtml:div//node().`,
    );
  return steps.reduce<Content[]>(
    (found, [, slashes, axis, test]) =>
      found.filter(isTag).flatMap((parent) => stepFrom(parent, test, slashes === '//' || Boolean(axis))),
    [tag('', [root])],
  );
}

export function asText(content: Content): string {
  if (!isTag(content)) return content;
  const inner = content.children.map(asText).join('');
  if (INLINE.test(content.name)) return inner;
  return /^t[dh]$/.test(content.name) ? `${inner.trim()}\t` : `\n${inner}\n`;
}

function escaped(text: string): string {
  const entities: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
  return text.replace(/[&<>"]|[^\P{Cc}\t\n\r]/gu, (character) => entities[character] ?? ' ');
}

export function asMarkup(content: Content): string {
  if (!isTag(content)) return escaped(content);
  const { name, attributes, children } = content;
  const start = [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escaped(value)}"`)].join(' ');
  const markup = children.length === 0 ? `<${start}/>` : `<${start}>${children.map(asMarkup).join('')}</${name}>`;
  return /^(a|q|img|td|th)$/.test(name) ? markup : `${markup}\n`;
}

export function capture(
  contents: readonly Content[],
  request: ExtractionRequest,
  captured: Metadata = new Map(),
): Metadata {
  for (const element of contents.filter(isTag)) {
    const { name, attributes, children } = element;
    if (request.capturesAttributes && name !== 'html')
      for (const value of Object.values(attributes)) addValue(captured, name, value);
    if (request.capture?.includes(name)) addValue(captured, name, asText(element));
    capture(children, request, captured);
  }
  return captured;
}

// The tree that a transformation builds, and its text.
import { escapeXml } from '../xml/writer.ts';

export interface ResultElement {
  readonly name: string;
  readonly attributes: Map<string, string>;
  readonly children: ResultNode[];
}

/** Text, markup that is written as it stands, or an element. */
export type ResultNode = string | { readonly markup: string; readonly text?: string } | ResultElement;

const HTML_WITHOUT_END = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
const HTML_WITHOUT_ESCAPES = /^(script|style)$/i;

export function resultElement(name = ''): ResultElement {
  return { name, attributes: new Map(), children: [] };
}

export function textIn(node: ResultNode): string {
  if (typeof node === 'string') return node;
  return 'markup' in node ? (node.text ?? '') : node.children.map(textIn).join('');
}

/** `namespaces` are the declarations in force, which are not repeated. */
export function markupOf(
  node: ResultNode,
  isHtml: boolean,
  namespaces: ReadonlyMap<string, string> = new Map([['xmlns', '']]),
): string {
  if (typeof node === 'string') return escapeXml(node);
  if ('markup' in node) return node.markup;
  const attributes = [...node.attributes].filter(([name, value]) => namespaces.get(name) !== value);
  const inForce = new Map([...namespaces, ...attributes.filter(([name]) => name.startsWith('xmlns'))]);
  const start =
    node.name + attributes.map(([name, value]) => ` ${name}="${escapeXml(value).replaceAll('"', '&quot;')}"`).join('');
  const content =
    isHtml && HTML_WITHOUT_ESCAPES.test(node.name)
      ? textIn(node)
      : node.children.map((child) => markupOf(child, isHtml, inForce)).join('');
  if (content === '' && (!isHtml || HTML_WITHOUT_END.test(node.name))) return isHtml ? `<${start}>` : `<${start}/>`;
  return `<${start}>${content}</${node.name}>`;
}

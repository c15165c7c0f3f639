// The tree that config files are read into.
import { withPlace } from '../base/errors.ts';
import { escapePlaceholders, type Properties, substitute } from './properties.ts';

export interface XmlElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlElement[];
  /** The text directly inside, untrimmed. */
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
}

export function createElement(
  tag: string,
  attributes: XmlElement['attributes'] = {},
  content: string | readonly XmlElement[] = [],
): XmlElement {
  return typeof content === 'string'
    ? { tag, attributes, children: [], text: content }
    : { tag, attributes, children: content, text: '' };
}

export function childrenNamed(parent: XmlElement | undefined, tag: string): XmlElement[] {
  return parent?.children.filter((child) => child.tag === tag) ?? [];
}

/** The first element at a path of tags. */
export function descend(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((element, tag) => element?.children.find((child) => child.tag === tag), parent);
}

/** A class's name without its package. */
export function shortClassName(name = ''): string {
  return name.slice(name.lastIndexOf('.') + 1).trim();
}

/** Runs `action`, and puts the element's file, line and name in front of any error. */
export function atElement<T>({ tag, attributes, file, line }: XmlElement, action: () => T): T {
  return withPlace(() => {
    const name = attributes.name === undefined ? `<${tag}>` : `${tag} "${attributes.name}"`;
    return file === undefined ? name : `${file}${line ? `:${line}` : ''}: ${name}`;
  }, action);
}

const hasPlaceholder = ({ text, attributes, children }: XmlElement): boolean =>
  text.includes('$') || Object.values(attributes).some((value) => value.includes('$')) || children.some(hasPlaceholder);

/** What has no placeholder is not copied, so cores with the same files share it. */
export function withProperties(element: XmlElement, properties: Properties): XmlElement {
  if (!hasPlaceholder(element)) return element;
  const fill = (text: string): string =>
    text.includes('$') ? atElement(element, () => substitute(text, properties)) : text;
  const attributes: Record<string, string> = {};
  for (const name in element.attributes) attributes[name] = fill(element.attributes[name]);
  const children = element.children.map((child) => withProperties(child, properties));
  return { ...element, attributes, children, text: fill(element.text) };
}

function escapeXml(text: string): string {
  return escapePlaceholders(text).replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** XML that reads back, with properties applied, as the same tree. */
export function formatXml({ tag, attributes, children, text }: XmlElement, indent = ''): string {
  const start = [tag, ...Object.entries(attributes).map(([name, value]) => `${name}="${escapeXml(value)}"`)].join(' ');
  if (children.length > 0) {
    return `${indent}<${start}>\n${children.map((child) => formatXml(child, `${indent}  `)).join('')}${indent}</${tag}>\n`;
  }
  return text.trim() === '' ? `${indent}<${start}/>\n` : `${indent}<${start}>${escapeXml(text)}</${tag}>\n`;
}

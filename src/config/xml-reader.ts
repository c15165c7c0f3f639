// Reads a config file with its DTD entities and XIncludes, none of which may leave the config directory.
import { posix } from 'node:path';
import type * as FastXml from 'fast-xml-parser';
import { badRequest, withPlace } from '../base/errors.ts';
import { lazy, lazyRequire } from '../base/package.ts';
import type { Resources } from '../base/resources.ts';
import { childrenNamed, type XmlElement } from './xml-element.ts';

type ParsedNode = Record<string | symbol, unknown>;
type Entity = { readonly text: string } | { readonly file: string };

const fastXml: () => typeof FastXml = lazyRequire('fast-xml-parser');
const parser: () => FastXml.XMLParser = lazy(
  () =>
    new (fastXml().XMLParser)({
      preserveOrder: true,
      ignoreAttributes: false,
      attributeNamePrefix: '@',
      parseTagValue: false,
      trimValues: false,
      processEntities: false,
      captureMetaData: true,
    }),
);

const MOST_EXPANSIONS = 10_000;
const MOST_EXPANDED_CHARS = 50_000_000;
const DEEPEST_NESTING = 20;
const ENTITY_TAG = 'sundog-entity';
const PREDEFINED: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }),
);
const MARKUP = /<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)\]\]>|<!DOCTYPE[^[>]*(?:\[(.*?)\]\s*)?>|&([A-Za-z_][\w.-]*);/gs;
const DECLARATION =
  /<!--.*?-->|<!ENTITY\s+([\w.-]+)\s+(SYSTEM\s+|PUBLIC\s+(?:"[^"]*"|'[^']*')\s+)?(?:"([^"]*)"|'([^']*)')/gs;

function decodeReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#x([\da-f]+)|#(\d+)|(\w+));/gi, (whole, hex?: string, decimal?: string, name?: string) => {
    if (name) return PREDEFINED.get(name) ?? whole;
    const code = hex ? parseInt(hex, 16) : Number(decimal);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

function decodeFile(bytes: Uint8Array): string {
  const head = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const marked = head.startsWith('\xff\xfe') ? 'utf-16le' : head.startsWith('\xfe\xff') ? 'utf-16be' : undefined;
  const encoding = marked ?? /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(head)?.[1] ?? 'utf-8';
  try {
    return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    throw badRequest(`The encoding ${encoding} is not supported. Save the file as UTF-8.`);
  }
}

/** Gives the line of each position, for positions that come in order. */
function lineCounter(text: string): (position: number) => number {
  let line = 1;
  let next = text.indexOf('\n');
  return (position) => {
    for (; next >= 0 && next < position; next = text.indexOf('\n', next + 1)) line++;
    return line;
  };
}

const beside = (file: string, name: string): string =>
  /^\/|:/.test(name) ? name : posix.join(posix.dirname(file), name);

/** The last few files that include nothing, by name and text: many cores often have the same ones. */
const recentFiles = new Map<string, XmlElement>();
const MOST_RECENT_FILES = 8;
const LONGEST_RECENT_FILE = 2 ** 18;

class XmlReader {
  readonly #entities = new Map<string, Entity>();
  #expansions = 0;
  #expandedChars = 0;
  hasIncluded = false;

  constructor(readonly resources: Resources) {}

  /** A nameless element that holds what is at the top of the file. */
  read(file: string, depth: number): XmlElement {
    const source = decodeFile(this.resources.bytes(file));
    const text = `<top>${withPlace(file, () => this.#prepare(source, file, depth))}</top>`;
    const verdict = fastXml().XMLValidator.validate(text);
    if (verdict !== true) throw badRequest(`${file}:${verdict.err.line}: not well-formed XML: ${verdict.err.msg}`);
    const [top] = parser().parse(text) as ParsedNode[];
    return this.#convert(top, file, lineCounter(text), depth);
  }

  /** Leaves only elements and text, each on the line where it was. */
  #prepare(source: string, file: string, depth: number): string {
    this.#expandedChars += source.length;
    if (depth > DEEPEST_NESTING || ++this.#expansions > MOST_EXPANSIONS || this.#expandedChars > MOST_EXPANDED_CHARS) {
      throw badRequest('Entities or includes refer to each other in a circle, or expand to too much text.');
    }
    return source.replace(MARKUP, (whole, cdata?: string, declarations?: string, name?: string) => {
      if (cdata !== undefined) return cdata.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
      if (name !== undefined) return PREDEFINED.has(name) ? whole : this.#expand(name, file, depth);
      if (declarations !== undefined) this.#declare(declarations, file);
      return whole.replace(/[^\n]+/g, '');
    });
  }

  #declare(declarations: string, file: string): void {
    for (const [, name, external, doubleQuoted, singleQuoted] of declarations.matchAll(DECLARATION)) {
      if (name === undefined || this.#entities.has(name)) continue;
      const value = doubleQuoted ?? singleQuoted;
      this.#entities.set(name, external ? { file: beside(file, value) } : { text: value });
    }
  }

  #expand(name: string, file: string, depth: number): string {
    const entity = this.#entities.get(name);
    if (!entity) throw badRequest(`The entity &${name}; is not declared. Write a plain ampersand as &amp;.`);
    return 'text' in entity ? this.#prepare(entity.text, file, depth + 1) : `<${ENTITY_TAG} name="${name}"/>`;
  }

  #convert(node: ParsedNode, file: string, lineAt: (position: number) => number, depth: number): XmlElement {
    const tag = Object.keys(node).find((key) => key !== ':@') ?? '';
    const place = node[fastXml().XMLParser.getMetaDataSymbol() as symbol] as { startIndex: number } | undefined;
    const line = lineAt(place?.startIndex ?? 0);
    const attributes: Record<string, string> = {};
    for (const [name, value] of Object.entries((node[':@'] ?? {}) as Record<string, string>)) {
      if (!/^@xml(ns|:)/.test(name)) attributes[name.slice(1)] = decodeReferences(value.replace(/[\t\n]/g, ' '));
    }
    const children: XmlElement[] = [];
    let text = '';
    for (const childNode of node[tag] as ParsedNode[]) {
      if ('#text' in childNode) {
        text += decodeReferences(String(childNode['#text']));
        continue;
      }
      const child = this.#convert(childNode, file, lineAt, depth);
      if (child.tag !== ENTITY_TAG && !child.tag.endsWith(':include')) children.push(child);
      else {
        const included = withPlace(`${file}:${child.line}`, () => this.#include(child, file, depth));
        children.push(...included.children);
        text += included.text;
      }
    }
    return { tag, attributes, children, text, file, line };
  }

  #include(element: XmlElement, from: string, depth: number): Pick<XmlElement, 'children' | 'text'> {
    this.hasIncluded = true;
    const { name, href = '', parse, xpointer } = element.attributes;
    const entity = element.tag === ENTITY_TAG ? this.#entities.get(name) : undefined;
    if (entity && 'file' in entity) return this.read(entity.file, depth + 1);
    const file = beside(from, href);
    const fallback = element.children.find((child) => child.tag.endsWith(':fallback'));
    if (fallback && !this.resources.exists(file)) return fallback;
    if (parse === 'text') return { children: [], text: this.resources.text(file) };
    const top = this.read(file, depth + 1);
    return { children: xpointer === undefined ? top.children : pointedAt(top, xpointer), text: '' };
  }
}

/** Follows `element(/1/2)`, or `xpointer(/a/*)` with a plain path. */
function pointedAt(top: XmlElement, pointer: string): XmlElement[] {
  const parts = /^(?:element\(((?:\/\d+)+)\)|xpointer\(\/?((?:\/(?:[\w-]+|\*))+)\))$/.exec(pointer.trim());
  if (!parts) throw badRequest(`The xpointer "${pointer}" is not supported. Use element(/1/2) or xpointer(/root/*).`);
  const step = (parent: XmlElement, name: string): readonly XmlElement[] => {
    if (parts[1]) return parent.children.slice(Number(name) - 1, Number(name));
    return name === '*' ? parent.children : childrenNamed(parent, name);
  };
  return (parts[1] ?? parts[2])
    .split('/')
    .slice(1)
    .reduce((found, name) => found.flatMap((parent) => step(parent, name)), [top]);
}

/** The root element of a file. Placeholders are left as they are. */
export function readXml(resources: Resources, file: string): XmlElement {
  const key = `${file}\0${Buffer.from(resources.bytes(file)).toString('latin1')}`;
  const known = recentFiles.get(key);
  if (known) return known;
  const reader = new XmlReader(resources);
  const { children } = reader.read(file, 0);
  if (children.length !== 1) throw badRequest(`${file} must have one root element, but has ${children.length}.`);
  if (reader.hasIncluded || key.length > LONGEST_RECENT_FILE) return children[0];
  if (recentFiles.size === MOST_RECENT_FILES) recentFiles.delete([...recentFiles.keys()][0]);
  recentFiles.set(key, children[0]);
  return children[0];
}

/** The root element of a text that stands alone, and so can include nothing. */
export function parseXml(text: string): XmlElement {
  const name = 'text';
  const bytes = (file: string): Uint8Array => {
    if (file !== name) throw badRequest(`${file} cannot be included here.`);
    return Buffer.from(text);
  };
  return readXml({ exists: (file) => file === name, bytes, text: (file) => decodeFile(bytes(file)) }, name);
}

import { textOf } from '../../base/value-text.ts';
import { DocumentList, Markup, type Value } from '../../base/values.ts';
import type { ResponseWriter } from '../model.ts';
import { isDocument, isIndented, isNumeric, lineStart, numberType, type Pairs, pairsOf } from '../shapes.ts';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML cannot hold most control characters at all; Solr writes them as `#1;`. */
const escapeCharacter = (character: string): string => ENTITIES[character] ?? `#${character.charCodeAt(0)};`;

export const escapeXml = (text: string): string => text.replace(/[&<>]|[^\t\n\r -\ufffd]/g, escapeCharacter);

function attribute(name: string, value: Value): string {
  const text = escapeXml(textOf(value)).replace(/["\t\n\r]/g, (mark) => ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);
  return ` ${name}="${text}"`;
}

const unnamed = (values: readonly Value[] = []): Pairs => values.map((value) => [null, value]);

class XmlPrinter {
  constructor(private readonly isIndented: boolean) {}

  members(pairs: Pairs, depth: number): string {
    let text = '';
    for (const [name, value] of pairs) text += this.#lineStart(depth) + this.#element(name, value, depth);
    return text;
  }

  #lineStart(depth: number): string {
    return this.isIndented ? lineStart(depth) : '';
  }

  #element(name: string | null, value: Value, depth: number): string {
    const named = name === null ? '' : attribute('name', name);
    const leaf = (tag: string): string => `<${tag}${named}>${escapeXml(textOf(value))}</${tag}>`;
    const parent = (tag: string, pairs: Pairs): string =>
      pairs.length === 0
        ? `<${tag}${named}/>`
        : `<${tag}${named}>${this.members(pairs, depth + 1)}${this.#lineStart(depth)}</${tag}>`;

    if (value === null) return `<null${named}/>`;
    if (typeof value === 'string' || value instanceof Uint8Array) return leaf('str');
    if (typeof value === 'boolean') return leaf('bool');
    if (isNumeric(value)) return leaf(numberType(value));
    if (value instanceof Date) return leaf('date');
    if (value instanceof Markup) return `<raw${named}>${value.xml}</raw>`;
    if (Array.isArray(value)) return parent('arr', unnamed(value));
    if (isDocument(value)) {
      return `<doc${named}>${this.members([...value.fields, ...unnamed(value.children)], depth + 1)}</doc>`;
    }
    if (!(value instanceof DocumentList)) return parent('lst', pairsOf(value));
    const counts = pairsOf(value).map(([key, count]) => (key === 'docs' ? '' : attribute(key ?? '', count)));
    return `<result${named}${counts.join('')}>${this.members(unnamed(value.docs), depth + 1)}${this.#lineStart(depth)}</result>`;
  }
}

export const xmlWriter = {
  contentType: () => 'application/xml;charset=utf-8',
  write(sections, params): string {
    const stylesheet = params.get('stylesheet');
    const link = stylesheet ? `<?xml-stylesheet type="text/xsl"${attribute('href', stylesheet)}?>\n` : '';
    const body = new XmlPrinter(isIndented(params.get('indent'))).members([...sections], 0);
    return `<?xml version="1.0" encoding="UTF-8"?>\n${link}<response>\n${body}\n</response>\n`;
  },
} satisfies ResponseWriter;

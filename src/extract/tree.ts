// One small tree serves for the XML inside documents and for the XHTML that is made of them.
import { SaxesParser } from 'saxes';
import { decodeText } from './charset.ts';

export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: Content[];
}

export type Content = Tag | string;

export function tag(name: string, children: Content[] = [], attributes: Tag['attributes'] = {}): Tag {
  return { name, attributes, children };
}

export const isTag = (content: Content): content is Tag => typeof content !== 'string';

/** Elements lose their prefixes; attributes keep them. No entity is ever fetched. */
export function parseTree(bytes: Buffer): Tag {
  const open = [tag('')];
  const parser = new SaxesParser();
  const append = (content: Content): void => void open[open.length - 1].children.push(content);
  parser.on('opentag', ({ name, attributes }) => {
    const element = tag(name.slice(name.indexOf(':') + 1), [], attributes);
    append(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', append);
  parser.on('cdata', append);
  parser.write(decodeText(bytes).text).close();
  return open[0];
}

/** The outermost elements of this name, at any depth. */
export function find(within: Tag | undefined, name: string, found: Tag[] = []): Tag[] {
  for (const child of within?.children ?? []) {
    if (!isTag(child)) continue;
    if (child.name === name) found.push(child);
    else find(child, name, found);
  }
  return found;
}

export function textIn(content: Content | undefined): string {
  return typeof content === 'object' ? content.children.map(textIn).join('') : (content ?? '');
}

/** An attribute by its name without a prefix. */
export function attribute(element: Tag | undefined, name: string): string | undefined {
  return Object.entries(element?.attributes ?? {}).find(([key]) => key === name || key.endsWith(`:${name}`))?.[1];
}

export function paragraphs(text: string): Tag[] {
  return text.split(/\r\n?|\n/).flatMap((line) => (line.trim() === '' ? [] : tag('p', [line])));
}

/** What becomes of an element. `inner` converts its children. */
export type Rules = Readonly<Record<string, (element: Tag, inner: () => Content[]) => Content | Content[]>>;

export const becomes =
  (name: string): Rules[string] =>
  (_, inner) =>
    tag(name, inner());

export const dropped: Rules[string] = () => [];

/** An element without a rule leaves its converted children. Text stays only if `keepsText`, or through a rule. */
export function convert(parent: Tag | undefined, rules: Rules, keepsText: boolean): Content[] {
  return (parent?.children ?? []).flatMap((child) => {
    if (!isTag(child)) return keepsText ? child : [];
    const inner = (): Content[] => convert(child, rules, keepsText);
    return Object.hasOwn(rules, child.name) ? rules[child.name](child, inner) : inner();
  });
}

/** A spreadsheet's page. Cells that are not there take no room. */
export function sheet(name: string, rows: readonly (readonly string[])[]): Tag {
  const cellsOf = (row: readonly string[]): Tag[] => row.flatMap((text) => tag('td', [text]));
  const table = tag('table', [
    tag(
      'tbody',
      rows.flatMap((row) => tag('tr', cellsOf(row))),
    ),
  ]);
  return tag('div', [tag('h1', [name]), table], { class: 'page' });
}

import { badRequest } from '../../base/errors.ts';
import { addValue, type Property, setProperty } from '../metadata.ts';
import type { FormatReader } from '../model.ts';
import { attribute, becomes, convert, dropped, find, type Rules, tag, textIn } from '../tree.ts';
import { XmlPackage } from '../zip.ts';

const PROPERTIES: Readonly<Record<string, Property>> = {
  title: 'title',
  'initial-creator': 'author',
  creator: 'lastAuthor',
  subject: 'subject',
  description: 'description',
  keyword: 'keywords',
  language: 'language',
  'creation-date': 'created',
  date: 'modified',
  generator: 'application',
};

const RULES: Rules = {
  p: becomes('p'),
  h: (element, inner) => tag(`h${/^[1-6]$/.exec(attribute(element, 'outline-level') ?? '')?.[0] ?? 1}`, inner()),
  a: (element, inner) => tag('a', inner(), { href: attribute(element, 'href') ?? '' }),
  s: () => ' ',
  tab: () => '\t',
  'line-break': () => '\n',
  list: becomes('ul'),
  'list-item': becomes('li'),
  table: becomes('table'),
  'table-row': becomes('tr'),
  'table-cell': becomes('td'),
  page: (_, inner) => tag('div', inner(), { class: 'page' }),
  'tracked-changes': dropped,
  'note-citation': dropped,
  'binary-data': dropped,
};

export const readOpenDocument: FormatReader = (reading) => {
  const { metadata } = reading;
  const parts = new XmlPackage(reading);
  if (find(parts.part('META-INF/manifest.xml'), 'encryption-data').length > 0)
    throw badRequest('It is encrypted. Save a copy without a password.');
  const meta = parts.part('meta.xml');
  for (const [element, property] of Object.entries(PROPERTIES))
    for (const found of find(meta, element)) setProperty(metadata, property, textIn(found));
  for (const custom of find(meta, 'user-defined'))
    addValue(metadata, `custom:${attribute(custom, 'name')}`, textIn(custom));
  setProperty(metadata, 'pages', attribute(find(meta, 'document-statistic').at(0), 'page-count'));
  const body = find(parts.part('content.xml'), 'body').at(0);
  // Only a text's headers and footers hold words of the author's; the others' are placeholders.
  const margins = find(body, 'text').length > 0 ? find(parts.part('styles.xml'), 'master-page') : [];
  return [body, ...margins].flatMap((part) => convert(part, RULES, true));
};

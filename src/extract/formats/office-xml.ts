// Word, Excel and PowerPoint since 2007.
import { addValue, type Property, setProperty } from '../metadata.ts';
import type { FormatReader } from '../model.ts';
import {
  attribute,
  becomes,
  type Content,
  convert,
  dropped,
  find,
  isTag,
  type Rules,
  sheet,
  type Tag,
  tag,
  textIn,
} from '../tree.ts';
import { XmlPackage } from '../zip.ts';
import { CellFormats } from './cell-text.ts';

const PROPERTIES: Readonly<Record<string, Property>> = {
  title: 'title',
  creator: 'author',
  lastModifiedBy: 'lastAuthor',
  subject: 'subject',
  description: 'description',
  keywords: 'keywords',
  language: 'language',
  created: 'created',
  modified: 'modified',
  Pages: 'pages',
  Slides: 'pages',
  Application: 'application',
};

/** All three write running text with the same local names. */
const TEXT: Rules = {
  t: textIn,
  tab: () => '\t',
  br: () => '\n',
  cr: () => '\n',
  noBreakHyphen: () => '-',
  tbl: becomes('table'),
  tr: becomes('tr'),
  tc: becomes('td'),
  p(element, inner) {
    const properties = element.children.filter(isTag).find(({ name }) => name === 'pPr');
    const level = /^heading ?([1-6])$/i.exec(attribute(find(properties, 'pStyle').at(0), 'val') ?? '')?.[1];
    return tag(level ? `h${level}` : 'p', inner());
  },
  pPr: dropped,
  // Tracked deletions, pronunciation guides, and a second copy for older programs.
  del: dropped,
  moveFrom: dropped,
  rPh: dropped,
  Fallback: dropped,
};

function reader(readBody: (parts: XmlPackage, main: string) => Content[]): FormatReader {
  return (reading) => {
    const parts = new XmlPackage(reading);
    for (const name of parts.related('', 'core-properties', 'extended-properties')) {
      const part = parts.part(name);
      for (const [element, property] of Object.entries(PROPERTIES))
        for (const found of find(part, element)) setProperty(reading.metadata, property, textIn(found));
    }
    for (const custom of find(parts.part(parts.related('', 'custom-properties').at(0)), 'property'))
      addValue(reading.metadata, `custom:${custom.attributes.name}`, textIn(custom));
    const [main] = parts.related('', 'officeDocument');
    if (main === undefined) throw new Error('it has no main part');
    return readBody(parts, main);
  };
}

function textOfPart(parts: XmlPackage, name: string): Content[] {
  const relations = parts.relations(name);
  const hyperlink: Rules[string] = (element, inner) => {
    const href = relations.get(element.attributes['r:id'])?.target;
    return href ? tag('a', inner(), { href }) : inner();
  };
  return convert(parts.part(name), { ...TEXT, hyperlink }, false);
}

/** The parts that the elements of a list name, in the list's order. */
function listedParts(parts: XmlPackage, main: string, list: readonly Tag[]): string[] {
  const relations = parts.relations(main);
  return list.map(({ attributes }) => {
    const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
    return relations.get(id ?? '')?.target ?? '';
  });
}

export const readDocx: FormatReader = reader((parts, main) =>
  [
    ...parts.related(main, 'header'),
    main,
    ...parts.related(main, 'footnotes', 'endnotes', 'comments', 'footer'),
  ].flatMap((name) => textOfPart(parts, name)),
);

export const readPptx: FormatReader = reader((parts, main) =>
  listedParts(parts, main, find(parts.part(main), 'sldId')).flatMap((slide) => [
    tag(
      'div',
      [slide, ...parts.related(slide, 'diagramData')].flatMap((name) => textOfPart(parts, name)),
      { class: 'slide-content' },
    ),
    ...parts
      .related(slide, 'notesSlide')
      .map((notes) => tag('div', textOfPart(parts, notes), { class: 'slide-notes' })),
  ]),
);

function cellFormats(workbook: Tag | undefined, styles: Tag | undefined): CellFormats {
  const formats = new CellFormats();
  formats.startsIn1904 = /^(1|true)$/.test(find(workbook, 'workbookPr').at(0)?.attributes.date1904 ?? '');
  for (const { attributes } of find(styles, 'numFmt'))
    formats.codes.set(Number(attributes.numFmtId), attributes.formatCode);
  for (const { attributes } of find(find(styles, 'cellXfs').at(0), 'xf'))
    formats.styles.push(Number(attributes.numFmtId));
  return formats;
}

export const readXlsx: FormatReader = reader((parts, main) => {
  const workbook = parts.part(main);
  const partOfKind = (kind: string): Tag | undefined => parts.part(parts.related(main, kind).at(0));
  const richText = (element: Tag): string => convert(element, TEXT, false).map(textIn).join('');
  const strings = find(partOfKind('sharedStrings'), 'si').map(richText);
  const formats = cellFormats(workbook, partOfKind('styles'));
  const cellText = (cell: Tag): string => {
    const { t: type = 'n', s: style = '0' } = cell.attributes;
    const value = textIn(find(cell, 'v').at(0));
    if (type === 'inlineStr') return richText(cell);
    if (type === 's') return strings[Number(value)] ?? '';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    return type === 'n' && value !== '' ? formats.text(Number(value), Number(style)) : value;
  };
  const sheets = find(workbook, 'sheet');
  return listedParts(parts, main, sheets).flatMap((name, i) => [
    sheet(
      sheets[i].attributes.name,
      find(parts.part(name), 'row').map((row) => find(row, 'c').map(cellText)),
    ),
    ...find(parts.part(parts.related(name, 'comments').at(0)), 'comment').map((one) => tag('p', [richText(one)])),
  ]);
});

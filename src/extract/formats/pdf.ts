import { badRequest } from '../../base/errors.ts';
import { addValue, type Property, setProperty, WARNING } from '../metadata.ts';
import type { FormatReader, Metadata } from '../model.ts';
import { paragraphs, type Tag, tag, textIn } from '../tree.ts';

const PROPERTIES: Readonly<Record<string, Property>> = {
  Title: 'title',
  Author: 'author',
  Subject: 'subject',
  Keywords: 'keywords',
  Language: 'language',
};
const OWN_NAMES: Readonly<Record<string, string>> = {
  Producer: 'producer',
  Creator: 'xmp:CreatorTool',
  PDFFormatVersion: 'pdf:PDFVersion',
};
const PDF_DATE = /^(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:([+-]\d\d)'?(\d\d)?)?/;

function isoDate(text: string | undefined): string | undefined {
  const parts = PDF_DATE.exec(text ?? '');
  if (!parts) return undefined;
  const [
    ,
    year,
    month = '01',
    day = '01',
    hour = '00',
    minute = '00',
    second = '00',
    zone = '+00',
    zoneMinutes = '00',
  ] = parts;
  return `${year}-${month}-${day}T${hour}:${minute}:${second}${zone}:${zoneMinutes}`;
}

interface Annotation {
  readonly subtype?: string;
  readonly fieldType?: string;
  readonly fieldValue?: string | string[] | null;
  readonly password?: boolean;
  readonly contentsObj?: { readonly str: string };
}

/** What was typed into a form or a note. A pop-up repeats its note, and a link its words. */
function typedText({ subtype, fieldType, fieldValue, password, contentsObj }: Annotation): string[] {
  if (fieldType === 'Tx' || fieldType === 'Ch') return password ? [] : [fieldValue ?? []].flat();
  return subtype === 'Popup' || subtype === 'Link' || !contentsObj ? [] : [contentsObj.str];
}

/** Stands in for the loader of Adobe's character maps, which are not installed, to tell when one is missed. */
const missingMaps = (metadata: Metadata): object =>
  class {
    fetch({ kind, filename }: { kind: string; filename: string }): Promise<never> {
      if (kind === 'cMapUrl')
        addValue(metadata, WARNING, `Text in a font that needs the character map ${filename} was left out.`);
      return Promise.reject(new Error(`There is no ${filename}.`));
    }
  };

export const readPdf: FormatReader = async ({ bytes, metadata, password }) => {
  const { getDocumentProxy } = await import('unpdf');
  const options = { password, verbosity: 0, BinaryDataFactory: missingMaps(metadata) };
  const pdf = await getDocumentProxy(new Uint8Array(bytes), options).catch((error: unknown) => {
    if ((error as Error).name !== 'PasswordException') throw error;
    throw badRequest('It is encrypted. Give the right password in resource.password or passwordsFile.');
  });
  try {
    const info = (await pdf.getMetadata()).info as Record<string, string | undefined>;
    for (const [key, property] of Object.entries(PROPERTIES)) setProperty(metadata, property, info[key] ?? undefined);
    for (const [key, name] of Object.entries(OWN_NAMES)) addValue(metadata, name, info[key]);
    setProperty(metadata, 'created', isoDate(info.CreationDate));
    setProperty(metadata, 'modified', isoDate(info.ModDate));
    setProperty(metadata, 'pages', String(pdf.numPages));
    addValue(metadata, 'pdf:encrypted', String(Boolean(info.EncryptFilterName)));
    const pages: Tag[] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      const page = await pdf.getPage(number);
      const { items } = await page.getTextContent();
      const text = items.map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : '')).join('');
      const typed = ((await page.getAnnotations()) as Annotation[]).flatMap(typedText);
      pages.push(tag('div', [text, ...typed].flatMap(paragraphs), { class: 'page' }));
      page.cleanup();
    }
    if (!pages.some(textIn)) addValue(metadata, WARNING, 'No page has text. A scan needs OCR first.');
    return pages;
  } finally {
    await pdf.loadingTask.destroy();
  }
};

import { badRequest } from '../../base/errors.ts';
import { addValue, type Property, setProperty } from '../metadata.ts';
import type { FormatReader } from '../model.ts';
import { paragraphs, type Tag, tag } from '../tree.ts';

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

export const readPdf: FormatReader = async ({ bytes, metadata, password }) => {
  const { getDocumentProxy } = await import('unpdf');
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { password, verbosity: 0 }).catch((error: unknown) => {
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
      pages.push(tag('div', paragraphs(text), { class: 'page' }));
      page.cleanup();
    }
    return pages;
  } finally {
    await pdf.loadingTask.destroy();
  }
};

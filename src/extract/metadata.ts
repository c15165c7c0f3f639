// Tika gives most properties under several names, and configs rely on any of them.
import type { Metadata } from './model.ts';

const NAMES = {
  title: ['dc:title', 'title'],
  author: ['dc:creator', 'creator', 'meta:author', 'Author'],
  lastAuthor: ['meta:last-author', 'Last-Author'],
  subject: ['dc:subject', 'subject'],
  description: ['dc:description', 'description'],
  keywords: ['meta:keyword', 'Keywords'],
  language: ['dc:language', 'language'],
  created: ['dcterms:created', 'meta:creation-date', 'Creation-Date'],
  modified: ['dcterms:modified', 'Last-Modified', 'modified', 'date'],
  pages: ['xmpTPg:NPages'],
  application: ['Application-Name'],
} as const;

export type Property = keyof typeof NAMES;

export function addValue(metadata: Metadata, name: string, value: string | undefined): void {
  const text = value?.trim();
  if (!text) return;
  const values = metadata.get(name);
  if (values) values.push(text);
  else metadata.set(name, [text]);
}

/** Tells of text that was left out. The server logs these. */
export const WARNING = 'X-TIKA:EXCEPTION:warn';
export const EMBEDDED_FAILURE = 'X-TIKA:EXCEPTION:embedded_exception';

/** In Solr's form. A time without a zone is UTC. */
function dateText(value: string | Date): string | undefined {
  const date = new Date(typeof value === 'string' && /T[\d:.]+$/.test(value) ? `${value}Z` : value);
  return date.getTime() > 0 ? date.toISOString().replace(/\.\d+/, '') : undefined;
}

export function setProperty(metadata: Metadata, property: Property, value: string | Date | undefined): void {
  if (value === undefined) return;
  const text = property === 'created' || property === 'modified' ? dateText(value) : String(value);
  for (const name of NAMES[property]) addValue(metadata, name, text);
}

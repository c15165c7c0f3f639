// Works out what a text or file holds, and sends it to the handler that reads that.
import { type Query, solr, withParams } from '../../api.ts';

interface Format {
  readonly title: string;
  readonly path: string;
  readonly contentType?: string;
  readonly params?: Query;
}

export const FORMATS: Readonly<Record<string, Format>> = {
  json: { title: 'JSON list or commands', path: 'update', contentType: 'application/json' },
  jsonl: { title: 'JSON objects or lines', path: 'update/json/docs', contentType: 'application/json' },
  xml: { title: 'Solr XML', path: 'update', contentType: 'application/xml' },
  csv: { title: 'CSV', path: 'update', contentType: 'application/csv' },
  tsv: { title: 'Tab-separated values', path: 'update', contentType: 'application/csv', params: { separator: '\t' } },
  extract: { title: 'A file to extract text from', path: 'update/extract' },
};

export interface Settings {
  /** A key of FORMATS, or empty to detect it. */
  readonly format: string;
  readonly commit: boolean;
  readonly overwrite: boolean;
  readonly uniqueKey?: string;
}

export interface Excerpt {
  readonly number: number;
  readonly text: string;
  readonly isFault: boolean;
}

const SNIFFED_BYTES = 2000;
const LARGEST_EXCERPTED = 50e6;
const LINES_AROUND = 2;
const LONGEST_LINE = 300;

async function detectFormat(source: Blob): Promise<string> {
  if (source instanceof File && !/\.(jsonl?|ndjson|xml|[ct]sv)$/i.test(source.name)) return 'extract';
  const start = (await source.slice(0, SNIFFED_BYTES).text()).trimStart();
  if (/^(\[|\{\s*"(add|delete|commit|optimize|rollback)"\s*:)/.test(start)) return 'json';
  if (start.startsWith('{')) return 'jsonl';
  if (start.startsWith('<')) return 'xml';
  return start.split('\n', 1)[0].includes('\t') ? 'tsv' : 'csv';
}

export async function upload(
  core: string,
  source: Blob,
  settings: Settings,
  onProgress: (share: number) => void,
): Promise<void> {
  const { commit, overwrite, uniqueKey } = settings;
  const format = settings.format || (await detectFormat(source));
  const { path, contentType = source.type || 'application/octet-stream', params = {} } = FORMATS[format];
  const name = format === 'extract' && source instanceof File ? source.name : undefined;
  const naming = { 'resource.name': name, [`literal.${uniqueKey}`]: uniqueKey && name };
  await solr(`${core}/${path}`, withParams(params, { commit, overwrite, ...naming }), {
    body: source,
    contentType,
    onProgress,
  });
}

/** The lines around the one that an error names. */
export async function excerptFor(source: Blob, message: string): Promise<Excerpt[]> {
  const fault = Number(/\bline (\d+)/i.exec(message)?.[1]);
  if (!fault || source.size > LARGEST_EXCERPTED) return [];
  return (await source.text())
    .split(/\r?\n/, fault + LINES_AROUND)
    .map((text, i) => ({ number: i + 1, text: text.slice(0, LONGEST_LINE), isFault: i + 1 === fault }))
    .slice(Math.max(0, fault - 1 - LINES_AROUND));
}

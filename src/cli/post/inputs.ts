// Things to post. Each can be read more than once, since its encoding and layout are worked out before it is sent.
import { createReadStream, createWriteStream, readdirSync, statSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { pipeline as pipe } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';

export interface Input {
  /** What to call it in messages. */
  readonly name: string;
  /** Its path or URL, which is the key of a rich document. */
  readonly id?: string;
  readonly type?: string;
  /** A page is always a document of its own: a site must not be able to send update commands. */
  readonly isPage?: boolean;
  readonly size: number;
  open(): Readable;
}

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';
export const MEDIA_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    xml: 'application/xml',
    json: 'application/json',
    jsonl: 'application/jsonl',
    ndjson: 'application/jsonl',
    csv: 'text/csv',
    tsv: 'text/csv',
    pdf: 'application/pdf',
    doc: 'application/msword',
    docx: `${OFFICE}.wordprocessingml.document`,
    ppt: 'application/vnd.ms-powerpoint',
    pptx: `${OFFICE}.presentationml.presentation`,
    xls: 'application/vnd.ms-excel',
    xlsx: `${OFFICE}.spreadsheetml.sheet`,
    odt: `${OPEN_DOCUMENT}.text`,
    ott: `${OPEN_DOCUMENT}.text`,
    odp: `${OPEN_DOCUMENT}.presentation`,
    otp: `${OPEN_DOCUMENT}.presentation`,
    ods: `${OPEN_DOCUMENT}.spreadsheet`,
    ots: `${OPEN_DOCUMENT}.spreadsheet`,
    rtf: 'text/rtf',
    htm: 'text/html',
    html: 'text/html',
    eml: 'message/rfc822',
    txt: 'text/plain',
    log: 'text/plain',
  }),
);

const extensionOf = (path: string): string => extname(path.replace(/\.gz$/i, '')).slice(1).toLowerCase();

/** Whether `--filetypes` lets a path through. Without it, the known extensions pass. */
export function isWanted(path: string, filetypes?: string): boolean {
  if (filetypes === undefined) return MEDIA_TYPES.has(extensionOf(path));
  return (
    filetypes === '*' ||
    filetypes
      .toLowerCase()
      .split(/\s*,\s*/)
      .includes(extensionOf(path))
  );
}

export function fileInput(path: string): Input {
  const type = MEDIA_TYPES.get(extensionOf(path));
  return { name: path, id: resolve(path), type, size: statSync(path).size, open: () => createReadStream(path) };
}

export function bufferInput(name: string, bytes: Buffer): Input {
  return { name, size: bytes.length, open: () => Readable.from([bytes]) };
}

/** Keeps a stream that can be read only once in a file at `path`. */
export async function spooledInput(name: string, stream: Readable, path: string): Promise<Input> {
  await pipe(stream, createWriteStream(path));
  return { ...fileInput(path), name, id: undefined };
}

/** A folder's wanted files by name, without hidden ones and Office's locks. Links to folders are not followed. */
export function* filesIn(folder: string, depth: number, filetypes?: string): Generator<Input> {
  for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = join(folder, entry.name);
    if (/^(\.|~\$)/.test(entry.name)) continue;
    if (entry.isDirectory() && depth > 0) yield* filesIn(path, depth - 1, filetypes);
    else if (isWanted(path, filetypes) && statSync(path, { throwIfNoEntry: false })?.isFile()) yield fileInput(path);
  }
}

export async function firstChunk(input: Input): Promise<Buffer> {
  for await (const chunk of input.open()) return chunk as Buffer;
  return Buffer.alloc(0);
}

/** The input, unpacked if it is gzip. */
export async function unpacked(input: Input): Promise<Input> {
  if ((await firstChunk(input)).toString('hex', 0, 2) !== '1f8b') return input;
  // A failure on either side reaches whoever reads the unpacked stream.
  return { ...input, open: () => pipeline(input.open(), createGunzip(), () => undefined) };
}

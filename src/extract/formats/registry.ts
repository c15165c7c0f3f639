// Which type a file has, and which reader each type gets.
import { markedCharset } from '../../formats/decoding.ts';
import type { FormatReader, Reading } from '../model.ts';
import { unzip, zipNames } from '../zip.ts';
import { openStreams } from './compound-file.ts';
import { readGzip, readMail, readZip } from './containers.ts';
import { readXls } from './excel-binary.ts';
import { encrypted, readDoc, readPpt } from './office-binary.ts';
import { readDocx, readPptx, readXlsx } from './office-xml.ts';
import { readOpenDocument } from './open-document.ts';
import { readPdf } from './pdf.ts';
import { readRtf } from './rtf.ts';
import { readHtml, readText, readXml } from './text.ts';

const OFFICE = 'application/vnd.openxmlformats-officedocument.';
const DOCX = `${OFFICE}wordprocessingml.document`;
const XLSX = `${OFFICE}spreadsheetml.sheet`;
const PPTX = `${OFFICE}presentationml.presentation`;
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument.';
const UNKNOWN = 'application/octet-stream';

const READERS: ReadonlyMap<string, FormatReader> = new Map([
  ['application/pdf', readPdf],
  [DOCX, readDocx],
  [XLSX, readXlsx],
  [PPTX, readPptx],
  ['application/msword', readDoc],
  ['application/vnd.ms-excel', readXls],
  ['application/vnd.ms-powerpoint', readPpt],
  ['application/rtf', readRtf],
  ['text/rtf', readRtf],
  ['text/html', readHtml],
  ['application/xhtml+xml', readHtml],
  ['application/xml', readXml],
  ['text/xml', readXml],
  ['message/rfc822', readMail],
  ['application/zip', readZip],
  ['application/gzip', readGzip],
]);

export function readerOf(type: string): FormatReader | undefined {
  if (type.startsWith(OPEN_DOCUMENT)) return readOpenDocument;
  return READERS.get(type) ?? (type.startsWith('text/') ? readText : undefined);
}

const BY_FOLDER: Readonly<Record<string, string>> = { 'word/': DOCX, 'xl/': XLSX, 'ppt/': PPTX };
const BY_STREAM: Readonly<Record<string, string>> = {
  WordDocument: 'application/msword',
  Workbook: 'application/vnd.ms-excel',
  Book: 'application/vnd.ms-excel',
  'PowerPoint Document': 'application/vnd.ms-powerpoint',
};
const BY_SIGNATURE: readonly (readonly [RegExp, string])[] = [
  [/^\s*%PDF-/, 'application/pdf'],
  [/^\{\\rtf/, 'application/rtf'],
  [/^\x89PNG/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
];
const MAIL_HEADER = /^(From|To|Subject|Date|Received|Return-Path|Message-ID|MIME-Version):/gim;
const SNIFFED_BYTES = 4096;

function zipType(reading: Reading): string {
  const names = zipNames(reading.bytes);
  const declared = unzip(reading, (name) => name === 'mimetype')
    .get('mimetype')
    ?.toString()
    .trim();
  if (declared?.startsWith(OPEN_DOCUMENT)) return declared;
  const folder = Object.keys(BY_FOLDER).find((start) => names.some((name) => name.startsWith(start)));
  return folder && names.includes('[Content_Types].xml') ? BY_FOLDER[folder] : 'application/zip';
}

function compoundType(bytes: Buffer): string {
  const streams = openStreams(bytes);
  if (streams('EncryptedPackage')) throw encrypted();
  return Object.entries(BY_STREAM).find(([name]) => streams(name))?.[1] ?? UNKNOWN;
}

function textType(head: string, name: string, claimed: string): string {
  if (/\.x?html?$/i.test(name) || claimed.includes('html')) return 'text/html';
  if (/\.(eml|mht)$/i.test(name) || claimed === 'message/rfc822') return 'message/rfc822';
  if (/^\W*<(?=[^]*(?:!doctype html|<html|<body))|^\W*<(html|head|body)\b/i.test(head)) return 'text/html';
  if (/^[^<\w]*<\?xml/.test(head) || /\.xml$/i.test(name) || claimed.endsWith('/xml')) return 'application/xml';
  const isMail = !/\.txt$/i.test(name) && /^[\w-]+:/.test(head) && (head.match(MAIL_HEADER)?.length ?? 0) >= 3;
  return isMail ? 'message/rfc822' : 'text/plain';
}

/** The bytes decide. The name and the sender's word only tell kinds of text apart. */
export function detectType(reading: Reading): string {
  const { bytes, name = '', contentType = '' } = reading;
  const head = bytes.toString('latin1', 0, SNIFFED_BYTES);
  const claimed = contentType.split(';')[0].trim().toLowerCase();
  if (head.startsWith('PK\x03\x04')) return zipType(reading);
  if (head.startsWith('\xd0\xcf\x11\xe0')) return compoundType(bytes);
  if (head.startsWith('\x1f\x8b')) return 'application/gzip';
  const signed = BY_SIGNATURE.find(([signature]) => signature.test(head))?.[1];
  if (signed) return signed;
  if (/\.pdf$/i.test(name) && head.includes('%PDF-')) return 'application/pdf';
  return head.includes('\0') && !markedCharset(bytes) ? UNKNOWN : textType(head.replaceAll('\0', ''), name, claimed);
}

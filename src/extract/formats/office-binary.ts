// Word and PowerPoint 97-2003, after [MS-DOC] and [MS-PPT].
import { badRequest } from '../../base/errors.ts';
import { decodeCodePage } from '../charset.ts';
import type { FormatReader } from '../model.ts';
import { paragraphs, tag } from '../tree.ts';
import { openCompoundFile } from './compound-file.ts';

export const encrypted = (): Error => badRequest('It is encrypted. Save a copy without a password.');

const WORD = { version: 0x02, flags: 0x0a, pieceTable: 0x1a2 } as const;
const WORD_97 = 0xc1;
const IS_ENCRYPTED = 0x100;
const USES_SECOND_TABLE = 0x200;
const IS_NARROW = 0x4000_0000;
const FIELD = { start: '\x13', result: '\x14', end: '\x15' } as const;

/** Keeps what fields show, and drops their instructions. */
function withoutFieldCodes(text: string): string {
  const inInstruction: boolean[] = [];
  let shown = '';
  for (const character of text) {
    if (character === FIELD.start) inInstruction.push(true);
    else if (character === FIELD.result) inInstruction.splice(-1, 1, false);
    else if (character === FIELD.end) inInstruction.pop();
    else if (!inInstruction.includes(true)) shown += character;
  }
  return shown;
}

/** Marks of cells, lines and pages end a paragraph; other control characters stand for pictures and notes. */
function plain(text: string): string {
  const replacements: Readonly<Record<number, string>> = {
    7: '\n',
    9: '\t',
    10: '\n',
    11: '\n',
    12: '\n',
    13: '\n',
    30: '-',
  };
  return text.replace(/\p{Cc}/gu, (character) => replacements[character.charCodeAt(0)] ?? '');
}

export const readDoc: FormatReader = (reading) => {
  const streams = openCompoundFile(reading);
  const main = streams('WordDocument');
  if (!main || main.readUInt16LE(WORD.version) < WORD_97) throw new Error('it is not from Word 97 or later');
  const flags = main.readUInt16LE(WORD.flags);
  if (flags & IS_ENCRYPTED) throw encrypted();
  const table = streams(flags & USES_SECOND_TABLE ? '1Table' : '0Table');
  if (!table) throw new Error('its table of text pieces is missing');
  let at = main.readUInt32LE(WORD.pieceTable);
  // Lists of formatting come before the pieces.
  while (table[at] === 1) at += 3 + table.readUInt16LE(at + 1);
  const count = (table.readUInt32LE(at + 1) - 4) / 12;
  const pieces = table.subarray(at + 5);
  let text = '';
  for (let i = 0; i < count; i++) {
    const length = pieces.readUInt32LE(i * 4 + 4) - pieces.readUInt32LE(i * 4);
    const place = pieces.readUInt32LE((count + 1) * 4 + i * 8 + 2);
    const start = place & IS_NARROW ? (place - IS_NARROW) / 2 : place;
    text +=
      place & IS_NARROW
        ? decodeCodePage(main.subarray(start, start + length), 1252)
        : main.toString('utf16le', start, start + length * 2);
  }
  return paragraphs(plain(withoutFieldCodes(text)));
};

const RECORD = { master: 1016, wideText: 4000, narrowText: 4008, slideList: 4080 } as const;
const CONTAINER = 0xf;
const LIST_OF_MASTERS = 1;

function slideTexts(records: Buffer, texts: string[] = []): string[] {
  for (let at = 0; at + 8 <= records.length;) {
    const [head, type] = [records.readUInt16LE(at), records.readUInt16LE(at + 2)];
    const body = records.subarray(at + 8, (at += 8 + records.readUInt32LE(at + 4)));
    if (type === RECORD.master || (type === RECORD.slideList && head >> 4 === LIST_OF_MASTERS)) continue;
    if ((head & CONTAINER) === CONTAINER) slideTexts(body, texts);
    else if (type === RECORD.wideText) texts.push(body.toString('utf16le'));
    else if (type === RECORD.narrowText) texts.push(body.toString('latin1'));
  }
  return texts;
}

export const readPpt: FormatReader = (reading) => {
  const streams = openCompoundFile(reading);
  if (streams('EncryptedSummary')) throw encrypted();
  const records = streams('PowerPoint Document');
  if (!records) throw new Error('it holds no slides');
  // A lone star stands for a slide number or a date.
  const texts = slideTexts(records).filter((text) => text !== '*');
  return [tag('div', paragraphs(plain(texts.join('\n'))), { class: 'slideShow' })];
};

// Excel 97-2003, after [MS-XLS].
import type { FormatReader } from '../model.ts';
import { sheet } from '../tree.ts';
import { CellFormats } from './cell-text.ts';
import { openCompoundFile } from './compound-file.ts';
import { encrypted } from './office-binary.ts';

const RECORD = {
  formula: 0x06,
  dateSystem: 0x22,
  password: 0x2f,
  continued: 0x3c,
  sheet: 0x85,
  shortNumbers: 0xbd,
  style: 0xe0,
  strings: 0xfc,
  sharedString: 0xfd,
  number: 0x203,
  label: 0x204,
  boolean: 0x205,
  formulaText: 0x207,
  shortNumber: 0x27e,
  format: 0x41e,
} as const;
const STRING = { isWide: 1, hasPhonetics: 4, hasRuns: 8 } as const;

interface BiffRecord {
  readonly type: number;
  readonly offset: number;
  /** Its own bytes, then those of the records that continue it. */
  readonly parts: Buffer[];
}

function recordsOf(stream: Buffer): BiffRecord[] {
  const records: BiffRecord[] = [];
  for (let offset = 0; offset + 4 <= stream.length;) {
    const type = stream.readUInt16LE(offset);
    const body = stream.subarray(offset + 4, offset + 4 + stream.readUInt16LE(offset + 2));
    if (type === RECORD.continued) records.at(-1)?.parts.push(body);
    else records.push({ type, offset, parts: [body] });
    offset += 4 + body.length;
  }
  return records;
}

/** Reads strings, which may go on in the next part, and there say again how wide their characters are. */
class Strings {
  #part = 0;

  constructor(
    private readonly parts: readonly Buffer[],
    private at: number,
  ) {}

  next(lengthBytes: number = 2): string {
    let left = this.#integer(lengthBytes);
    let flags = this.#integer(1);
    const extra =
      (flags & STRING.hasRuns ? this.#integer(2) * 4 : 0) + (flags & STRING.hasPhonetics ? this.#integer(4) : 0);
    let text = '';
    for (;;) {
      const [part, width] = [this.parts[this.#part], flags & STRING.isWide ? 2 : 1];
      const count = Math.min(left, Math.floor((part.length - this.at) / width));
      text += part.toString(width === 2 ? 'utf16le' : 'latin1', this.at, (this.at += count * width));
      if ((left -= count) === 0) break;
      flags = this.#integer(1);
    }
    this.at += extra;
    return text;
  }

  #integer(bytes: number): number {
    while (this.at >= this.parts[this.#part].length) this.at -= this.parts[this.#part++].length;
    return this.parts[this.#part].readUIntLE((this.at += bytes) - bytes, bytes);
  }
}

/** Thirty bits of an integer or of a double, perhaps in hundredths. */
function shortNumber(bits: number): number {
  const double = Buffer.alloc(8);
  double.writeInt32LE(bits & ~3, 4);
  return (bits & 2 ? bits >> 2 : double.readDoubleLE()) / (bits & 1 ? 100 : 1);
}

export const readXls: FormatReader = (reading) => {
  const stream = openCompoundFile(reading)('Workbook');
  if (!stream) throw new Error('it is not from Excel 97 or later');
  const formats = new CellFormats();
  const sheets = new Map<number, { name: string; rows: string[][] }>();
  const shared: string[] = [];
  let rows: string[][] = [];
  let lastFormula: Buffer | undefined;
  const put = (cell: Buffer, text: string, further: number = 0): void => {
    (rows[cell.readUInt16LE(0)] ??= [])[cell.readUInt16LE(2) + further] = text;
  };
  const putNumber = (cell: Buffer, value: number): void => put(cell, formats.text(value, cell.readUInt16LE(4)));

  for (const { type, offset, parts } of recordsOf(stream)) {
    const [body] = parts;
    rows = sheets.get(offset)?.rows ?? rows;
    switch (type) {
      case RECORD.password:
        throw encrypted();
      case RECORD.dateSystem:
        formats.startsIn1904 = body[0] === 1;
        break;
      case RECORD.format:
        formats.codes.set(body.readUInt16LE(0), new Strings(parts, 2).next());
        break;
      case RECORD.style:
        formats.styles.push(body.readUInt16LE(2));
        break;
      case RECORD.sheet:
        sheets.set(body.readUInt32LE(0), { name: new Strings(parts, 6).next(1), rows: [] });
        break;
      case RECORD.strings:
        for (const strings = new Strings(parts, 8); shared.length < body.readUInt32LE(4);) shared.push(strings.next());
        break;
      case RECORD.sharedString:
        put(body, shared[body.readUInt32LE(6)] ?? '');
        break;
      case RECORD.label:
        put(body, new Strings(parts, 6).next());
        break;
      case RECORD.boolean:
        if (body[7] === 0) put(body, body[6] ? 'TRUE' : 'FALSE');
        break;
      case RECORD.number:
        putNumber(body, body.readDoubleLE(6));
        break;
      case RECORD.shortNumber:
        putNumber(body, shortNumber(body.readInt32LE(6)));
        break;
      case RECORD.shortNumbers:
        for (let at = 4; at + 8 <= body.length; at += 6)
          put(body, formats.text(shortNumber(body.readInt32LE(at + 2)), body.readUInt16LE(at)), (at - 4) / 6);
        break;
      case RECORD.formula:
        // A result that is text follows in a record of its own.
        lastFormula = body;
        if (body.readUInt16LE(12) !== 0xffff) putNumber(body, body.readDoubleLE(6));
        break;
      case RECORD.formulaText:
        if (lastFormula) put(lastFormula, new Strings(parts, 0).next());
    }
  }
  return [...sheets.values()].map((one) => sheet(one.name, one.rows));
};

// Tables as spreadsheets save them: any common separator, a title above the header, empty rows and columns.
import { CsvRows } from '../../formats/csv/rows.ts';
import { type CsvSyntax, csvSyntax } from '../../formats/csv/syntax.ts';
import type { TextReader } from '../../formats/model.ts';
import type { CoreFields, Field } from './core-fields.ts';
import { readingsOf, simplified } from './numbers.ts';
import type { TidyContext } from './tidier.ts';

const SEPARATORS: readonly string[] = [',', ';', '\t', '|'];
const TOTAL_LABEL = /^\s*((grand |sub)?totals?|sum):?\s*$/i;
const SAMPLED_CHARACTERS = 65_536;
const MOST_ROWS_ABOVE_HEADER = 20;

interface Layout {
  readonly syntax: CsvSyntax;
  readonly headerLine: number;
  /** How well the sample reads this way. */
  readonly score: number;
}

const filled = (row: readonly string[]): string[] => row.filter((cell) => cell.trim() !== '');
const isNumeral = (cell: string): boolean => Object.values(readingsOf(simplified(cell.trim()))).some(Boolean);

function layoutWith(syntax: CsvSyntax, sample: string, fields: CoreFields): Layout {
  const rows: { cells: string[]; line: number }[] = [];
  const reader = new CsvRows(syntax, (cells, line) => filled(cells).length > 0 && rows.push({ cells, line }));
  try {
    reader.write(sample.slice(0, SAMPLED_CHARACTERS));
    if (sample.length <= SAMPLED_CHARACTERS) reader.end();
  } catch {
    // The rows before the fault still count. If this layout wins, the fault is reported when the file is read.
  }
  if (rows.length === 0) return { syntax, headerLine: 1, score: 0 };
  const candidates = rows.slice(0, MOST_ROWS_ABOVE_HEADER);
  const known = (cells: string[]): number => filled(cells).filter((cell) => fields.find(cell).isKnown).length;
  const widest = Math.max(...candidates.map(({ cells }) => filled(cells).length));
  const header = candidates.find(({ cells }) => known(cells) > 1 || filled(cells).length > widest / 2) ?? rows[0];
  const width = header.cells.length;
  const regular = rows.filter(({ cells }) => cells.length === width).length / rows.length;
  return { syntax, headerLine: header.line, score: known(header.cells) + (width > 1 ? regular + 1 - 1 / width : 1) };
}

function findLayout({ sample, params, fields }: TidyContext): Layout {
  const named = params.get('separator') ?? /^"?sep=(.)"?\r?\n/i.exec(sample)?.[1];
  return (named ? [named] : SEPARATORS)
    .map((separator) => layoutWith(csvSyntax(params.with({ separator })), sample, fields))
    .reduce((best, layout) => (layout.score > best.score ? layout : best));
}

function readHeader(cells: readonly string[], line: number, fields: CoreFields): Field[] {
  const columns = cells.map((cell) => fields.find(cell));
  if (isNumeral(cells[0]) && !columns.some(({ isKnown }) => isKnown)) {
    throw new Error(
      `line ${line}: this looks like a document, where the header should be. ` +
        "Add one, or give --params 'header=false&fieldnames=id,…'.",
    );
  }
  columns.forEach(({ name }, i) => {
    const twin = columns.findIndex((other) => other.name === name);
    if (name !== '' && cells[twin].trim() !== cells[i].trim()) {
      throw new Error(
        `line ${line}: the headings "${cells[twin]}" and "${cells[i]}" both mean field ${name}. Rename one.`,
      );
    }
  });
  return columns;
}

/** A label such as "Total", then numbers, with the other columns of text left empty. */
function isTotalRow(cells: readonly string[], columns: readonly Field[]): boolean {
  if (!TOTAL_LABEL.test(cells[0])) return false;
  const isNumber = (i: number): boolean =>
    columns[i]?.kind === 'guessed'
      ? isNumeral(cells[i])
      : columns[i]?.kind === 'integer' || columns[i]?.kind === 'decimal';
  const others = cells.map((cell, i) => ({ isEmpty: cell.trim() === '', isNumber: isNumber(i) })).slice(1);
  return (
    others.some((one) => one.isEmpty) &&
    others.some((one) => !one.isEmpty) &&
    others.every((one) => one.isEmpty || one.isNumber)
  );
}

export function tidyCsv(context: TidyContext): TextReader {
  const { params, fields, output } = context;
  const { syntax, headerLine } = findLayout(context);
  const separator = params.get('separator', ',');
  const quote = (cell: string): string =>
    cell.includes(separator) || /["\r\n]/.test(cell)
      ? `"${cell.replaceAll('"', '""').replaceAll('\r\n', '\n')}"`
      : cell;
  // The server splits and maps these columns, so their cells are not yet values.
  const asWritten = (field: Field): Field =>
    params.forField(field.name).bool('split') || params.forField(field.name).has('map')
      ? { ...field, kind: undefined }
      : field;
  let header: string[] | undefined;
  let columns: Field[] = [];

  return new CsvRows(syntax, (cells, line) => {
    if (cells.every((cell) => cell.trim() === '')) return;
    if (line < headerLine) return context.note(`line ${line} stands above the header and is left out.`);
    if (!header) {
      header = cells;
      columns = readHeader(cells, line, fields).map(asWritten);
      return output.write(`${columns.map(({ name }) => quote(name)).join(separator)}\n`, line);
    }
    if (columns.length > 1 && header.every((heading, i) => heading === cells[i])) {
      return context.note(`line ${line} repeats the header and is left out.`);
    }
    if (isTotalRow(cells, columns)) {
      throw new Error(`line ${line}: this looks like a row of totals. Remove it, or give --raw if it is a document.`);
    }
    const lacksValues = cells.length < columns.length && columns.slice(cells.length).some(({ name }) => name !== '');
    if (lacksValues || (cells.length > columns.length && filled(cells.slice(columns.length)).length > 0)) {
      throw new Error(
        `line ${line}: the header has ${columns.length} values and this row ${cells.length}. ` +
          `Give every row as many, and quote values that contain ${JSON.stringify(syntax.separator)}.`,
      );
    }
    const values = columns.map((field, i) => quote(context.tidy(field, (cells[i] ?? '').trim(), line)));
    output.write(`${values.join(separator)}\n`, line);
  });
}

// CSV updates, with the parameters of Solr's CSV loader.
import { badRequest, withPlace } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { InputDocument } from '../../base/values.ts';
import { addOptions } from '../commands.ts';
import type { ReaderContext, TextReader } from '../model.ts';
import { CsvRows } from './rows.ts';
import { characterParam, csvSyntax } from './syntax.ts';

type Column = (document: InputDocument, value: string) => void;

function parseMap(rule: string): [string, string] {
  const parts = rule.split(':');
  if (parts.length !== 2) throw badRequest(`Map rules must be of the form 'from:to', but one is '${rule}'.`);
  return [parts[0], parts[1]];
}

function createColumn(name: string, request: Params): Column {
  const params = request.forField(name);
  const [keepsEmpty, trims] = [params.bool('keepEmpty', false), params.bool('trim', false)];
  const replacements = params.getAll('map').map(parseMap);
  const add: Column = (document, text) => {
    let value = trims ? text.trim() : text;
    // Solr applies the last rule first.
    for (let i = replacements.length - 1; i >= 0; i--) if (value === replacements[i][0]) value = replacements[i][1];
    if (value !== '' || keepsEmpty) document.add(name, value);
  };
  if (!params.bool('split', false)) return add;
  const syntax = {
    separator: characterParam(params, 'separator') ?? ',',
    encapsulator: characterParam(params, 'encapsulator'),
    escape: characterParam(params, 'escape'),
  };
  return (document, text) => {
    if (text === '') return add(document, text);
    const rows = new CsvRows(syntax, (parts) => parts.forEach((part) => add(document, part)));
    withPlace(`Cannot split field "${name}"`, () => {
      rows.write(text);
      rows.end();
    });
  };
}

export function createCsvReader(context: ReaderContext): TextReader {
  const { params } = context;
  const { overwrite, commitWithin } = addOptions(params);
  const skipped = params.get('skip', '').split(',');
  const columnsOf = (names: string[]): (Column | undefined)[] =>
    names.map((name) => (name === '' || skipped.includes(name) ? undefined : createColumn(name, params)));
  const literals = [...params.entries].filter(([name]) => name.startsWith('literal.'));
  const [rowIdField, rowIdOffset] = [params.get('rowid'), params.int('rowidOffset', 0)];
  const givenNames = params.get('fieldnames')?.split(',');
  let awaitsHeader = params.bool('header', givenNames === undefined);
  if (!awaitsHeader && !givenNames) throw badRequest('CSV needs fieldnames=<field>,<field>... or header=true.');
  let columns = givenNames && columnsOf(givenNames);
  let linesToSkip = params.int('skipLines', 0);
  let rowCount = 0;

  const takeRow = (row: string[], line: number): void => {
    columns ??= columnsOf(row);
    if (awaitsHeader) {
      awaitsHeader = false;
      return;
    }
    if (row.length !== columns.length) {
      throw badRequest(
        `Cannot parse CSV at line ${line}: expected ${columns.length} values but got ${row.length}. ` +
          'Check the separator, and quote values that contain it.',
      );
    }
    const document = new InputDocument();
    for (let i = 0; i < row.length; i++) columns[i]?.(document, row[i]);
    for (const [name, values] of literals) document.add(name.slice('literal.'.length), values[0]);
    rowCount++;
    if (rowIdField) document.add(rowIdField, rowCount + rowIdOffset);
    context.emit({ kind: 'add', document, overwrite, commitWithin, line });
  };
  const rows = new CsvRows(csvSyntax(params), takeRow, linesToSkip + 1);

  return {
    write(text) {
      let start = 0;
      for (; linesToSkip > 0; linesToSkip--) {
        start = text.indexOf('\n', start) + 1;
        if (start === 0) return;
      }
      rows.write(text.slice(start));
    },
    end() {
      rows.end();
      if (awaitsHeader) throw badRequest('Expected fieldnames in CSV input, but it is empty.');
    },
  };
}

import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, DocumentList, type Value } from '../../base/values.ts';
import { toJson } from '../json/writer.ts';
import type { ResponseWriter } from '../model.ts';
import { characterParam, type CsvSyntax, csvSyntax } from './syntax.ts';

function escapeValue(text: string, { separator, escape }: CsvSyntax): string {
  if (escape === undefined) return text;
  let escaped = '';
  for (const character of text) {
    if (character === '\n' || character === '\r') escaped += escape + (character === '\n' ? 'n' : 'r');
    else escaped += character === separator || character === escape ? escape + character : character;
  }
  return escaped;
}

/** One value as it stands in a row. An empty first value is quoted, or its row could pass for an empty line. */
function csvValue(text: string, isFirst: boolean, syntax: CsvSyntax): string {
  const { separator, encapsulator } = syntax;
  if (encapsulator === undefined) return escapeValue(text, syntax);
  const needsQuotes =
    text === ''
      ? isFirst
      : text[0] <= '#' ||
        (isFirst && /^[^0-9A-Za-z]/.test(text)) ||
        text[text.length - 1] <= ' ' ||
        text.includes(separator) ||
        text.includes(encapsulator) ||
        /[\n\r]/.test(text);
  return needsQuotes ? encapsulator + text.split(encapsulator).join(encapsulator + encapsulator) + encapsulator : text;
}

/** How the values of a multi-valued field are joined inside their cell. */
function listSyntax(params: Params, field: string, outer: CsvSyntax): CsvSyntax {
  const option = (name: string): string | undefined =>
    characterParam(params, `f.${field}.csv.${name}`) ?? characterParam(params, `csv.mv.${name}`);
  const encapsulator = option('encapsulator');
  return { separator: option('separator') ?? outer.separator, encapsulator, escape: option('escape') ?? '\\' };
}

function cellWriter(params: Params, field: string, isFirst: boolean, syntax: CsvSyntax): (value?: Value) => string {
  const inner = listSyntax(params, field, syntax);
  const missing = csvValue(params.get('csv.null', ''), isFirst, syntax);
  return (value) => {
    if (value === undefined || value === null) return missing;
    if (!Array.isArray(value)) {
      return typeof value === 'string' ? csvValue(value, isFirst, syntax) : csvValue(textOf(value), false, syntax);
    }
    return csvValue(
      value.map((one, i) => csvValue(textOf(one), i === 0, inner)).join(inner.separator),
      isFirst,
      syntax,
    );
  };
}

export const csvWriter: ResponseWriter = {
  contentType: () => 'text/plain;charset=utf-8',
  write(sections, params) {
    // A table has no place for an error, and an empty one would hide it.
    if (sections.has('error')) return toJson(sections);
    const syntax = csvSyntax(params, 'csv.');
    const list = sections.get('response');
    if (!(list instanceof DocumentList)) return '';
    const columns = list.columns?.() ?? [...new Set(list.docs.flatMap((doc) => [...doc.fields.keys()]))];
    const cells = columns.map((name, i) => cellWriter(params, name, i === 0, syntax));
    // Solr escapes the commas within a point or an amount of money as it does within a list's values.
    const asLists = columns.map((name) => list.hasParts?.(name));
    const rows = list.docs.map(({ fields }) =>
      columns.map((name, i) =>
        cells[i](asLists[i] && fields.has(name) ? [...asList(fields.get(name))] : fields.get(name)),
      ),
    );
    if (params.bool('csv.header', true)) rows.unshift(columns.map((name, i) => csvValue(name, i === 0, syntax)));
    const newline = params.get('csv.newline', '\n');
    return rows.map((row) => row.join(syntax.separator) + newline).join('');
  },
};

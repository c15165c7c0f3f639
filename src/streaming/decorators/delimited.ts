// Tuples with a `file` and a `line` become records. Each file's first line names the fields.
import { textOf } from '../../base/value-text.ts';
import { CsvRows } from '../../formats/csv/rows.ts';
import type { Tuple } from '../model.ts';
import type { StreamFunction } from '../operands.ts';
import { dig, tupleOf } from '../tuples.ts';

function csvValues(line: string): string[] {
  let values: string[] = [];
  const rows = new CsvRows({ separator: ',', encapsulator: '"' }, (row) => void (values = row));
  rows.write(line);
  rows.end();
  return values;
}

const parseLines =
  (split: (line: string) => string[]): StreamFunction =>
  (operands) => {
    const input = operands.stream();
    return {
      async *read() {
        let current: { file: string; names: string[]; line: number } | undefined;
        for await (const tuple of input.read()) {
          if (!tuple.has('file') || !tuple.has('line')) throw operands.error('needs tuples with a file and a line.');
          const [file, values] = [textOf(dig(tuple, 'file')), split(textOf(dig(tuple, 'line')))];
          if (current?.file !== file) {
            current = { file, names: values, line: 1 };
            continue;
          }
          const record: Tuple = tupleOf({ id: `${file}_${++current.line}` });
          if (values.length > current.names.length)
            throw operands.error(`found more values than names in line ${current.line} of ${file}.`);
          for (const [i, value] of values.entries()) if (value !== '') record.set(current.names[i], value);
          yield record;
        }
      },
    };
  };

export const parseCSV: StreamFunction = parseLines(csvValues);

export const parseTSV: StreamFunction = parseLines((line) => line.split('\t'));

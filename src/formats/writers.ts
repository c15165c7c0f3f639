import { csvWriter } from './csv/writer.ts';
import { javabinWriter } from './javabin/writer.ts';
import { jsonWriter } from './json/writer.ts';
import type { ResponseWriter } from './model.ts';
import { phpWriter, pythonWriter, rubyWriter, serializedPhpWriter } from './script-writers.ts';
import { xmlWriter } from './xml/writer.ts';
import { xsltWriter } from './xslt/xslt.ts';

const WRITERS: readonly (readonly [wt: string, solrClass: string, writer: ResponseWriter])[] = [
  ['json', 'JSONResponseWriter', jsonWriter],
  ['standard', 'JacksonJsonWriter', jsonWriter],
  ['xml', 'XMLResponseWriter', xmlWriter],
  ['xslt', 'XSLTResponseWriter', xsltWriter],
  ['csv', 'CSVResponseWriter', csvWriter],
  ['javabin', 'BinaryResponseWriter', javabinWriter],
  ['python', 'PythonResponseWriter', pythonWriter],
  ['ruby', 'RubyResponseWriter', rubyWriter],
  ['php', 'PHPResponseWriter', phpWriter],
  ['phps', 'PHPSerializedResponseWriter', serializedPhpWriter],
];

/** The writer for `wt`, or for the class that solrconfig.xml declares under that name. */
export function findWriter(wt: string, declaredClass?: string): ResponseWriter | undefined {
  const className = declaredClass?.slice(declaredClass.lastIndexOf('.') + 1);
  return WRITERS.find((row) => (className === undefined ? row[0] === wt : row[1] === className))?.[2];
}

import { badRequest } from '../base/errors.ts';
import { cborWriter } from './cbor-writer.ts';
import { csvWriter } from './csv/writer.ts';
import { geoJsonWriter } from './geo-json-writer.ts';
import { javabinWriter } from './javabin/writer.ts';
import { jsonWriter } from './json/writer.ts';
import type { ResponseWriter } from './model.ts';
import { phpWriter, pythonWriter, rubyWriter, serializedPhpWriter } from './script-writers.ts';
import { smileWriter } from './smile-writer.ts';
import { xmlWriter } from './xml/writer.ts';
import { xsltWriter } from './xslt/xslt.ts';

const WRITERS: readonly (readonly [wt: string, solrClass: string, writer: ResponseWriter])[] = [
  ['json', 'JSONResponseWriter', jsonWriter],
  ['standard', 'JacksonJsonWriter', jsonWriter],
  ['geojson', 'GeoJSONResponseWriter', geoJsonWriter],
  // A handler that serves a file does so whatever `wt` is, and any other answer is JSON.
  ['raw', 'RawResponseWriter', jsonWriter],
  ['cbor', 'CborResponseWriter', cborWriter],
  ['smile', 'SmileResponseWriter', smileWriter],
  ['xml', 'XMLResponseWriter', xmlWriter],
  ['xslt', 'XSLTResponseWriter', xsltWriter],
  ['csv', 'CSVResponseWriter', csvWriter],
  ['javabin', 'BinaryResponseWriter', javabinWriter],
  ['python', 'PythonResponseWriter', pythonWriter],
  ['ruby', 'RubyResponseWriter', rubyWriter],
  ['php', 'PHPResponseWriter', phpWriter],
  ['phps', 'PHPSerializedResponseWriter', serializedPhpWriter],
];

/** Solr has this one, so a client that names it cannot read the default format in its place. */
const MISSING = 'graphml';

/** The writer for `wt`, or for the class that solrconfig.xml declares under that name. */
export function findWriter(wt: string, declaredClass?: string): ResponseWriter | undefined {
  if (declaredClass === undefined && wt === MISSING) {
    throw badRequest(`wt=${wt} is not supported. Use one of ${WRITERS.map(([name]) => name).join(', ')}.`);
  }
  const className = declaredClass?.slice(declaredClass.lastIndexOf('.') + 1);
  return WRITERS.find((row) => (className === undefined ? row[0] === wt : row[1] === className))?.[2];
}

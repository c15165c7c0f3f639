// Solr Cell's rules for turning literals, metadata and text into fields.
import type { Params } from '../base/params.ts';
import { textOf } from '../base/value-text.ts';
import { InputDocument, type Value } from '../base/values.ts';
import type { Schema } from '../schema/model.ts';
import { dateReader } from '../update/processors/date-pattern.ts';
import type { Extraction } from './model.ts';

const LITERAL = 'literal.';
const DATE_FORMATS: readonly string[] = [
  "yyyy-MM-dd['T'HH:mm:ss]",
  'yyyy-MM-dd HH:mm:ss',
  'EEE, dd MMM yyyy HH:mm:ss z',
  'EEE MMM d HH:mm:ss [z ]yyyy',
];

/** Undefined for a name that needs no field. */
function fieldNameOf(source: string, params: Params, schema: Schema): string | undefined {
  const plain = params.bool('lowernames', false) ? source.toLowerCase().replace(/[^\p{L}\p{Nd}]/gu, '_') : source;
  const name = params.get(`fmap.${plain}`, plain);
  if (schema.find(name)) return name;
  const prefix = params.get('uprefix');
  if (prefix) return prefix + name;
  return source === 'resourceName' ? undefined : params.get('defaultField') || name;
}

export function buildDocument(
  { metadata, content, captured }: Extraction,
  params: Params,
  schema: Schema,
  dateFormats: readonly string[],
): InputDocument {
  const document = new InputDocument();
  const dateReaders = [...dateFormats, ...DATE_FORMATS].map((format) => dateReader(format, undefined, undefined));
  const asDate = (text: string): Value => dateReaders.map((read) => read(text)).find(Boolean) ?? text;
  const add = (name: string, texts: readonly string[]): void => {
    const field = schema.find(name);
    // Tika's several names for one property often lead to the same field.
    const present = new Set(document.values(name).map(textOf));
    const values = texts
      .map((text) => (field?.type.kind === 'date' ? asDate(text) : text))
      .filter((value) => !present.has(textOf(value)));
    if (!field || field.multiValued || !/^(text|string)$/.test(field.type.kind))
      for (const value of values) document.add(name, value);
    else if (values.length > 0) document.fields.set(name, [...present, ...values].join(' '));
  };

  const overridden = new Set<string>();
  for (const [key, values] of params.entries) {
    const name = key.startsWith(LITERAL) ? fieldNameOf(key.slice(LITERAL.length), params, schema) : undefined;
    if (name === undefined) continue;
    add(name, values);
    if (params.bool('literalsOverride', true) && name !== params.get('defaultField')) overridden.add(name);
  }
  for (const [source, values] of [...metadata, ['content', [content]] as const, ...captured]) {
    const name = fieldNameOf(source, params, schema);
    // A page's own <meta name="id"> must not change which document this is.
    const isTaken =
      name !== undefined && (overridden.has(name) || (name === schema.uniqueKey?.name && document.fields.has(name)));
    if (name !== undefined && !isTaken) add(name, values);
  }
  return document;
}

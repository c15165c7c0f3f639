// Turns the JSON of the Schema API into the elements of a schema file.
import { badRequest } from '../../base/errors.ts';
import { asObject, requiredText, without } from '../../config/api-commands.ts';
import { type Json, type JsonObject, valueElement } from '../../config/plugin-spec.ts';
import { createElement, type XmlElement } from '../../config/xml-element.ts';
import { declaredProperties } from '../field-properties.ts';

/** The `type` attribute of the analyzer under each key. */
const ANALYZER_USES: Readonly<Record<string, string | undefined>> = {
  analyzer: undefined,
  indexAnalyzer: 'index',
  queryAnalyzer: 'query',
  multiTermAnalyzer: 'multiterm',
};

export function attributesOf(json: JsonObject): Record<string, string> {
  const entries = Object.entries(json).filter(([, value]) => value !== null);
  for (const [name, value] of entries) {
    if (!/^[A-Za-z][\w.-]*$/.test(name)) throw badRequest(`"${name}" cannot be the name of a property.`);
    if (typeof value === 'object') throw badRequest(`'${name}' must be a string, a number or a boolean.`);
  }
  return Object.fromEntries(entries.map(([name, value]) => [name, String(value)]));
}

function stepElements(tag: string, json: Json | undefined): XmlElement[] {
  return [json ?? []]
    .flat()
    .map((step) =>
      createElement(tag, attributesOf(typeof step === 'string' ? { name: step } : asObject(step, `A ${tag}`))),
    );
}

function analyzerElement(json: JsonObject, type: string | undefined): XmlElement {
  const attributes = attributesOf({ type: type ?? null, ...without(json, 'charFilters', 'tokenizer', 'filters') });
  const unknown = Object.keys(attributes).find((name) => !['type', 'class', 'luceneMatchVersion'].includes(name));
  if (unknown)
    throw badRequest(`An analyzer has charFilters, a tokenizer and filters, or else a class, but no '${unknown}'.`);
  return createElement('analyzer', attributes, [
    ...stepElements('charFilter', json.charFilters),
    ...stepElements('tokenizer', json.tokenizer),
    ...stepElements('filter', json.filters),
  ]);
}

function similarityElement(json: JsonObject): XmlElement {
  const settings = Object.entries(without(json, 'class')).map(([name, value]) => valueElement(value, name));
  return createElement('similarity', { class: requiredText(json, 'class') }, settings);
}

export function typeElement(json: JsonObject): XmlElement {
  const declared = Object.keys(ANALYZER_USES).filter((key) => key in json);
  const attributes = attributesOf(without(json, ...declared, 'similarity'));
  return createElement(
    'fieldType',
    { name: requiredText(json, 'name'), class: requiredText(json, 'class'), ...attributes },
    [
      ...declared.map((key) => analyzerElement(asObject(json[key], key), ANALYZER_USES[key])),
      ...('similarity' in json ? [similarityElement(asObject(json.similarity, 'similarity'))] : []),
    ],
  );
}

export function fieldElement(tag: string, json: JsonObject): XmlElement {
  const { indexed, omitNorms, omitTermFreqAndPositions, omitPositions } = declaredProperties(attributesOf(json));
  // A file may say these things, because they are harmless. Solr's API refuses them.
  if (indexed === false && [omitNorms, omitTermFreqAndPositions, omitPositions].includes(false))
    throw badRequest(
      'A field that is not indexed has no norms, frequencies or positions. Remove the omit… properties.',
    );
  if (omitTermFreqAndPositions && omitPositions === false)
    throw badRequest('omitPositions=false conflicts with omitTermFreqAndPositions=true. Remove one of them.');
  return createElement(tag, {
    name: requiredText(json, 'name'),
    type: requiredText(json, 'type'),
    ...attributesOf(json),
  });
}

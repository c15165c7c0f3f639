// `wt=geojson`: JSON in which the documents are a collection of features.
import { asList, DocumentList, ResultDocument, type Value, type ValueObject } from '../base/values.ts';
import { jsonWriter } from './json/writer.ts';
import type { ResponseWriter } from './model.ts';
import { pairsOf } from './shapes.ts';

function feature({ fields, children }: ResultDocument, field: string, list: DocumentList): ValueObject {
  const geometries = asList(fields.get(field)).map((value) => list.geometryOf?.(field, value) ?? value);
  const properties = new ResultDocument(new Map([...fields].filter(([name]) => name !== field)));
  properties.children = children;
  return {
    type: 'Feature',
    geometry: geometries.length > 1 ? { type: 'GeometryCollection', geometries } : geometries.at(0),
    properties,
  };
}

export const geoJsonWriter: ResponseWriter = {
  contentType: jsonWriter.contentType,
  write(sections, params) {
    const list = sections.get('response');
    if (!(list instanceof DocumentList)) return jsonWriter.write(sections, params);
    const field = params.required('geojson.field');
    const collection = new Map<string, Value>([
      ['type', 'FeatureCollection'],
      ...pairsOf(list).flatMap(([name, value]) => (name === null || name === 'docs' ? [] : [[name, value] as const])),
      ['features', list.docs.map((document) => feature(document, field, list))],
    ]);
    // Without a header the answer is itself the collection, which is what map libraries take.
    const others = [...sections].filter(([name]) => name !== 'response');
    const isBare = !sections.has('responseHeader');
    return jsonWriter.write(
      isBare ? new Map([...collection, ...others]) : new Map(sections).set('response', collection),
      params,
    );
  },
};

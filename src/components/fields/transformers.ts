import { geoTransformer } from './geo-transformer.ts';
import { computedField, type TransformerFactory } from './pseudo-field.ts';

/** What `fl` can name in brackets. */
export const TRANSFORMERS: ReadonlyMap<string, TransformerFactory> = new Map<string, TransformerFactory>([
  ['geo', geoTransformer],
  ['docid', (key) => computedField(key, () => (hit) => hit.doc)],
]);

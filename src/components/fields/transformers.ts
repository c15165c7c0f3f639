import { computedField, type TransformerFactory } from './pseudo-field.ts';

/** What `fl` can name in brackets. */
export const TRANSFORMERS: ReadonlyMap<string, TransformerFactory> = new Map<string, TransformerFactory>([
  ['docid', (key) => computedField(key, () => (hit) => hit.doc)],
]);

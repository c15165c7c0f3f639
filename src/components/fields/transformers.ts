import { elevatedMarker, excludedMarker } from '../elevation/markers.ts';
import { geoTransformer } from './geo-transformer.ts';
import { childTransformer } from './child-transformer.ts';
import { computedField, type TransformerFactory } from './pseudo-field.ts';
import {
  coreTransformer,
  explainTransformer,
  rawTransformer,
  shardTransformer,
  valueTransformer,
} from './simple-transformers.ts';
import { subqueryTransformer } from './subquery-transformer.ts';

/** What `fl` can name in brackets. */
export const TRANSFORMERS: ReadonlyMap<string, TransformerFactory> = new Map<string, TransformerFactory>([
  ['geo', geoTransformer],
  ['value', valueTransformer],
  ['explain', explainTransformer],
  ['child', childTransformer],
  ['subquery', subqueryTransformer],
  ['json', rawTransformer('json')],
  ['xml', rawTransformer('xml')],
  ['shard', shardTransformer],
  ['core', coreTransformer],
  ['elevated', elevatedMarker],
  ['excluded', excludedMarker],
  ['docid', (key) => computedField(key, () => (hit) => hit.doc)],
]);

/** The transformer that each class of a `<transformer>` stands for. */
export const TRANSFORMER_CLASSES: ReadonlyMap<string, string> = new Map([
  ['ValueAugmenterFactory', 'value'],
  ['ExplainAugmenterFactory', 'explain'],
  ['ChildDocTransformerFactory', 'child'],
  ['SubQueryAugmenterFactory', 'subquery'],
  ['RawValueTransformerFactory', 'json'],
  ['ShardAugmenterFactory', 'shard'],
  ['CoreAugmenterFactory', 'core'],
  ['DocIdAugmenterFactory', 'docid'],
  ['GeoTransformerFactory', 'geo'],
  ['EditorialMarkerFactory', 'elevated'],
  ['ElevatedMarkerFactory', 'elevated'],
  ['ExcludedMarkerFactory', 'excluded'],
]);

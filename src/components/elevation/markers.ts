import type { SolrConfig } from '../../config/model.ts';
import { computedField, type TransformerFactory } from '../fields/pseudo-field.ts';

export const elevatedMarker: TransformerFactory = (key) =>
  computedField(key, (scope) => (hit) => scope.elevation?.priorities.has(hit.doc) ?? false);

export const excludedMarker: TransformerFactory = (key) =>
  computedField(key, (scope) => (hit) => scope.elevation?.excluded.has(hit.doc) ?? false);

/** The usual name of a transformer, which an elevation component may have renamed. */
export function markerKind(name: string, config: SolrConfig): string {
  const isNamedBy = (setting: string): boolean =>
    config.plugins('searchComponent').some(({ args }) => args.get(setting) === name);
  if (isNamedBy('editorialMarkerFieldName')) return 'elevated';
  return isNamedBy('excludeMarkerFieldName') ? 'excluded' : name;
}

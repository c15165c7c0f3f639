import { withPlace } from '../../base/errors.ts';
import { matchesGlob } from '../../base/glob.ts';
import type { Params } from '../../base/params.ts';
import { parseFieldBoosts } from '../../query/dismax/field-lists.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Search } from '../component.ts';

export const holdsText = ({ stored, type }: SchemaField): boolean =>
  stored && (type.kind === 'text' || type.kind === 'string');

function defaultFields({ params, main, definition }: Search): string[] {
  const own = main.localParams.withDefaults(params);
  const queried = /dismax/i.test(main.parserName) ? [...parseFieldBoosts(own.getAll('qf')).keys()] : [];
  return queried.length > 0 ? queried : [own.get('df') ?? definition.schema.defaultSearchField ?? ''];
}

/** The names in `hl.fl` with globs expanded, or else the fields that the query searches by default. */
export function fieldsToHighlight(search: Search): string[] {
  const { params, searcher, definition } = search;
  const listed = params.names('hl.fl');
  const expand = (glob: string): string[] =>
    searcher.leaves
      .flatMap(({ segment }) => segment.keptFields)
      .flatMap((name) => (matchesGlob(glob, name) && definition.schema.find(name)) || [])
      .filter(holdsText)
      .map(({ name }) => name);
  const names =
    listed.length > 0 ? listed.flatMap((name) => (name.includes('*') ? expand(name) : name)) : defaultFields(search);
  return [...new Set(names)];
}

export function checkListedFields({ params, definition }: Search): void {
  for (const name of params.names('hl.fl'))
    if (!name.includes('*')) withPlace('hl.fl', () => definition.schema.field(name));
}

/** Whose terms count in the highlighted field. */
export function queryFieldTest(highlighted: string, params: Params, usesPatterns: boolean): (name: string) => boolean {
  if (params.bool('hl.requireFieldMatch', false)) return (name) => name === highlighted;
  const globs = usesPatterns ? params.names('hl.queryFieldPattern') : [];
  return (name) => globs.length === 0 || globs.some((glob) => matchesGlob(glob, name));
}

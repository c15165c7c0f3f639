import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { FieldKind, SchemaField } from '../schema/model.ts';
import { byFunction } from '../search/functions/function-queries.ts';
import { CollapseFilter } from '../search/groups/collapse-filter.ts';
import type { NullPolicy } from '../search/groups/grouper.ts';
import { byField, type SortClause, type SortSource } from '../search/sort.ts';
import { checkColumn } from './functions/field-source.ts';
import { parseFunctionAt } from './functions/parse-function.ts';
import type { QueryContext, QueryParser } from './model.ts';
import { parseSort } from './parse-sort.ts';

const NULL_POLICIES: readonly NullPolicy[] = ['ignore', 'collapse', 'expand'];
const SELECTORS = ['min', 'max', 'sort'];
const COLLAPSIBLE: readonly FieldKind[] = ['string', 'int', 'float', 'enum'];
const COMPARABLE: readonly FieldKind[] = ['int', 'long', 'float'];
const DEFAULT_SIZE = 100_000;

function readField(localParams: Params, { schema }: QueryContext): SchemaField {
  const field = schema.field(localParams.required('field'));
  checkColumn(field, 'to collapse');
  if (field.multiValued || !COLLAPSIBLE.includes(field.type.kind)) {
    throw badRequest(`Field ${field.name} cannot be used to collapse: it must hold one string, int, float or enum.`);
  }
  if (localParams.get('hint') === 'top_fc' && field.type.kind !== 'string') {
    throw badRequest(`hint=top_fc needs a string field, which ${field.name} is not.`);
  }
  return field;
}

/** What `min` or `max` names. A missing value counts as 0. */
function extremeSource(text: string, context: QueryContext): SortSource {
  if (text.includes('(')) {
    const { source } = parseFunctionAt(text, 0, { ...context, hasScores: true });
    return { ...byFunction(source), needsScores: text.includes('cscore') };
  }
  const field = context.schema.field(text);
  checkColumn(field, 'to choose the head of a group');
  if (!COMPARABLE.includes(field.type.kind)) {
    throw badRequest(`min and max need an int, long or float field, which ${text} is not. Use sort='${text} asc'.`);
  }
  return byField({ ...field, sortMissingFirst: false, sortMissingLast: false });
}

function readSort(type: string | undefined, text: string, context: QueryContext): SortClause[] {
  if (type === undefined) return [];
  if (type === 'sort') return parseSort(text, context);
  return [{ source: extremeSource(text, context), descending: type === 'max' }];
}

export const parseCollapse: QueryParser = ({ localParams, context }) => {
  if (context.params.bool('group', false)) throw badRequest('{!collapse} cannot be used together with group=true.');
  const field = readField(localParams, context);
  const policy = localParams.get('nullPolicy', 'ignore');
  const nullPolicy = NULL_POLICIES.find((known) => known === policy);
  if (!nullPolicy) throw badRequest(`nullPolicy must be ignore, collapse or expand, but is "${policy}".`);
  const given = SELECTORS.filter((name) => localParams.get(name)?.trim());
  if (given.length > 1) throw badRequest(`{!collapse} takes one of min, max and sort, but has ${given.join(' and ')}.`);
  const type = given.at(0);
  const text = type === undefined ? 'score' : localParams.required(type);
  return new CollapseFilter({
    field,
    nullPolicy,
    isByBlock: localParams.get('hint') === 'block' || field.name === '_root_',
    sort: readSort(type, text, context),
    selector: { type: type ?? 'score', text },
    size: localParams.int('size', DEFAULT_SIZE),
  });
};

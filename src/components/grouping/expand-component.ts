// Shows the other members of the groups that the page's documents belong to.
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { NamedList } from '../../base/values.ts';
import { parseQuery } from '../../query/parse-query.ts';
import { parseSort } from '../../query/parse-sort.ts';
import type { FieldKind, SchemaField } from '../../schema/model.ts';
import { DocSet } from '../../search/doc-set.ts';
import { CollapseFilter } from '../../search/groups/collapse-filter.ts';
import { FieldGrouper, NO_GROUP } from '../../search/groups/grouper.ts';
import { Members } from '../../search/groups/members.ts';
import { SnapshotOrder } from '../../search/groups/snapshot-order.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import type { ComponentFactory, Results, Search } from '../component.ts';
import { byCost, restrict, type Restriction } from '../matching.ts';
import { parseFilters } from '../parse-search.ts';
import { documentList } from '../ranking.ts';
import { fieldValues, groupField } from './group-options.ts';

const DEFAULT_ROWS = 5;
const EXPANDABLE: readonly FieldKind[] = ['string', 'int', 'long', 'float', 'double', 'enum'];

function expandField(search: Search): SchemaField {
  const collapsed = search.filters
    .toSorted(byCost)
    .flatMap(({ query }) => (query instanceof CollapseFilter ? query.options.field.name : []));
  const name = search.params.get('expand.field') ?? collapsed.at(0);
  if (name === undefined) throw badRequest('expand=true needs an expand.field, or an fq with {!collapse}.');
  const field = groupField(search, name);
  if (EXPANDABLE.includes(field.type.kind)) return field;
  throw badRequest(`Field ${name} cannot be used to expand: it must hold a string or a number.`);
}

function memberRestriction(search: Search): Restriction {
  const { params, context, main, filters } = search;
  const text = params.get('expand.q');
  const query = text === undefined ? main.query : (parseQuery(text, context).query ?? new MatchNoneQuery());
  const own = params.has('expand.fq') ? parseFilters(params.getAll('expand.fq'), context) : undefined;
  return restrict(search, query, own ?? filters.filter((filter) => !(filter.query instanceof CollapseFilter)));
}

function expand(search: Search, { hits }: Results): NamedList {
  const { searcher, params, context, fields, stopAt } = search;
  if (params.bool('group', false)) throw badRequest('expand=true cannot be used together with group=true.');
  const field = expandField(search);
  const rows = params.int('expand.rows', DEFAULT_ROWS);
  if (rows < 0) throw badRequest(`expand.rows cannot be negative, but is ${rows}.`);
  const order = new SnapshotOrder(searcher, parseSort(params.get('expand.sort'), context));
  const { query, filter = searcher.allDocs() } = memberRestriction(search);
  const expanded = new NamedList([], true);
  if (hits.length === 0) return expanded;

  const grouper = new FieldGrouper(searcher, field, params.bool('expand.nullGroup', false) ? 'collapse' : 'ignore');
  const valueOf = fieldValues(searcher, field);
  const docs = hits.map(({ doc }) => doc);
  const names = new Map<number, string | null>(docs.map((doc) => [grouper.groupOf(doc), textOf(valueOf(doc) ?? '')]));
  names.set(grouper.withoutValue(), null).delete(NO_GROUP);
  const members = new Members(grouper, names.keys(), order, rows, fields.wantsScores);
  searcher.search(query, [members], { filter: filter.without(DocSet.of(searcher.leaves, docs)), stopAt });
  for (const [group, name] of names) {
    const page = members.page(group);
    if (page.count === 0) continue;
    const list = documentList(search, page.hits, page.count, 0, page.maxScore);
    if (rows === 0) list.maxScore = undefined;
    expanded.add(name, list);
  }
  return expanded;
}

export const expandComponent: ComponentFactory = () => ({
  isRequested: (params) => params.bool('expand', false),
  respond: (search, results) => ({ expanded: expand(search, results) }),
});

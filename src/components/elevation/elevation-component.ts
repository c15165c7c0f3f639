import { serverError } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import type { Params } from '../../base/params.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import { readXml } from '../../config/xml-reader.ts';
import { valueQuery } from '../../query/field-query.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import { PostFilter } from '../../search/post-filter.ts';
import { BooleanQuery, type Clause } from '../../search/queries/boolean-query.ts';
import { BoostQuery } from '../../search/queries/wrapper-queries.ts';
import type { Query } from '../../search/query.ts';
import type { OpenSnapshot } from '../../search/searcher.ts';
import { BEST_FIRST, BY_SCORE, numericRanker, type SortClause, type SortSource } from '../../search/sort.ts';
import type { ComponentFactory, Search, TaggedQuery } from '../component.ts';
import { type Elevation, ElevationRules, readDataFile } from './rules.ts';

/** A file in the config directory is read once, and one in the data directory again after each commit. */
function rulesReader(args: Params, definition: CoreDefinition): (snapshot: OpenSnapshot) => ElevationRules | undefined {
  const { schema, files, dataDir } = definition;
  const file = args.get('config-file');
  if (file === undefined) return () => undefined;
  const typeName = args.get('queryFieldType');
  const analyzer = schema.types.get(typeName ?? '')?.queryAnalyzer;
  if (typeName !== undefined && !analyzer) throw serverError(`Elevation's queryFieldType "${typeName}" is unknown.`);
  const termsOf = (text: string): string[] => analyzer?.analyze(text).tokens.map((token) => token.text) ?? [text];
  if (files.exists(file)) return lazy(() => new ElevationRules(readXml(files, file), termsOf));
  const bySnapshot = new WeakMap<OpenSnapshot, ElevationRules>();
  return (snapshot) => {
    const rules = bySnapshot.get(snapshot) ?? new ElevationRules(readDataFile(dataDir, file), termsOf);
    bySnapshot.set(snapshot, rules);
    return rules;
  };
}

function listed(params: Params, name: string): string[] {
  const items = params.get(name, '').match(/(?:\\.|[^,\\])+/gs) ?? [];
  return [...new Set(items.map((item) => item.replace(/\\(.)/gs, '$1')))];
}

function requestedElevation(params: Params): Elevation | undefined {
  if (!params.has('elevateIds') && !params.has('excludeIds')) return undefined;
  return { elevated: listed(params, 'elevateIds'), excluded: listed(params, 'excludeIds') };
}

function byPriority(priorities: ReadonlyMap<number, number>): SortSource {
  return {
    needsScores: false,
    rankers: () => (leaf) =>
      numericRanker(({ docs, size }, out) => {
        out.fill(0, 0, size);
        for (const [doc, priority] of priorities) {
          const local = doc - leaf.base;
          const at = local >= docs[0] && local <= docs[size - 1] ? docs.subarray(0, size).indexOf(local) : -1;
          if (at >= 0) out[at] = priority;
        }
      }),
    display: Number,
  };
}

/** Elevation counts wherever the score does, and before all else when forced. */
function elevatedSort(sort: readonly SortClause[], source: SortSource, isForced: boolean): SortClause[] {
  const given = sort.length > 0 ? sort : BEST_FIRST;
  const clauses = given.flatMap((clause) => (clause.source === BY_SCORE ? [{ ...clause, source }, clause] : [clause]));
  return isForced && given[0].source !== BY_SCORE ? [{ source, descending: true }, ...clauses] : clauses;
}

const anyOf = (queries: readonly Query[]): Query =>
  new BooleanQuery(queries.map((query) => ({ occur: 'should', query })));

/** Lets elevated documents through the filters that `elevate.excludeTags` names. */
function widenFilters({ params, filters }: Search, included: Query): TaggedQuery[] {
  const tags = listed(params, 'elevate.excludeTags').map((tag) => tag.trim());
  return filters.map((filter) =>
    filter.tags.some((tag) => tags.includes(tag)) && !(filter.query instanceof PostFilter)
      ? { ...filter, query: anyOf([filter.query, included]) }
      : filter,
  );
}

function elevate(search: Search, elevation: Elevation, args: Params): Search {
  const { params, searcher, context, main } = search;
  const { uniqueKey } = context.schema;
  if (!uniqueKey) throw serverError('Elevation needs a uniqueKey in the schema.');
  const setting = (name: string, fallback: boolean): boolean => params.bool(name, args.bool(name, fallback));
  const [elevated, excluded] = [elevation.elevated, elevation.excluded].map((ids) =>
    ids.map((id) => valueQuery(uniqueKey, id, context)),
  );
  const docsOf = (query: Query): number[] => [...searcher.docSet(query).toArray()];
  const keepsOrder = setting('useConfiguredElevatedOrder', true);
  const priorities = new Map(
    elevated.flatMap((query, i) => docsOf(query).map((doc) => [doc, keepsOrder ? elevated.length - i : 1] as const)),
  );
  const included = new BoostQuery(anyOf(elevated), 0);
  const marksExcluded = params.bool('markExcludes', false);
  const clauses: Clause[] = [
    { occur: setting('elevateOnlyDocsMatchingQuery', false) ? 'must' : 'should', query: main.query },
    { occur: 'should', query: included },
    ...(marksExcluded ? [] : excluded).map((query) => ({ occur: 'mustNot', query }) as const),
  ];
  const isForced = setting('forceElevation', false);
  const sorted = (sort: readonly SortClause[]): readonly SortClause[] =>
    elevated.length > 0 ? elevatedSort(sort, byPriority(priorities), isForced) : sort;
  return {
    ...search,
    main: { ...main, query: params.bool('exclusive', false) ? included : new BooleanQuery(clauses) },
    filters: widenFilters(search, included),
    sort: sorted(search.sort),
    elevation: {
      priorities,
      order: { source: byPriority(priorities), descending: true },
      excluded: new Set(marksExcluded ? excluded.flatMap(docsOf) : []),
      sorted,
    },
  };
}

export const elevationComponent: ComponentFactory = (spec, definition) => {
  const args = paramsOf(spec?.args);
  const reader = lazy(() => rulesReader(args, definition));
  return {
    isRequested: (params) => params.bool('enableElevation', true),
    rewrite(search) {
      const { main, params, searcher } = search;
      const text = main.localParams.get('v') ?? main.text?.replace(/^\{![^}]*\}/, '');
      const elevation =
        text === undefined ? undefined : (requestedElevation(params) ?? reader()(searcher.snapshot)?.find(text));
      const changed = elevation ? elevate(search, elevation, args) : search;
      const queryBoosting = { q: main.text ?? null, match: elevation ? [...elevation.elevated] : null };
      return { ...changed, main: { ...changed.main, debug: () => ({ ...main.debug?.(), queryBoosting }) } };
    },
  };
};

// `/export`: every match in order, read from columns in short steps as the client takes them.
import { setImmediate } from 'node:timers/promises';
import { badRequest, messageOf, SolrError } from '../../base/errors.ts';
import { matchesGlob } from '../../base/glob.ts';
import type { Params } from '../../base/params.ts';
import type { Value } from '../../base/values.ts';
import type { Search } from '../../components/component.ts';
import { displayValues } from '../../components/fields/return-fields.ts';
import { parseSearch } from '../../components/parse-search.ts';
import type { HandlerSpec } from '../../config/model.ts';
import { streamAnswer, streamedType } from '../../formats/streamed.ts';
import type { Column } from '../../index/column.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { DocSet } from '../../search/doc-set.ts';
import { columnOf } from '../../search/leaf.ts';
import { type ColumnOrder, sortedMatches } from '../../search/sorted-matches.ts';
import type { StreamHost, Tuple } from '../../streaming/model.ts';
import type { CoreControl, CoreView, HandlerFactory, SolrRequest } from '../handler.ts';
import { coreHost } from './core-host.ts';
import { Departure } from './departure.ts';
import { findMatches, matchesReply } from './export-matches.ts';

const DOCUMENTS_PER_STEP = 500;

interface Plan {
  readonly search: Search;
  readonly fields: readonly SchemaField[];
  readonly sort: readonly ColumnOrder[];
}

function checkDocValues(field: SchemaField): SchemaField {
  if (field.docValues && field.type.column) return field;
  throw badRequest(`Field ${field.name} must have docValues to be exported, or to sort an export.`);
}

function exportedFields(params: Params, { definition: { schema }, searcher }: Search): SchemaField[] {
  const names = (params.get('fl') ?? '').split(/[\s,]+/).filter((name) => name !== '');
  if (names.length === 0) throw badRequest('An export needs fl, the fields to export.');
  const present = searcher.leaves.flatMap(({ segment }) => [
    ...segment.termFields.keys(),
    ...segment.numberFields.keys(),
  ]);
  const expanded = names.flatMap((name) => {
    if (name === 'score' || /[()[\]]/.test(name)) throw badRequest(`An export can show only fields, not ${name}.`);
    if (!/[*?]/.test(name)) return name.slice(name.indexOf(':') + 1);
    return present.filter((other) => matchesGlob(name, other) && schema.find(other)?.useDocValuesAsStored);
  });
  return [...new Set(expanded)].flatMap((name) => schema.find(name) ?? []).map(checkDocValues);
}

function exportOrder({ sort }: Search): ColumnOrder[] {
  if (sort.length === 0) throw badRequest('An export needs a sort.');
  return sort.map(({ source: { field }, descending }) => {
    if (!field || field.multiValued) throw badRequest('An export can be sorted only by single-valued fields.');
    return { field: checkDocValues(field), descending };
  });
}

async function* documents({ search, fields, sort }: Plan, matches: DocSet): AsyncGenerator<Tuple[]> {
  const columnsByLeaf: (Column | undefined)[][] = [];
  let batch: Tuple[] = [];
  for (const match of sortedMatches(search.searcher.leaves, matches, sort)) {
    if (match) {
      const document: Tuple = new Map();
      const columns = (columnsByLeaf[match.leaf.index] ??= fields.map((field) => columnOf(match.leaf, field)));
      for (let i = 0; i < fields.length; i++) {
        const values = columns[i]?.keys(match.doc).map((key) => fields[i].type.fromKey(key));
        if (values?.length) document.set(fields[i].name, displayValues(fields[i], values));
      }
      if (batch.push(document) < DOCUMENTS_PER_STEP) continue;
      yield batch;
      batch = [];
    }
    await setImmediate();
  }
  yield batch;
}

const outline = (status: number, numFound: number): Value => ({
  responseHeader: { status },
  response: { numFound, docs: [] },
});

/** Readers of an export look for a failure among its documents. */
function failure(error: unknown, wt: string | undefined): AsyncIterable<string | Uint8Array> {
  if (!(error instanceof SolrError)) throw error;
  async function* exception(): AsyncGenerator<Value[]> {
    yield [{ EXCEPTION: messageOf(error) }];
  }
  return streamAnswer(wt, outline(error.status, 0), exception());
}

/** What an `expr` makes of the documents, which it reads as `input()`. */
async function* transformed(expr: string, host: StreamHost, plan: Plan, matches: DocSet): AsyncGenerator<Value[]> {
  const { transformExport } = await import('./expressions.ts');
  const order = plan.sort.map(({ field, descending }) => ({ field: field.name, descending }));
  async function* read(): AsyncGenerator<Tuple> {
    for await (const batch of documents(plan, matches)) yield* batch;
  }
  yield* transformExport(expr, { ...host, input: { order, read } });
}

interface Export {
  readonly spec: HandlerSpec;
  readonly request: SolrRequest;
  readonly core: CoreControl;
  readonly host: StreamHost;
}

function parse(spec: HandlerSpec, { params }: SolrRequest, { definition, searcher }: CoreView): Search {
  return parseSearch(params.without('fl'), spec, definition, searcher);
}

/** The snapshot is taken only once the body is read, so that a reply which nobody reads holds none. */
async function* exportBody({ spec, request, core, host }: Export): AsyncGenerator<string | Uint8Array> {
  const { params } = request;
  const [wt, expr] = [params.get('wt'), params.get('expr')];
  const view = core.acquire();
  try {
    let plan: Plan;
    let matches: DocSet;
    try {
      const search = parse(spec, request, view);
      plan = { search, sort: exportOrder(search), fields: exportedFields(params, search) };
      matches = await findMatches(search, request, core);
    } catch (error) {
      return yield* failure(error, wt);
    }
    const batches = expr === undefined ? documents(plan, matches) : transformed(expr, host, plan, matches);
    yield* streamAnswer(wt, outline(0, matches.size), batches);
  } finally {
    view.release();
  }
}

export const exportHandler: HandlerFactory = (spec) => ({
  kind: 'admin',
  searchPart: { kind: 'search', handle: (request, view) => matchesReply(parse(spec, request, view)) },
  handle(request, core, container) {
    const { params } = request;
    const contentType = streamedType(params.get('wt'));
    const view = core.acquire();
    try {
      // As in Solr, only a fault in the search itself shows in the HTTP status.
      parse(spec, request, view);
    } catch (error) {
      return { status: 400, contentType, body: failure(error, params.get('wt')) };
    } finally {
      view.release();
    }
    const departure = new Departure();
    const body = exportBody({ spec, request, core, host: departure.guard(coreHost(container)) });
    return { status: 200, contentType, body: departure.watch(body) };
  },
});

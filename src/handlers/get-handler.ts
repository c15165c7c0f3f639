// Real-time get: the latest state of documents by id, committed or not.
import type { Params } from '../base/params.ts';
import { DocumentList } from '../base/values.ts';
import { withFieldFacts } from '../components/fields/field-facts.ts';
import type { DocumentScope } from '../components/fields/pseudo-field.ts';
import { ReturnFields } from '../components/fields/return-fields.ts';
import { parseFilters, subsearch } from '../components/parse-search.ts';
import type { HandlerSpec } from '../config/model.ts';
import { clockOf, createQueryContext } from '../query/context.ts';
import { DocSet } from '../search/doc-set.ts';
import { docsWithTerm, isChildKey } from '../update/lookup.ts';
import type { Updater } from '../update/updater.ts';
import type { Answer, HandlerFactory, SolrRequest } from './handler.ts';

/** In `ids`, a backslash keeps a comma from ending an id. */
export function idsOf(params: Params): string[] {
  const listed = params.getAll('ids').flatMap((list) => list.match(/(?:[^\\,]|\\.?)+/gs) ?? []);
  return [...params.getAll('id'), ...listed.map((id) => id.replace(/\\(.)/gs, '$1'))];
}

function handle({ params }: SolrRequest, updater: Updater, handler: HandlerSpec): Answer {
  const ids = idsOf(params);
  if (ids.length === 0) return { sections: {} };
  const { changes } = updater;
  const { schema } = changes.indexed;
  const clock = clockOf(params);
  const keys = ids
    .map((id) => updater.keyOf(id, clock))
    .filter((key) => changes.writer.locate(key) !== undefined || isChildKey(updater, key));
  // Reading a document that has not changed since the last flush must not cost a writer a new segment.
  const isStale = keys.some((key) => changes.writer.isBuffered(key));
  const searcher = isStale ? updater.searcher() : changes.flushedSearcher();
  const context = createQueryContext({ schema, config: updater.definition.config, params, searcher, clock });

  const { uniqueKey } = schema;
  let docs = keys.flatMap((key) => (uniqueKey && docsWithTerm(searcher, uniqueKey, key).at(-1)) ?? []);
  for (const { query } of parseFilters(params.getAll('fq'), context)) {
    const passing = new Set(searcher.docSet(query, DocSet.of(searcher.leaves, [...new Set(docs)])).toArray());
    docs = docs.filter((doc) => passing.has(doc));
  }

  const fields = new ReturnFields(params.getAll('fl'), context);
  const hits = docs.map((doc) => ({ doc, score: 0 }));
  const outer = { definition: updater.definition, handler, searcher, context };
  const scope: DocumentScope = { searcher, context, subsearch: (given, core) => subsearch(outer, given, core) };
  const documents = fields.documents(hits, scope);
  // Solr leaves out what copyField makes, so that a document can be sent back as it is. It misses the doc values of a
  // document that searches already see.
  const published = new Set(updater.segments.published.segments.map(({ info }) => info.id));
  documents.forEach(({ fields: shown }, i) => {
    const isPublished = published.has(searcher.leafOf(docs[i]).segment.info.id);
    for (const { dest } of schema.copyRules) if (!isPublished || schema.find(dest)?.stored) shown.delete(dest);
    if (fields.wantsScores) shown.delete('score');
  });
  if (!params.has('ids') && params.getAll('id').length === 1) return { sections: { doc: documents.at(0) ?? null } };
  return { sections: { response: withFieldFacts(new DocumentList(documents.length, 0, documents), fields, scope) } };
}

export const getHandler: HandlerFactory = (spec) => ({
  kind: 'update',
  readsJson: true,
  handle: (request, updater) => handle(request, updater, spec),
});

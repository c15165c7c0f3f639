import { badRequest, SolrError } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import type { InputDocument, Value } from '../../base/values.ts';
import { createUpdateReader } from '../../formats/readers.ts';
import type { FieldType, Schema } from '../../schema/model.ts';
import type { Answer, HandlerFactory, SearchContext, SolrRequest } from '../handler.ts';
import { AnalysisView } from './stages.ts';

function readDocuments({ params, bodies }: SolrRequest, uniqueKey: string): InputDocument[] {
  if (bodies.length !== 1)
    throw badRequest('Send the documents to analyze as one body, such as <docs><doc>…</doc></docs>.');
  const documents: InputDocument[] = [];
  const [{ contentType, bytes }] = bodies;
  const reader = createUpdateReader({
    params,
    uniqueKey,
    takesBareDocuments: true,
    contentType: /xml|json|csv/.test(contentType) ? contentType : 'application/xml',
    emit(command) {
      if (command.kind === 'add') documents.push(command.document);
    },
  });
  reader.write(bytes);
  reader.end();
  return documents;
}

/** One query is shown against every field, so it may well be no number or date. */
function queryStagesIfFit(view: AnalysisView, type: FieldType): Value | undefined {
  try {
    return view.queryStages(type);
  } catch (error) {
    if (error instanceof SolrError && type.kind !== 'text') return undefined;
    throw error;
  }
}

function analyzeDocument(document: InputDocument, schema: Schema, view: AnalysisView): Map<string, Value> {
  const fields = new Map<string, Value>();
  for (const name of document.fields.keys()) {
    const { type, indexed } = schema.field(name);
    if (!indexed) continue;
    const texts = document.values(name).map(textOf);
    const query = queryStagesIfFit(view, type);
    fields.set(name, {
      query,
      index: new Map(texts.map((text) => [text, view.indexStages(type, text, query !== undefined)])),
    });
  }
  return fields;
}

function handle(request: SolrRequest, { definition: { schema } }: SearchContext): Answer {
  const uniqueKey = schema.uniqueKey?.name;
  if (uniqueKey === undefined)
    throw badRequest('Analyzing documents needs a uniqueKey in the schema. Use /analysis/field.');
  const view = new AnalysisView(request.params);
  const analysis = new Map<string, Value>();
  for (const document of readDocuments(request, uniqueKey)) {
    const ids = document.values(uniqueKey);
    if (ids.length === 0) throw badRequest(`Every document needs its unique key, "${uniqueKey}".`);
    analysis.set(textOf(ids[0]), analyzeDocument(document, schema, view));
  }
  return { sections: { analysis } };
}

export const documentAnalysisHandler: HandlerFactory = () => ({ kind: 'search', handle });

import { badRequest } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import type { Value } from '../../base/values.ts';
import type { FieldType, Schema } from '../../schema/model.ts';
import type { Answer, HandlerFactory, SearchContext, SolrRequest } from '../handler.ts';
import { AnalysisView } from './stages.ts';

function typeNamed({ types }: Schema, name: string): FieldType {
  const type = types.get(name);
  if (!type) throw badRequest(`Unknown field type "${name}".${didYouMean(name, types.keys())}`);
  return type;
}

function handle({ params, bodies }: SolrRequest, { definition: { schema } }: SearchContext): Answer {
  const view = new AnalysisView(params);
  const text = bodies.length > 0 ? new TextDecoder().decode(bodies[0].bytes) : params.get('analysis.fieldvalue');
  if (text === undefined && view.query === undefined)
    throw badRequest('Give the text in analysis.fieldvalue, analysis.query or q.');
  const typeNames = params.get('analysis.fieldtype');
  const fieldNames =
    params.get('analysis.fieldname') ?? (typeNames ? undefined : (params.get('df') ?? schema.defaultSearchField));
  if (!typeNames && !fieldNames)
    throw badRequest('Say what to analyze with: analysis.fieldtype, analysis.fieldname or df.');

  const analyzeEach = (names: string | undefined, typeOf: (name: string) => FieldType): Map<string, Value> =>
    new Map(
      names
        ?.split(',')
        .filter(Boolean)
        .map((name) => {
          const type = typeOf(name);
          return [
            name,
            { index: text === undefined ? undefined : view.indexStages(type, text), query: view.queryStages(type) },
          ];
        }),
    );
  const analysis = {
    field_types: analyzeEach(typeNames, (name) => typeNamed(schema, name)),
    field_names: analyzeEach(fieldNames, (name) => schema.field(name).type),
  };
  return { sections: { analysis } };
}

export const fieldAnalysisHandler: HandlerFactory = () => ({ kind: 'search', handle });

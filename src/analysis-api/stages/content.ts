// The stages that give something for each document of a list, and the components that name fields.
import { featureFieldNames } from '../features/field-names.ts';
import { fail } from '../log.ts';
import { leavesOf, matchRanges } from '../queries/marks.ts';
import { CONTENT_FIELD, type ContentField, displayValues } from '../queries/snippets.ts';
import { choice, integer, limit, list, named, object, text, threads } from '../request/properties.ts';
import { define, type Documents, idsOf, link, required, type TypesOf } from './model.ts';

const PAGE = { documents: link('documents'), start: integer(0), limit: limit() };
const pageOf = ({ documents, start, limit }: { documents: Documents; start: number; limit: number }): number[] =>
  idsOf(documents).slice(start, start + limit);

export const CONTENT_FIELDS: TypesOf<'contentFields'> = {
  empty: define({}, () => new Map<string, ContentField>()),
  grouped: define(
    { groups: list(object({ fields: list(text()), config: CONTENT_FIELD })) },
    ({ groups }) => new Map(groups.flatMap(({ fields, config }) => fields.map((name) => [name, config] as const))),
  ),
  simple: define({ fields: named(CONTENT_FIELD) }, ({ fields }) => fields),
  text: define({ config: CONTENT_FIELD }, ({ config }, { collection }) => {
    const names = [collection.definition.schema.uniqueKey?.name ?? [], collection.textFields()].flat();
    return new Map(names.filter((name) => collection.isShown(name)).map((name) => [name, config]));
  }),
};

export const FIELDS: TypesOf<'fields'> = {
  simple: define({ fields: list(text()) }, ({ fields }, { collection }) =>
    fields.length > 0 ? fields : collection.textFields(),
  ),
};

export const FEATURE_FIELDS: TypesOf<'featureFields'> = {
  simple: define({ fields: list(text()) }, ({ fields }, { features }) =>
    featureFieldNames(features.vocabulary, fields),
  ),
};

export const DOCUMENT_CONTENT = define(
  { ...PAGE, fields: link('contentFields'), queries: named(required('query')), mode: choice('STREAMING', 'EAGER') },
  (settings, { collection, task }) => {
    const { query } = settings.documents;
    const queries = settings.queries.size === 0 && query ? new Map([['q', query]]) : settings.queries;
    const sought = [...queries].map(([name, one]) => ({ name, leaves: leavesOf(one) }));
    const fields = [...settings.fields].map(([name, config]) => ({ field: collection.shownField(name), config }));
    const documents = task.map(pageOf(settings), (id) => {
      const entries = fields.map(({ field, config }) => {
        const values = collection.values(id, field.name);
        const marks = config.highlighting.enabled
          ? sought.flatMap(({ name, leaves }) =>
              matchRanges(leaves, field, values).map((range) => ({ ...range, name })),
            )
          : [];
        return [
          field.name,
          { values: displayValues(values, marks, config), valueCount: config.valueCount ? values.length : undefined },
        ] as const;
      });
      return { id, fields: Object.fromEntries(entries) };
    });
    return { documents };
  },
);

export const DOCUMENT_LABELS = define(
  { ...PAGE, labelCollector: link('labelCollector', 'topFromFeatureFields'), maxLabels: limit(10) },
  (settings, { task }) => ({
    documents: task.map(pageOf(settings), (id) => ({
      id,
      labels: settings.labelCollector(id, settings.maxLabels).map(({ label, weight }) => ({ label, weight })),
    })),
  }),
);

export const VALUES: TypesOf<'values'> = {
  fromDocumentField: define(
    {
      documents: link('documents'),
      fieldName: text(),
      multipleValues: choice('REQUIRE_EXACTLY_ONE', 'COLLECT_FIRST', 'COLLECT_ALL'),
      threads,
    },
    ({ documents, fieldName, multipleValues }, { collection, task }) => {
      const { name } = collection.shownField(fieldName);
      return task.map(idsOf(documents), (id) => {
        const values = collection.values(id, name);
        if (multipleValues === 'REQUIRE_EXACTLY_ONE' && values.length !== 1) {
          const message = `Document ${id} has ${values.length} values in ${name}, not exactly one. Set multipleValues to COLLECT_FIRST or COLLECT_ALL.`;
          fail(values.length === 0 ? 'E101' : 'E102', message);
        }
        return multipleValues === 'COLLECT_ALL' ? values : (values.at(0) ?? null);
      });
    },
  ),
};

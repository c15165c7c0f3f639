// /schema and what is below it.
import { badRequest, notFound } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { Params } from '../../base/params.ts';
import { Float, type ValueObject } from '../../base/values.ts';
import { type ApiCommand, asObject, without } from '../../config/api-commands.ts';
import { formatXml } from '../../config/xml-element.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import { editSchema } from '../../schema/edit/edit-schema.ts';
import type { SchemaField } from '../../schema/model.ts';
import { pathSegments, readCommands, readJsonBody } from '../config/api-request.ts';
import type { Answer, CoreControl, Reply, SolrRequest } from '../handler.ts';
import { SchemaDescription } from './describe-schema.ts';
import { serveManaged } from './managed-api.ts';

/** What the commands call the things under each path. */
const NOUNS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    fields: 'field',
    dynamicfields: 'dynamic-field',
    fieldtypes: 'field-type',
    copyfields: 'copy-field',
  }),
);

function namesIn(params: Params, name: string): string[] | undefined {
  return params.get(name)?.trim()
    ? params
        .required(name)
        .trim()
        .split(/[,\s]+/)
    : undefined;
}

function found<T>(item: T | undefined, what: string, name: string, known: Iterable<string>): T {
  if (item === undefined) throw notFound(`No such ${what} [${name}].${didYouMean(name, known)}`);
  return item;
}

function show(definition: CoreDefinition, section: string, name: string | undefined, params: Params): ValueObject {
  const { schema } = definition;
  const description = new SchemaDescription(definition, params.bool('showDefaults', false));
  const wanted = namesIn(params, 'fl');
  const includesDynamic = params.bool('includeDynamic', false);
  const findField = (one: string): SchemaField | undefined =>
    includesDynamic ? schema.find(one) : schema.fields.get(one);
  const describeAll = (fields: readonly (SchemaField | undefined)[]): ValueObject[] =>
    fields.flatMap((field) => (field ? [description.field(field)] : []));
  switch (section) {
    case '':
      return { schema: description.whole() };
    case 'name':
      return { name: schema.name };
    case 'version':
      return { version: new Float(schema.version) };
    case 'zkversion':
      return { zkversion: -1 };
    case 'uniquekey':
      return { uniqueKey: schema.uniqueKey?.name ?? null };
    case 'similarity':
      return {
        similarity: description.similarity() ?? {
          class: 'org.apache.solr.search.similarities.SchemaSimilarityFactory',
        },
      };
    case 'defaultsearchfield':
      return { defaultSearchField: schema.defaultSearchField ?? null };
    case 'solrqueryparser': {
      const parser = { defaultOperator: schema.defaultOperator ?? 'OR' };
      return name === undefined ? { solrQueryParser: parser } : parser;
    }
    case 'fields':
      if (name !== undefined)
        return { field: description.field(found(findField(name), 'field', name, schema.fields.keys())) };
      if (wanted) return { fields: describeAll([...new Set(wanted)].map(findField)) };
      return { fields: [...description.fields(), ...describeAll(includesDynamic ? schema.dynamicFields : [])] };
    case 'dynamicfields': {
      const byName = new Map(schema.dynamicFields.map((field) => [field.name, field]));
      if (name === undefined)
        return {
          dynamicFields: describeAll(schema.dynamicFields.filter((field) => wanted?.includes(field.name) ?? true)),
        };
      return { dynamicField: description.field(found(byName.get(name), 'dynamic field', name, byName.keys())) };
    }
    case 'fieldtypes':
      if (name === undefined) return { fieldTypes: description.types() };
      return { fieldType: description.type(found(schema.types.get(name), 'field type', name, schema.types.keys())) };
    case 'copyfields': {
      const [sources, dests] = [namesIn(params, 'source.fl'), namesIn(params, 'dest.fl')];
      return {
        copyFields: description
          .copyFields()
          .filter(({ source, dest }) => (sources?.includes(source) ?? true) && (dests?.includes(dest) ?? true)),
      };
    }
    default:
      throw badRequest(`There is nothing at /schema/${section}.${didYouMean(section, NOUNS.keys())}`);
  }
}

/** The commands that PUT, POST and DELETE on a path such as /schema/fields/NAME stand for. */
function commandsAt(request: SolrRequest, noun: string, name: string | undefined): ApiCommand[] {
  if (request.method === 'DELETE') return [{ name: `delete-${noun}`, value: { name: name ?? null } }];
  return [readJsonBody(request)].flat().flatMap((item): ApiCommand[] => {
    const json = asObject(item, `A ${noun}`);
    if (name !== undefined && (json.name ?? name) !== name)
      throw badRequest(`The path names "${name}", but the body names another.`);
    const value = { ...(name !== undefined && { name }), ...without(json, 'copyFields') };
    const listed = (names: unknown): string[] =>
      String(names)
        .split(',')
        .map((one) => one.trim());
    if (noun === 'copy-field')
      return [{ name: 'add-copy-field', value: { ...value, dest: json.dest ? listed(json.dest) : null } }];
    const copies = json.copyFields ? listed(json.copyFields).filter((dest) => dest !== '') : [];
    return [
      { name: `add-${noun}`, value },
      ...copies.map((dest) => ({ name: 'add-copy-field', value: { source: value.name ?? null, dest } })),
    ];
  });
}

export async function serveSchema(request: SolrRequest, core: CoreControl): Promise<Answer | Reply> {
  const [first = '', ...rest] = pathSegments(request);
  const section = first.toLowerCase();
  const name = rest.length > 0 ? rest.join('/') : undefined;
  const params = request.params.withDefaults(Params.of({ wt: 'json' }));
  if (section === 'analysis' || section === 'managed') return { params, ...(await serveManaged(request, core)) };
  if (request.method === 'GET' || request.method === 'HEAD') {
    if (params.get('wt') !== 'schema.xml') return { params, sections: show(core.definition, section, name, params) };
    return {
      status: 200,
      contentType: 'application/xml; charset=UTF-8',
      body: formatXml(core.definition.schemaSource.root),
    };
  }
  const noun = NOUNS.get(section);
  if (section !== '' && !noun) throw badRequest(`/schema/${first} cannot be changed. POST commands to /schema.`);
  const commands = noun ? commandsAt(request, noun, name) : readCommands(request);
  await core.editConfig((definition) => editSchema(definition, commands));
  return { params, sections: {} };
}

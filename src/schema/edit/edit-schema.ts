// The Schema API's commands, as a pure function from a definition to the files that change.
import { badRequest, SolrError } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { type ApiCommand, applyCommands, asObject, type Operation, requiredText } from '../../config/api-commands.ts';
import type { JsonObject } from '../../config/plugin-spec.ts';
import { createElement, formatXml, type XmlElement } from '../../config/xml-element.ts';
import type { CoreDefinition } from '../core-definition.ts';
import { readSchema } from '../read-schema.ts';
import { attributesOf, fieldElement, typeElement } from './declarations.ts';

type Declarations = readonly XmlElement[];

interface Kind {
  readonly tag: string;
  /** As it stands in command names. */
  readonly noun: string;
  toElement(json: JsonObject, all: Declarations): XmlElement;
  /** Throws when something still needs the declaration. */
  checkUnused?(name: string, all: Declarations): void;
}

const PREAMBLE =
  '<?xml version="1.0" encoding="UTF-8"?>\n<!-- The Schema API rewrites this file, and does not keep comments. -->\n';

const namesOf = (all: Declarations, tag: string): string[] =>
  all.filter((element) => element.tag === tag).map(({ attributes }) => attributes.name);

function typedElement(tag: string, json: JsonObject, all: Declarations): XmlElement {
  const element = fieldElement(tag, json);
  const { name, type } = element.attributes;
  const types = namesOf(all, 'fieldType');
  if (!types.includes(type))
    throw badRequest(`Field '${name}': Field type '${type}' not found.${didYouMean(type, types)}`);
  if (tag === 'field' && name.includes('*')) throw badRequest(`'${name}' is a pattern. Use add-dynamic-field.`);
  return element;
}

const KINDS: readonly Kind[] = [
  {
    tag: 'field',
    noun: 'field',
    toElement: (json, all) => typedElement('field', json, all),
    checkUnused(name, all) {
      if (
        all.some(({ tag, attributes }) => tag === 'copyField' && [attributes.source, attributes.dest].includes(name))
      ) {
        throw badRequest(
          `Can't delete field '${name}' because a copy field refers to it. Use delete-copy-field first.`,
        );
      }
      if (all.some(({ tag, text }) => tag === 'uniqueKey' && text.trim() === name)) {
        throw badRequest(`Can't delete field '${name}' because it is the unique key.`);
      }
    },
  },
  { tag: 'dynamicField', noun: 'dynamic-field', toElement: (json, all) => typedElement('dynamicField', json, all) },
  {
    tag: 'fieldType',
    noun: 'field-type',
    toElement: typeElement,
    checkUnused(name, all) {
      const user = all.find(({ tag, attributes }) => tag !== 'fieldType' && attributes.type === name);
      if (user) throw badRequest(`Can't delete '${name}' because it's the field type of '${user.attributes.name}'.`);
    },
  },
];

/** Puts new declarations after the last of their kind. */
function withAdded(all: Declarations, tag: string, added: Declarations): Declarations {
  const end = all.findLastIndex((element) => element.tag === tag) + 1 || all.length;
  return all.toSpliced(end, 0, ...added);
}

function operationsOn({ tag, noun, toElement, checkUnused }: Kind): [string, Operation<Declarations>][] {
  const indexOf = (all: Declarations, name: string): number => {
    const index = all.findIndex((element) => element.tag === tag && element.attributes.name === name);
    if (index < 0)
      throw badRequest(`The ${tag} '${name}' is not present in this schema.${didYouMean(name, namesOf(all, tag))}`);
    return index;
  };
  const add: Operation<Declarations> = (all, value) => {
    const element = toElement(asObject(value), all);
    const { name } = element.attributes;
    if (namesOf(all, tag).includes(name)) {
      throw badRequest(
        `${tag === 'field' ? 'Field' : `The ${tag}`} '${name}' already exists. Use replace-${noun} to change it.`,
      );
    }
    return withAdded(all, tag, [element]);
  };
  const replace: Operation<Declarations> = (all, value) => {
    const element = toElement(asObject(value), all);
    return all.with(indexOf(all, element.attributes.name), element);
  };
  const remove: Operation<Declarations> = (all, value) => {
    const name = requiredText(asObject(value), 'name');
    if (Object.keys(asObject(value)).length > 1) throw badRequest(`Only 'name' is allowed with delete-${noun}.`);
    const index = indexOf(all, name);
    checkUnused?.(name, all);
    return all.toSpliced(index, 1);
  };
  return [
    [`add-${noun}`, add],
    [`replace-${noun}`, replace],
    [`delete-${noun}`, remove],
  ];
}

/** One rule for each `dest`. */
function copyElements(json: JsonObject): XmlElement[] {
  const unknown = Object.keys(json).find((key) => !['source', 'dest', 'maxChars'].includes(key));
  if (unknown) throw badRequest(`A copy field has a source, a dest and maxChars, but no '${unknown}'.`);
  if (Array.isArray(json.dest) && json.dest.length === 0) throw badRequest("'dest' must name at least one field.");
  if (Number(json.maxChars) < 0) throw badRequest("'maxChars' cannot be negative. Leave it out to copy everything.");
  return [json.dest].flat().map((dest) => {
    const rule = {
      source: requiredText(json, 'source'),
      dest: requiredText({ dest }, 'dest'),
      maxChars: json.maxChars ?? null,
    };
    return createElement('copyField', attributesOf(rule));
  });
}

const addCopyField: Operation<Declarations> = (all, value) =>
  withAdded(all, 'copyField', copyElements(asObject(value)));

const deleteCopyField: Operation<Declarations> = (all, value) =>
  copyElements(asObject(value)).reduce((rest, { attributes: { source, dest } }) => {
    const index = rest.findIndex(
      ({ tag, attributes }) => tag === 'copyField' && attributes.source === source && attributes.dest === dest,
    );
    if (index < 0) throw badRequest(`Copy field directive not found: '${source}' -> '${dest}'.`);
    return rest.toSpliced(index, 1);
  }, all);

const OPERATIONS: ReadonlyMap<string, Operation<Declarations>> = new Map([
  ...KINDS.flatMap(operationsOn),
  ['add-copy-field', addCopyField],
  ['delete-copy-field', deleteCopyField],
]);

const refusal = (message: string): SolrError =>
  new SolrError(400, `error processing commands, so nothing was changed. ${message}`, {
    details: [{ errorMessages: [message] }],
  });

/** What loading a file only warns of is refused in new declarations, which are those that come from no file. */
function checkSchema(root: XmlElement, { files, config, dataDir }: CoreDefinition): void {
  try {
    readSchema(root, {
      resources: files.with(new Map()),
      dataDir,
      luceneVersion: config.luceneVersion,
      notice({ file, message }) {
        if (file === undefined) throw badRequest(message);
      },
    });
  } catch (error) {
    throw error instanceof SolrError ? refusal(error.message) : error;
  }
}

/** New contents by file name; null removes a file. If any command fails, it throws a 400. */
export function editSchema(
  definition: CoreDefinition,
  commands: readonly ApiCommand[],
): Map<string, string | Uint8Array | null> {
  const { file, managedFile, root } = definition.schemaSource;
  if (managedFile === undefined) {
    throw refusal(
      'The schema is not editable. In solrconfig.xml, set <schemaFactory class="ManagedIndexSchemaFactory"/>.',
    );
  }
  const edited = { ...root, children: applyCommands(root.children, commands, OPERATIONS) };
  checkSchema(edited, definition);
  const changes = new Map<string, string | Uint8Array | null>([[managedFile, PREAMBLE + formatXml(edited)]]);
  // As in Solr, a hand-written schema steps aside once a managed one has been made from it.
  if (file !== managedFile) changes.set(`${file}.bak`, definition.files.bytes(file)).set(file, null);
  return changes;
}

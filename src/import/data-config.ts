// Reads a data-config.xml.
import { badRequest } from '../base/errors.ts';
import { atElement, childrenNamed, descend, type XmlElement } from '../config/xml-element.ts';

export type Attributes = Readonly<Record<string, string | undefined>>;
export type Field = Attributes & { readonly column: string };

export interface Entity {
  readonly name: string;
  readonly attributes: Attributes;
  readonly fields: readonly Field[];
  readonly children: readonly Entity[];
}

export interface DataConfig {
  readonly dataSources: readonly Attributes[];
  readonly entities: readonly Entity[];
  readonly script?: string;
  readonly propertyWriter: Attributes;
}

export function required(attributes: Attributes, name: string): string {
  const value = attributes[name];
  if (value === undefined) throw badRequest(`The attribute ${name} is missing.`);
  return value;
}

function entitiesIn(parent: XmlElement | undefined): Entity[] {
  return childrenNamed(parent, 'entity').map((element) => {
    const { attributes } = element;
    atElement(element, () => {
      if (!/^(abort|skip|continue)$/.test(attributes.onError ?? 'abort'))
        throw badRequest('onError must be abort, skip or continue.');
    });
    return {
      name: attributes.name ?? `entity${element.line ?? ''}`,
      attributes,
      fields: childrenNamed(element, 'field').map((field) => ({
        ...field.attributes,
        column: atElement(field, () => required(field.attributes, 'column')),
      })),
      children: entitiesIn(element),
    };
  });
}

/** `declared` are the data sources of solrconfig.xml. */
export function readDataConfig(root: XmlElement, declared: readonly Attributes[]): DataConfig {
  const document = descend(root, 'document');
  const entities = entitiesIn(document);
  if (entities.length === 0) throw badRequest('A data config needs a <document> with at least one <entity>.');
  if (descend(root, 'function') || document?.attributes.onImportStart || document?.attributes.onImportEnd)
    throw badRequest(
      '<function>, onImportStart and onImportEnd name Java classes, which Sundog cannot run. Remove them.',
    );
  const script = descend(root, 'script');
  if (!/^(java|ecma)script$/i.test(script?.attributes.language ?? 'JavaScript'))
    throw badRequest('A <script> must be in JavaScript.');
  return {
    dataSources: [...declared, ...childrenNamed(root, 'dataSource').map(({ attributes }) => attributes)],
    entities,
    script: script?.text,
    propertyWriter: descend(root, 'propertyWriter')?.attributes ?? {},
  };
}

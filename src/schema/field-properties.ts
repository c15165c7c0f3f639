// How a field gets its properties: from the schema's version, its class, its type and its own attributes.
import { badRequest } from '../base/errors.ts';
import type { FieldProperties } from './model.ts';

export type PropertyName = keyof FieldProperties;

/** What holds for a class that says nothing else. */
export function baseProperties(version: number): FieldProperties {
  return {
    indexed: true,
    stored: true,
    docValues: false,
    termVectors: false,
    termPositions: false,
    termOffsets: false,
    termPayloads: false,
    omitNorms: false,
    omitTermFreqAndPositions: version > 1.1,
    omitPositions: false,
    storeOffsetsWithPositions: false,
    multiValued: version < 1.1,
    large: false,
    uninvertible: version < 1.7,
    sortMissingFirst: false,
    sortMissingLast: false,
    required: false,
    useDocValuesAsStored: version >= 1.6,
  };
}

export const PROPERTY_NAMES = Object.keys(baseProperties(1)) as readonly PropertyName[];

/** The properties that attributes set. As in Java, anything but "true" is false. */
export function declaredProperties(attributes: Readonly<Record<string, string>>): Partial<FieldProperties> {
  const declared: Partial<Record<PropertyName, boolean>> = {};
  for (const name of PROPERTY_NAMES) {
    if (name in attributes) declared[name] = attributes[name].trim().toLowerCase() === 'true';
  }
  return declared;
}

const TERM_VECTOR_PARTS: readonly PropertyName[] = ['termPositions', 'termOffsets', 'termPayloads'];

export function fieldProperties(ofType: FieldProperties, own: Partial<FieldProperties>): FieldProperties {
  const properties: Record<PropertyName, boolean> = { ...ofType };
  const ruleOut = (cause: PropertyName, names: readonly PropertyName[]): void => {
    for (const name of names) {
      if (own[name]) throw badRequest(`${name}="true" conflicts with ${cause}="${own[cause]}". Remove one of them.`);
      properties[name] = false;
    }
  };
  if (own.indexed === false) {
    ruleOut('indexed', ['termVectors', ...TERM_VECTOR_PARTS, 'uninvertible']);
    properties.omitNorms = properties.omitTermFreqAndPositions = properties.omitPositions = false;
    if (own.docValues === false) ruleOut('indexed', ['sortMissingFirst', 'sortMissingLast']);
  }
  if (own.termVectors === false) ruleOut('termVectors', TERM_VECTOR_PARTS);
  if (own.sortMissingFirst) properties.sortMissingLast = false;
  if (own.sortMissingLast) properties.sortMissingFirst = false;
  Object.assign(properties, own);
  if (properties.large && (properties.multiValued || !properties.stored)) {
    throw badRequest('A large field must be stored and must not be multiValued.');
  }
  return properties;
}

// A point of any dimension, such as "1.5,2,3". Each coordinate goes into a field of its own.
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import type { ClassCodec, FieldClass, TypeContext } from '../field-class.ts';
import type { SchemaField } from '../model.ts';
import { STORED_TEXT_CODEC } from './strings.ts';

export interface PointCodec extends ClassCodec {
  readonly kind: 'point';
  /** The field of each coordinate. */
  axes(field: SchemaField): SchemaField[];
  coordinates(text: string): string[];
}

export const isPoint = (field: SchemaField): field is SchemaField & { readonly type: PointCodec } =>
  field.type.kind === 'point';

/** The field that `subFieldSuffix` or `subFieldType` gives one coordinate. */
export function coordinateField(
  { args, schema }: TypeContext,
  field: SchemaField,
  axis: number,
): SchemaField | undefined {
  return schema.find(`${field.name}_${axis}${args.get('subFieldSuffix') ?? `___${args.get('subFieldType')}`}`);
}

export function coordinatePatterns({ args }: TypeContext): Record<string, string>[] {
  const type = args.get('subFieldType');
  return type ? [{ name: `*___${type}`, type, indexed: 'true', stored: 'false' }] : [];
}

function pointCodec(context: TypeContext): PointCodec {
  const dimension = context.args.int('dimension', 2);
  if (dimension < 1) throw badRequest(`The dimension must be at least 1, but is ${dimension}.`);
  const axes = (field: SchemaField): SchemaField[] =>
    Array.from({ length: dimension }, (_, axis) => {
      const part = coordinateField(context, field, axis);
      if (part?.type.column === 'numbers') return part;
      throw badRequest(
        `The type of ${field.name} needs a subFieldType, or a subFieldSuffix that fits a numeric dynamic field.`,
      );
    });
  const coordinates = (text: string): string[] => {
    const parts = text.split(',').map((part) => part.trim());
    if (parts.length === dimension && !parts.includes('')) return parts;
    throw badRequest(`"${text}" is not a point of ${dimension} coordinates with commas between them.`);
  };
  return {
    ...STORED_TEXT_CODEC,
    kind: 'point',
    axes,
    coordinates,
    impliedFields: () => coordinatePatterns(context),
    parse(input) {
      const text = textOf(input);
      coordinates(text);
      return text;
    },
    parts(field, value) {
      const texts = coordinates(textOf(value));
      return field.indexed ? axes(field).map((axis, i) => [axis, texts[i]]) : [];
    },
  };
}

export const POINT: FieldClass = { accepts: ['dimension', 'subFieldSuffix', 'subFieldType'], create: pointCodec };

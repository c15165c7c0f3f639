// A closed set of names that sort in the order in which a file lists them.
import { badRequest } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { textOf } from '../../base/value-text.ts';
import { childrenNamed } from '../../config/xml-element.ts';
import { readXml } from '../../config/xml-reader.ts';
import { type FieldClass, primitiveDefaults, type TypeContext } from '../field-class.ts';
import type { FieldCodec, FieldValue } from '../model.ts';
import { integerTerm, termInteger } from './numbers.ts';

export interface EnumCodec extends FieldCodec {
  readonly kind: 'enum';
  /** The position of a name, or of a position written as a number; undefined for any other text. */
  positionOf(text: string): number | undefined;
}

function readNames({ args, resources }: TypeContext): string[] {
  const [file, name] = [args.required('enumsConfig'), args.required('enumName')];
  const list = childrenNamed(readXml(resources, file), 'enum').find(({ attributes }) => attributes.name === name);
  if (!list) throw badRequest(`${file} has no <enum name="${name}">.`);
  const names = childrenNamed(list, 'value').map(({ text }) => text.trim());
  if (names.includes('') || new Set(names).size < names.length) {
    throw badRequest(`The enum "${name}" in ${file} has an empty or repeated value.`);
  }
  return names;
}

function enumCodec(context: TypeContext): EnumCodec {
  const names = readNames(context);
  const positions = new Map([
    ...names.map((_, i) => [String(i), i] as const),
    ...names.map((name, i) => [name, i] as const),
  ]);
  const toKey = (value: FieldValue): number => positions.get(textOf(value)) ?? -1;
  const fromKey = (key: unknown): string => names[Number(key)] ?? String(key);
  return {
    kind: 'enum',
    column: 'numbers',
    hasTerms: true,
    positionOf: (text) => positions.get(text),
    parse(input) {
      const text = textOf(input);
      if (positions.has(text)) return fromKey(positions.get(text));
      throw badRequest(`"${text}" is not a value of the enum type ${context.typeName}.${didYouMean(text, names)}`);
    },
    display: (value) => value,
    index(field, value, sink) {
      sink.number(field.name, toKey(value));
      sink.term(field.name, field.termOptions, integerTerm(toKey(value)));
    },
    toTerm: (value) => integerTerm(toKey(value)),
    fromTerm: (term) => fromKey(termInteger(term)),
    toKey,
    fromKey,
  };
}

export const ENUM: FieldClass = {
  accepts: ['enumsConfig', 'enumName'],
  defaults: primitiveDefaults,
  create: enumCodec,
};

// Types whose value is one term, or is only stored.
import { randomUUID } from 'node:crypto';
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { type FieldClass, primitiveDefaults } from '../field-class.ts';
import type { FieldCodec } from '../model.ts';

export const STRING_CODEC: FieldCodec = {
  kind: 'string',
  column: 'terms',
  hasTerms: true,
  parse: textOf,
  display: (value) => value,
  index: (field, value, sink) => sink.term(field.name, field.termOptions, value as string),
  toTerm: textOf,
  fromTerm: (term) => term,
  toKey: textOf,
  fromKey: String,
};

/** The base of types that keep their text but have neither terms nor a column of their own. */
export const STORED_TEXT_CODEC: FieldCodec = {
  ...STRING_CODEC,
  column: undefined,
  hasTerms: false,
  index: () => undefined,
};

export const STRING: FieldClass = { accepts: [], defaults: primitiveDefaults, create: () => STRING_CODEC };

const booleanTerm = (value: unknown): string => (value === true ? 'T' : 'F');

export const BOOLEAN: FieldClass = {
  ...STRING,
  create: () => ({
    ...STRING_CODEC,
    kind: 'boolean',
    parse: (input) => (typeof input === 'boolean' ? input : /^[1tT]/.test(textOf(input))),
    index: (field, value, sink) => sink.term(field.name, field.termOptions, booleanTerm(value)),
    toTerm: booleanTerm,
    fromTerm: (term) => term === 'T',
    toKey: booleanTerm,
    fromKey: (key) => key === 'T',
  }),
};

export const UUID: FieldClass = {
  ...STRING,
  create: () => ({
    ...STRING_CODEC,
    parse(input) {
      const text = textOf(input);
      if (text === '' || text === 'NEW') return randomUUID();
      if (/^.{8}-.{4}-.{4}-.{4}-.{12}$/s.test(text)) return text.toLowerCase();
      throw badRequest(`Invalid UUID String: '${text}'. Give 36 characters in groups of 8-4-4-4-12, or NEW.`);
    },
  }),
};

export const BINARY: FieldClass = {
  accepts: [],
  create: () => ({
    ...STORED_TEXT_CODEC,
    kind: 'binary',
    parse(input) {
      if (input instanceof Uint8Array) return input;
      const text = textOf(input);
      if (/^[A-Za-z\d+/]*={0,2}$/.test(text) && text.length % 4 !== 1) return Buffer.from(text, 'base64');
      throw badRequest('A binary value must be written in Base64.');
    },
  }),
};

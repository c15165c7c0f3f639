// Types that exist to order results: by a feature, at random, or by numbers kept outside the index.
import { badRequest } from '../../base/errors.ts';
import type { FieldClass } from '../field-class.ts';
import type { FieldCodec, SchemaField } from '../model.ts';
import { numberCodec } from './numbers.ts';
import { STORED_TEXT_CODEC } from './strings.ts';

const SMALLEST_NORMAL_FLOAT: number = 2 ** -126;

/** Lucene keeps nine significant bits of a feature. */
function asFeature(value: number): number {
  const unit = 2 ** (Math.floor(Math.log2(value)) - 8);
  return Math.floor(value / unit) * unit;
}

export const RANK: FieldClass = {
  accepts: [],
  defaults: () => ({ stored: false, multiValued: false, uninvertible: false }),
  create() {
    const floats = numberCodec('float', false);
    return {
      ...floats,
      kind: 'rank',
      column: undefined,
      parse(input, clock) {
        const value = Number(floats.parse(input, clock));
        if (value >= SMALLEST_NORMAL_FLOAT && value < Infinity) return value;
        throw badRequest('A rank must be a finite number above 0.');
      },
      index: (field, value, sink) => sink.number(field.name, asFeature(Number(value))),
      checkField({ stored, docValues, multiValued }) {
        if (stored || docValues || multiValued)
          throw badRequest('A RankField cannot be stored or multiValued, or have docValues.');
      },
    };
  },
};

export const RANDOM: FieldClass = { accepts: [], create: () => ({ ...STORED_TEXT_CODEC, kind: 'random' }) };

export interface ExternalFileCodec extends FieldCodec {
  readonly kind: 'external';
  /** Where the files are. */
  readonly dataDir: string;
  readonly defaultValue: number;
  keyField(): SchemaField;
}

export const EXTERNAL_FILE: FieldClass = {
  accepts: ['keyField', 'defVal', 'valType'],
  create({ args, dataDir, schema }): ExternalFileCodec {
    const keyField = (): SchemaField => schema.field(args.get('keyField') ?? schema.uniqueKey?.name ?? 'keyField');
    return {
      ...STORED_TEXT_CODEC,
      dataDir,
      defaultValue: args.float('defVal', 0),
      keyField,
      kind: 'external',
      parse() {
        throw badRequest(
          'An ExternalFileField takes its values from the file external_FIELD in the data directory, not from documents.',
        );
      },
    };
  },
};

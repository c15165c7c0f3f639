// Functions that read a field's column.
import { type Column, MISSING } from '../../index/column.ts';
import type { FieldKind, SchemaField } from '../../schema/model.ts';
import { columnOf } from '../leaf.ts';
import { snapshotColumn } from '../ordinals.ts';
import { columnBounds } from './bounds.ts';
import {
  type BlockReader,
  type LeafValues,
  noNumbers,
  perDocument,
  type ValueSource,
  type ValueType,
} from './value-source.ts';

const TYPES: Partial<Record<FieldKind, ValueType>> = {
  int: 'int',
  long: 'long',
  float: 'float',
  double: 'double',
  date: 'date',
  boolean: 'boolean',
  enum: 'int',
};

const ZEROS: BlockReader = ({ size }, out) => void out.fill(0, 0, size);

/** Looks each document's ordinal up in `table`. */
function byOrdinal(column: Column, table: Float64Array, takesHighest: boolean = false): BlockReader {
  const single = column.starts ? undefined : column.ordinals;
  return ({ docs, size }, out) => {
    for (let i = 0; i < size; i++) {
      const ordinal = single ? single[docs[i]] : takesHighest ? column.last(docs[i]) : column.first(docs[i]);
      out[i] = ordinal === MISSING ? 0 : table[ordinal];
    }
  };
}

function tabulate({ dictionary }: Column, compute: (term: string) => number): Float64Array {
  return Float64Array.from({ length: dictionary.size }, (_, ordinal) => compute(String(dictionary.key(ordinal))));
}

/** A field's value; of several, the lowest unless `selector` is `max`. */
export function columnSource(field: SchemaField, selector?: 'min' | 'max'): ValueSource {
  const codec = field.type;
  const type = TYPES[codec.kind] ?? 'string';
  const description = `${type === 'string' ? 'str' : type === 'boolean' ? 'bool' : type}(${field.name}${selector ? `,${selector.toUpperCase()}` : ''})`;
  const textNumbers = type === 'string' ? noNumbers(`Field ${field.name}`) : undefined;
  const valuesIn = (column: Column): LeafValues => {
    const { dictionary } = column;
    const table = type === 'boolean' ? tabulate(column, (key) => Number(codec.fromKey(key))) : dictionary.numbers;
    return {
      numbers: textNumbers ?? byOrdinal(column, table, selector === 'max'),
      bounds: columnBounds(table),
      exists({ docs, size }, out) {
        for (let i = 0; i < size; i++) out[i] = column.first(docs[i]) === MISSING ? 0 : 1;
      },
      value(doc) {
        const ordinal = selector === 'max' ? column.last(doc) : column.first(doc);
        if (ordinal === MISSING) return null;
        return codec.kind === 'enum' ? table[ordinal] : codec.display(codec.fromKey(dictionary.key(ordinal)));
      },
    };
  };
  return {
    type,
    parts: [description],
    field,
    selector,
    bind: () => (leaf) => {
      const column = columnOf(leaf, field);
      return column ? valuesIn(column) : { numbers: textNumbers ?? ZEROS, exists: ZEROS, value: () => null };
    },
  };
}

/** The place of the document's value among all values: from 0 upwards with -1 for none, or reversed from 1. */
export function ordinalSource(field: SchemaField, isReversed: boolean): ValueSource {
  return {
    type: 'int',
    parts: [`${isReversed ? 'rord' : 'ord'}(${field.name})`],
    isGlobal: true,
    bind(searcher) {
      const column = snapshotColumn(searcher, field);
      const last = column.dictionary.size - 1;
      return ({ base }) => {
        const placeOf = (doc: number): number => column.first(base + doc);
        if (isReversed) return { numbers: perDocument((doc) => last - placeOf(doc)) };
        // Solr takes the first value's 0 for no value.
        return { numbers: perDocument(placeOf), exists: perDocument((doc) => Number(placeOf(doc) !== 0)) };
      };
    },
  };
}

/** How many documents have this document's value of `field` in `other`. */
export function joinFrequency(field: SchemaField, other: SchemaField): ValueSource {
  return {
    type: 'int',
    parts: [`joindf(${field.name}:(${other.name}))`],
    isGlobal: true,
    bind: (searcher) => (leaf) => {
      const column = columnOf(leaf, field);
      if (!column) return { numbers: ZEROS };
      return {
        numbers: byOrdinal(
          column,
          tabulate(column, (term) => searcher.termStatistics(other.name, term).docFreq),
        ),
      };
    },
  };
}

/** A RandomSortField: the same field name gives the same numbers until the index changes. */
export function randomSource({ name }: SchemaField): ValueSource {
  const nameHash = [...name].reduce((hash, char) => (Math.imul(hash, 31) + char.charCodeAt(0)) | 0, 0);
  return {
    type: 'int',
    parts: [name],
    isGlobal: true,
    bind:
      ({ snapshot }) =>
      ({ base }) => ({
        numbers: perDocument((doc) => {
          let mixed = Math.imul(nameHash ^ snapshot.version, 0x9e3779b9) + base + doc;
          mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
          mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
          return (mixed ^ (mixed >>> 15)) >>> 1;
        }),
      }),
  };
}

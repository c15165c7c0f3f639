// Luke's one-letter flags: a string with a fixed place for each.
import type { SchemaField } from '../../../schema/model.ts';
import { isTokenized } from '../../schema/describe-schema.ts';

type Flag = readonly [letter: string, meaning: string, isSet: (field: SchemaField) => boolean];

const FLAGS: readonly Flag[] = [
  ['I', 'Indexed', (field) => field.indexed],
  ['T', 'Tokenized', (field) => isTokenized(field.type)],
  ['S', 'Stored', (field) => field.stored],
  ['D', 'DocValues', (field) => field.docValues],
  ['U', 'UnInvertible', (field) => field.uninvertible],
  ['M', 'Multivalued', (field) => field.multiValued],
  ['V', 'TermVector Stored', (field) => field.termVectors],
  ['o', 'Store Offset With TermVector', (field) => field.termOffsets],
  ['p', 'Store Position With TermVector', (field) => field.termPositions],
  ['y', 'Store Payloads With TermVector', (field) => field.termPayloads],
  ['O', 'Omit Norms', (field) => field.omitNorms],
  ['F', 'Omit Term Frequencies & Positions', (field) => field.omitTermFreqAndPositions],
  ['P', 'Omit Positions', (field) => field.omitPositions],
  ['H', 'Store Offsets with Positions', (field) => field.storeOffsetsWithPositions],
  ['L', 'Lazy', () => false],
  ['B', 'Binary', () => false],
  ['f', 'Sort Missing First', (field) => field.sortMissingFirst],
  ['l', 'Sort Missing Last', (field) => field.sortMissingLast],
];

export const flagKey = (): Map<string, string> => new Map(FLAGS.map(([letter, meaning]) => [letter, meaning]));

export const schemaFlags = (field: SchemaField): string =>
  FLAGS.map(([letter, , isSet]) => (isSet(field) ? letter : '-')).join('');

/** What Lucene reports of a stored value: it calls each one tokenized, and knows only how its terms were indexed. */
export function storedFlags(field: SchemaField): string {
  const known = field.indexed && field.type.hasTerms ? 'IVOFPH' : '';
  const always = field.type.kind === 'binary' ? 'TSB' : 'TS';
  return FLAGS.map(([letter, , isSet]) =>
    always.includes(letter) || (known.includes(letter) && isSet(field)) ? letter : '-',
  ).join('');
}

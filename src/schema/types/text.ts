import { singleTermAnalyzer } from '../../analysis/build-analyzer.ts';
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import type { ClassCodec, FieldClass } from '../field-class.ts';
import type { TermOptions } from '../model.ts';
import { STRING_CODEC } from './strings.ts';

const TEXT_ATTRIBUTES: readonly string[] = ['autoGeneratePhraseQueries', 'enableGraphQueries', 'synonymQueryStyle'];
const COLUMN_ONLY: TermOptions = {
  hasFrequencies: false,
  hasPositions: false,
  hasNorms: false,
  discountsOverlaps: true,
  positionGap: 0,
};

export const TEXT_CODEC: ClassCodec = {
  ...STRING_CODEC,
  kind: 'text',
  index: (field, value, sink) => sink.text(field.name, field.termOptions, field.type.indexAnalyzer, value as string),
  checkField(field) {
    if (field.docValues) throw badRequest('A TextField cannot have docValues. Use SortableTextField or StrField.');
  },
};

export const TEXT: FieldClass = {
  accepts: TEXT_ATTRIBUTES,
  isAnalyzed: true,
  defaults: () => ({ omitTermFreqAndPositions: false }),
  create: () => TEXT_CODEC,
};

/** Analyzed for searching, while its column holds the start of each whole value. */
function sortableCodec(maxChars: number): ClassCodec {
  const toKey: ClassCodec['toTerm'] = (value) => (maxChars > 0 ? textOf(value).slice(0, maxChars) : textOf(value));
  return {
    ...TEXT_CODEC,
    toKey,
    columnNameOf: (name, { docValues }) => (docValues ? `${name}\u0001whole` : name),
    index(field, value, sink) {
      if (field.indexed) TEXT_CODEC.index(field, value, sink);
      if (field.docValues) sink.term(field.columnName, COLUMN_ONLY, toKey(value));
    },
    checkField: undefined,
  };
}

export const SORTABLE_TEXT: FieldClass = {
  accepts: [...TEXT_ATTRIBUTES, 'maxCharsForDocValues'],
  isAnalyzed: true,
  defaults: () => ({ omitTermFreqAndPositions: false, docValues: true, useDocValuesAsStored: false }),
  create: ({ args }) => sortableCodec(args.int('maxCharsForDocValues', 1024)),
};

/** A child document's place, such as `/lines#2/notes#0`. It is searched without the numbers. */
export const NEST_PATH: FieldClass = {
  ...SORTABLE_TEXT,
  defaults: () => ({
    stored: false,
    docValues: true,
    useDocValuesAsStored: false,
    omitNorms: true,
    omitTermFreqAndPositions: true,
  }),
  create: () => ({ ...sortableCodec(0), indexAnalyzer: singleTermAnalyzer((path) => path.replace(/#\d*/g, '')) }),
};

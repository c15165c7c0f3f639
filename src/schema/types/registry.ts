import type { FieldClass } from '../field-class.ts';
import { COLLATION, ICU_COLLATION } from './collation.ts';
import { CURRENCY } from './currency.ts';
import { DATE_RANGE } from './date-range.ts';
import { ENUM } from './enums.ts';
import { ANY_TRIE, pointClass, trieClass } from './numbers.ts';
import { PRE_ANALYZED } from './pre-analyzed.ts';
import { EXTERNAL_FILE, RANDOM, RANK } from './ranking.ts';
import { SPATIAL_CLASSES } from './spatial.ts';
import { BINARY, BOOLEAN, STRING, UUID } from './strings.ts';
import { NEST_PATH, SORTABLE_TEXT, TEXT } from './text.ts';
import { DENSE_VECTOR } from './vector.ts';

/** Every class of field, by its name without a package. */
export const FIELD_CLASSES: ReadonlyMap<string, FieldClass> = new Map(
  Object.entries({
    StrField: STRING,
    BoolField: BOOLEAN,
    UUIDField: UUID,
    BinaryField: BINARY,
    TextField: TEXT,
    SortableTextField: SORTABLE_TEXT,
    NestPathField: NEST_PATH,
    PreAnalyzedField: PRE_ANALYZED,
    CollationField: COLLATION,
    ICUCollationField: ICU_COLLATION,
    EnumField: ENUM,
    EnumFieldType: ENUM,
    CurrencyField: CURRENCY,
    CurrencyFieldType: CURRENCY,
    DateRangeField: DATE_RANGE,
    ExternalFileField: EXTERNAL_FILE,
    RandomSortField: RANDOM,
    RankField: RANK,
    IntPointField: pointClass('int'),
    LongPointField: pointClass('long'),
    FloatPointField: pointClass('float'),
    DoublePointField: pointClass('double'),
    DatePointField: pointClass('date'),
    TrieField: ANY_TRIE,
    TrieIntField: trieClass('int'),
    TrieLongField: trieClass('long'),
    TrieFloatField: trieClass('float'),
    TrieDoubleField: trieClass('double'),
    TrieDateField: trieClass('date'),
    // Solr 5 dropped the rest of the numbers.
    ByteField: trieClass('int'),
    ShortField: trieClass('int'),
    IntField: trieClass('int'),
    LongField: trieClass('long'),
    FloatField: trieClass('float'),
    DoubleField: trieClass('double'),
    DateField: trieClass('date'),
    LegacyDateField: trieClass('date'),
    SortableIntField: trieClass('int'),
    SortableLongField: trieClass('long'),
    SortableFloatField: trieClass('float'),
    SortableDoubleField: trieClass('double'),
    BCDIntField: trieClass('int'),
    BCDLongField: trieClass('long'),
    BCDStrField: STRING,
    DenseVectorField: DENSE_VECTOR,
    ...SPATIAL_CLASSES,
  }),
);

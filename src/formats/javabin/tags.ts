// SolrJ's binary format. Each value starts with a tag; the sized tags keep a small size in their low five bits.
export const FORMAT_VERSION = 2;

export const TAG = {
  null: 0,
  true: 1,
  false: 2,
  byte: 3,
  short: 4,
  double: 5,
  int: 6,
  long: 7,
  float: 8,
  date: 9,
  map: 10,
  document: 11,
  documentList: 12,
  bytes: 13,
  iterator: 14,
  end: 15,
  inputDocument: 16,
  entryIterator: 17,
  enum: 18,
  entry: 19,
  string: 1 << 5,
  smallInt: 2 << 5,
  smallLong: 3 << 5,
  array: 4 << 5,
  orderedMap: 5 << 5,
  namedList: 6 << 5,
  sharedString: 7 << 5,
} as const;

/** The size that stands for "this much and a variable-length number more". */
export const SIZE_MASK = 0x1f;
/** In a small int or long: more bits follow the lowest four. */
export const MORE_BITS = 0x10;

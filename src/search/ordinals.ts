// One column for a whole snapshot, so that counting and grouping need not know of segments.
import { Heap } from '../base/heap.ts';
import { Column, createOrdinals, type Dictionary, type Key, LANES, MISSING } from '../index/column.ts';
import { IntList } from '../index/int-list.ts';
import type { SchemaField } from '../schema/model.ts';
import { columnOf } from './leaf.ts';
import type { Searcher } from './searcher.ts';
import { compareKeys } from './sort.ts';

/** Merging more values than this would hold up the HTTP thread. */
const MOST_VALUES_INLINE = 500_000;

const NO_VALUES: Dictionary = { size: 0, byteLength: 0, numbers: new Float64Array(0), key: () => '', ceiling: () => 0 };

/** As `compareKeys`, with NaN last as in a segment's dictionary. */
function compare(a: Key, b: Key): number {
  return compareKeys(a, b) || Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

interface Head {
  readonly source: number;
  ordinal: number;
  key: Key;
}

/** Holds no keys of its own: each ordinal points to a segment that has the value. */
class MergedDictionary implements Dictionary {
  readonly size: number;
  readonly numbers: Float64Array;

  constructor(
    private readonly sources: readonly Dictionary[],
    private readonly sourceOf: Int32Array,
    private readonly ordinalInSource: Int32Array,
  ) {
    this.size = sourceOf.length;
    this.numbers = new Float64Array(sources.some(({ numbers }) => numbers.length > 0) ? this.size : 0);
    for (let i = 0; i < this.numbers.length; i++) this.numbers[i] = sources[sourceOf[i]].numbers[ordinalInSource[i]];
  }

  get byteLength(): number {
    return this.size * 8 + this.numbers.byteLength;
  }

  key(ordinal: number): Key {
    return this.sources[this.sourceOf[ordinal]].key(this.ordinalInSource[ordinal]);
  }

  ceiling(key: Key): number {
    let low = 0;
    let high = this.size;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(this.key(middle), key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Each map gives the merged ordinal at a segment's ordinal plus one, so that `MISSING` maps to itself. */
function mergeDictionaries(sources: readonly Dictionary[]): { dictionary: Dictionary; maps: Int32Array[] } {
  const maps = sources.map(({ size }) => new Int32Array(size + 1).fill(MISSING));
  const heap = new Heap<Head>((a, b) => compare(a.key, b.key));
  for (const [source, dictionary] of sources.entries()) {
    if (dictionary.size > 0) heap.push({ source, ordinal: 0, key: dictionary.key(0) });
  }
  const sourceOf = new IntList();
  const ordinalInSource = new IntList();
  let previous: Key | undefined;
  for (let head = heap.top; head; head = heap.top) {
    if (previous === undefined || compare(previous, head.key) !== 0) {
      sourceOf.push(head.source);
      ordinalInSource.push(head.ordinal);
      previous = head.key;
    }
    maps[head.source][++head.ordinal] = sourceOf.length - 1;
    if (head.ordinal < sources[head.source].size) {
      head.key = sources[head.source].key(head.ordinal);
      heap.replaceTop(head);
    } else heap.pop();
  }
  return { dictionary: new MergedDictionary(sources, sourceOf.view().slice(), ordinalInSource.view().slice()), maps };
}

function mergeColumns({ leaves, maxDoc, deadline }: Searcher, field: SchemaField): Column {
  const columns = leaves.map((leaf) => columnOf(leaf, field));
  const sources = columns.map((column) => column?.dictionary ?? NO_VALUES);
  if (sources.reduce((sum, { size }) => sum + size, 0) > MOST_VALUES_INLINE) deadline.requireWorker();
  const { dictionary, maps } = mergeDictionaries(sources);

  if (!columns.some((column) => column?.starts)) {
    const single = createOrdinals(maxDoc, dictionary.size).fill(MISSING);
    for (const { index, base } of leaves) {
      const map = maps[index];
      const local = columns[index]?.ordinals ?? single.subarray(0, 0);
      for (let doc = 0; doc < local.length; doc++) single[base + doc] = map[local[doc] + 1];
    }
    return new Column(dictionary, single);
  }

  const starts = new Int32Array(maxDoc + 1);
  const ordinals = createOrdinals(
    columns.reduce((sum, column) => sum + (column?.ordinals.length ?? 0), LANES),
    dictionary.size,
  );
  let size = 0;
  for (const leaf of leaves) {
    const column = columns[leaf.index];
    const map = maps[leaf.index];
    for (let doc = 0; doc < leaf.maxDoc; doc++) {
      if (column?.starts) {
        for (let i = column.starts[doc]; i < column.starts[doc + 1]; i++)
          ordinals[size++] = map[column.ordinals[i] + 1];
      } else if (column && column.ordinals[doc] !== MISSING) ordinals[size++] = map[column.ordinals[doc] + 1];
      starts[leaf.base + doc + 1] = size;
    }
  }
  return new Column(dictionary, ordinals, starts);
}

/** A column in which no document of the snapshot has a value. */
export function emptyColumn({ snapshot, maxDoc }: Searcher): Column {
  return snapshot.cache.get('empty column', () => new Column(NO_VALUES, createOrdinals(maxDoc, 0).fill(MISSING)));
}

/** A field's values by the snapshot's document numbers, as ordinals into one dictionary for all segments. */
export function snapshotColumn(searcher: Searcher, field: SchemaField): Column {
  const { leaves, snapshot } = searcher;
  if (leaves.length === 1) return columnOf(leaves[0], field) ?? emptyColumn(searcher);
  return snapshot.cache.load(`column ${field.type.column} ${field.columnName}`, () => mergeColumns(searcher, field));
}

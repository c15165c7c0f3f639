// A group's documents lie in any segments, so they are compared by ranks that hold for the whole snapshot.
import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import { blocks, type DocBlock, numberArrays } from '../doc-block.ts';
import type { Leaf } from '../leaf.ts';
import { snapshotColumn } from '../ordinals.ts';
import type { Searcher } from '../searcher.ts';
import { BEST_FIRST, byField, type LeafRanker, type SortClause } from '../sort.ts';

type RankReader = (leaf: Leaf, block: DocBlock, out: Float64Array) => void;

/** Ranks by the ordinals of the snapshot's column, which goes by the snapshot's document numbers. */
function fieldReader(searcher: Searcher, field: SchemaField, { source, descending }: SortClause): RankReader {
  const column = snapshotColumn(searcher, field);
  const rankerOf = byField(field, source.selector, () => column).rankers(searcher, descending);
  return (leaf, { docs, size }, out) => {
    const { base } = leaf;
    const shifted = blocks.borrow();
    shifted.size = size;
    for (let i = 0; i < size; i++) shifted.docs[i] = base + docs[i];
    rankerOf(leaf).ranks(shifted, out);
    blocks.giveBack(shifted);
  };
}

function rankReader(searcher: Searcher, clause: SortClause): RankReader {
  const { source, descending } = clause;
  if (source.field) return fieldReader(searcher, source.field, clause);
  const rankerOf = source.rankers(searcher, descending);
  let current: { leaf: Leaf; ranker: LeafRanker } | undefined;
  return (leaf, block, out) => {
    if (current?.leaf !== leaf) current = { leaf, ranker: rankerOf(leaf) };
    const { ranker } = current;
    ranker.ranks(block, out);
    for (let i = 0; !ranker.ranksAreKeys && i < block.size; i++) {
      const key = ranker.key(out[i]);
      if (typeof key === 'string')
        throw badRequest('Groups can be sorted by text only where it is a field of their own.');
      out[i] = Number(key);
    }
  };
}

export class SnapshotOrder {
  readonly needsScores: boolean;
  /** For each clause, what its ranks are multiplied by so that lower is better. */
  readonly signs: readonly number[];
  readonly #readers: RankReader[];

  /** An empty sort is best first. */
  constructor(searcher: Searcher, sort: readonly SortClause[]) {
    const clauses = sort.length > 0 ? sort : BEST_FIRST;
    this.needsScores = clauses.some(({ source }) => source.needsScores);
    this.signs = clauses.map(({ descending }) => (descending ? -1 : 1));
    this.#readers = clauses.map((clause) => rankReader(searcher, clause));
  }

  /** The block's ranks, one array for each clause. Give them back with `release`. */
  read(leaf: Leaf, block: DocBlock): Float64Array[] {
    return this.#readers.map((read) => {
      const ranks = numberArrays.borrow();
      read(leaf, block, ranks);
      return ranks;
    });
  }

  release(columns: readonly Float64Array[]): void {
    for (const ranks of columns) numberArrays.giveBack(ranks);
  }

  signedRanks(columns: readonly Float64Array[], index: number): number[] {
    return columns.map((ranks, clause) => ranks[index] * this.signs[clause]);
  }

  /** Whether the block's document at `index` comes strictly before the one whose signed ranks start at `kept[at]`. */
  beats(columns: readonly Float64Array[], index: number, kept: ArrayLike<number>, at: number): boolean {
    for (let clause = 0; clause < columns.length; clause++) {
      const rank = columns[clause][index] * this.signs[clause];
      if (rank !== kept[at + clause]) return rank < kept[at + clause];
    }
    return false;
  }
}

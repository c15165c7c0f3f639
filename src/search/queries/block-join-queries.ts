// Nested documents lie in blocks within one segment: a parent comes right after its children.
import { badRequest } from '../../base/errors.ts';
import { type Bitset, createBitset, hasBit, setBit } from '../../index/bitset.ts';
import { Column, MISSING } from '../../index/column.ts';
import type { SchemaField } from '../../schema/model.ts';
import { forEachBlock, matchingBits } from '../collect.ts';
import { SegmentDocs } from '../doc-set.ts';
import { match, noMatch } from '../explanation.ts';
import { columnOf, type Leaf } from '../leaf.ts';
import { cacheKeyOf, Query, scoreOf, type Weight } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { DocsScorer } from '../scorers/constant.ts';
import type { Searcher } from '../searcher.ts';
import { byField, type SortSource } from '../sort.ts';
import { JoinedScores, type ScoreMode } from './score-modes.ts';

/** Gives a query's matches in each segment. Deleted documents are among them, since they still end their blocks. */
export function blockMarks(searcher: Searcher, query: Query): (leaf: Leaf) => Bitset {
  const key = query.cacheKey();
  let weight: Weight | undefined;
  return (leaf) => {
    const compute = (): Bitset =>
      matchingBits((weight ??= query.weight(searcher, 1, false)).scorer(leaf), leaf, searcher.deadline);
    return key === undefined ? compute() : leaf.segment.cache.get(`block marks ${key}`, compute);
  };
}

/** The first parent from `doc` on, or `maxDoc`. */
function nextParent(parents: Bitset, doc: number, maxDoc: number): number {
  let parent = doc;
  while (parent < maxDoc && !hasBit(parents, parent)) parent++;
  return parent;
}

export function firstChild(parents: Bitset, parent: number): number {
  let child = parent;
  while (child > 0 && !hasBit(parents, child - 1)) child--;
  return child;
}

/** Matches the parents of a query's matches. Matches that are themselves parents count for nothing. */
export class ToParentQuery extends Query {
  constructor(
    readonly query: Query,
    readonly parents: Query,
    readonly mode: ScoreMode,
  ) {
    super();
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const mode = needsScores ? this.mode : 'None';
    const weight = this.query.weight(searcher, boost, mode !== 'None');
    const parentsIn = blockMarks(searcher, this.parents);
    const scorer = (leaf: Leaf): Scorer | undefined => {
      const children = weight.scorer(leaf);
      if (!children) return undefined;
      const { maxDoc } = leaf;
      const parents = parentsIn(leaf);
      const bits = createBitset(maxDoc);
      const joined = mode === 'None' ? undefined : new JoinedScores(mode, maxDoc);
      let parent = -1;
      forEachBlock(children, leaf, searcher.deadline, ({ docs, scores, size }) => {
        for (let i = 0; i < size; i++) {
          if (docs[i] > parent) parent = nextParent(parents, docs[i], maxDoc);
          if (parent === docs[i] || parent === maxDoc) continue;
          setBit(bits, parent);
          joined?.add(parent, scores[i]);
        }
      });
      return new DocsScorer(SegmentDocs.ofBits(bits, maxDoc), joined ? 1 : 0, joined?.finish());
    };
    return {
      scorer,
      explain(leaf, doc) {
        const score = scoreOf(scorer(leaf), doc);
        if (score === undefined) return noMatch('Not a match');
        const first = firstChild(parentsIn(leaf), doc);
        const matches = Array.from({ length: doc - first }, (_, i) => weight.explain(leaf, first + i)).filter(
          ({ isMatch }) => isMatch,
        );
        const range = `in range from ${leaf.base + first} to ${leaf.base + doc - 1}`;
        const best = matches.sort((a, b) => (mode === 'Min' ? a.value - b.value : b.value - a.value)).slice(0, 1);
        return match(score, `Score based on ${matches.length} child docs ${range}, using score mode ${mode}`, best);
      },
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['to parent', this.query, this.parents]);
  }

  override children(): readonly Query[] {
    return [this.query];
  }

  toString(): string {
    return `ToParentBlockJoinQuery (${this.query})`;
  }
}

/** Matches the children of a query's matches, with their parent's score. */
export class ToChildQuery extends Query {
  constructor(
    readonly query: Query,
    readonly parents: Query,
  ) {
    super();
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const weight = this.query.weight(searcher, boost, needsScores);
    const parentsIn = blockMarks(searcher, this.parents);
    return {
      scorer: (leaf) => {
        const matching = weight.scorer(leaf);
        if (!matching) return undefined;
        const parents = parentsIn(leaf);
        const bits = createBitset(leaf.maxDoc);
        const inherited = needsScores ? new Float32Array(leaf.maxDoc) : undefined;
        forEachBlock(matching, leaf, searcher.deadline, (block) => {
          if (leaf.deleted) block.keepWhere(leaf.deleted, 0);
          for (let i = 0; i < block.size; i++) {
            const parent = block.docs[i];
            if (!hasBit(parents, parent)) {
              throw badRequest(
                `The query of {!child} must match only parents (${this.parents}). Add that as a clause.`,
              );
            }
            const first = firstChild(parents, parent);
            for (let child = first; child < parent; child++) setBit(bits, child);
            inherited?.fill(block.scores[i], first, parent);
          }
        });
        return new DocsScorer(SegmentDocs.ofBits(bits, leaf.maxDoc), 1, inherited);
      },
      explain(leaf, doc) {
        const parent = nextParent(parentsIn(leaf), doc, leaf.maxDoc);
        const own = parent === doc || parent === leaf.maxDoc ? undefined : weight.explain(leaf, parent);
        if (!own?.isMatch) return noMatch('Not a match');
        return match(own.value, `Score based on parent document ${leaf.base + parent}`, [own]);
      },
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['to child', this.query, this.parents]);
  }

  override children(): readonly Query[] {
    return [this.query];
  }

  toString(): string {
    return `ToChildBlockJoinQuery (${this.query})`;
  }
}

/** Sorts parents by the lowest value of their matching children, or by the highest when descending. */
export function byChildField(field: SchemaField, join: ToParentQuery): SortSource {
  const rankers: SortSource['rankers'] = (searcher, isDescending) => {
    const [parentsIn, childrenIn] = [blockMarks(searcher, join.parents), blockMarks(searcher, join.query)];
    const parentColumn = (leaf: Leaf): Column | undefined => {
      const column = columnOf(leaf, field);
      if (!column) return undefined;
      const [parents, children] = [parentsIn(leaf), childrenIn(leaf)];
      const ordinals = new Int32Array(leaf.maxDoc).fill(MISSING);
      for (let doc = 0, best = MISSING; doc < leaf.maxDoc; doc++) {
        if (hasBit(parents, doc)) {
          ordinals[doc] = best;
          best = MISSING;
        } else if (hasBit(children, doc)) {
          const own = isDescending ? column.last(doc) : column.first(doc);
          if (own !== MISSING && (best === MISSING || own > best === isDescending)) best = own;
        }
      }
      return new Column(column.dictionary, ordinals);
    };
    return byField(field, undefined, parentColumn).rankers(searcher, isDescending);
  };
  return { needsScores: false, rankers, display: byField(field).display };
}

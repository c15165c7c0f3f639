// Queries that lead from some documents to others through the values that they share.
import { SolrError } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { createBitset, setBit } from '../../index/bitset.ts';
import { MISSING } from '../../index/column.ts';
import type { Clock, ColumnKey, SchemaField } from '../../schema/model.ts';
import type { Collector } from '../collect.ts';
import { type DocSet, SegmentDocs } from '../doc-set.ts';
import { match, noMatch } from '../explanation.ts';
import { columnOf, type Leaf } from '../leaf.ts';
import { cacheKeyOf, ConstantQuery, Query, scoreOf, type Weight } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { DocsScorer } from '../scorers/constant.ts';
import { snapshotColumn } from '../ordinals.ts';
import type { Searcher } from '../searcher.ts';
import { ColumnSetQuery, ExistsQuery } from './column-queries.ts';
import { DocSetQuery } from './fixed-queries.ts';
import { TermSetQuery } from './multi-term-query.ts';
import { JoinedScores, type ScoreMode } from './score-modes.ts';

/** Leads from the values of one field to the documents that have them in another. */
export interface Link {
  readonly from: SchemaField;
  readonly to: SchemaField;
  readonly clock: Clock;
}

/** Undefined for a value that `to` cannot hold. */
function convertKey({ from, to, clock }: Link, key: ColumnKey): ColumnKey | undefined {
  if (from.type.kind === to.type.kind || (typeof key === 'string' && to.type.kind === 'text')) return key;
  try {
    return to.type.toKey(to.type.parse(textOf(from.type.display(from.type.fromKey(key))), clock));
  } catch (error) {
    if (error instanceof SolrError) return undefined;
    throw error;
  }
}

/** The values of a query's matches as keys of `to`, each with its score. */
function gatherKeys(searcher: Searcher, query: Query, link: Link, mode: ScoreMode): Map<ColumnKey, number> {
  const { dictionary, ordinals, starts } = snapshotColumn(searcher, link.from);
  const joined = new JoinedScores(mode, dictionary.size);
  const collector: Collector = {
    needsScores: mode !== 'None',
    collect({ base }, { docs, scores, size }) {
      for (let i = 0; i < size; i++) {
        const doc = base + docs[i];
        const end = starts ? starts[doc + 1] : doc + 1;
        for (let at = starts ? starts[doc] : doc; at < end; at++) {
          if (ordinals[at] !== MISSING) joined.add(ordinals[at], scores[i]);
        }
      }
    },
  };
  searcher.search(query, [collector]);
  const scores = joined.finish();
  const keys = new Map<ColumnKey, number>();
  for (let ordinal = 0, { counts } = joined; ordinal < counts.length; ordinal++) {
    const key = counts[ordinal] > 0 ? convertKey(link, dictionary.key(ordinal)) : undefined;
    if (key !== undefined) keys.set(key, scores?.[ordinal] ?? 1);
  }
  return keys;
}

/** The documents of `searcher` that a query's matches in `source` lead to. */
export function followLink(searcher: Searcher, link: Link, query: Query, source: Searcher = searcher): DocSet {
  const keys = [...gatherKeys(source, query, link, 'None').keys()];
  const { to } = link;
  return searcher.docSet(
    to.type.column === 'numbers' ? new ColumnSetQuery(to, keys) : new TermSetQuery(to, keys.map(String)),
  );
}

/** A document with several of the keys scores as the lowest key does. */
function keyScorer(
  leaf: Leaf,
  field: SchemaField,
  keys: ReadonlyMap<ColumnKey, number>,
  boost: number,
): Scorer | undefined {
  const column = columnOf(leaf, field);
  if (!column) return undefined;
  const { ordinals, starts, dictionary } = column;
  // One place later, so that `MISSING` has a slot too.
  const byOrdinal = new Float32Array(dictionary.size + 1).fill(NaN);
  for (const [key, score] of keys) byOrdinal[column.ordinalOf(key) + 1] = score;
  byOrdinal[MISSING + 1] = NaN;
  const bits = createBitset(leaf.maxDoc);
  const scores = new Float32Array(leaf.maxDoc);
  for (let doc = 0; doc < leaf.maxDoc; doc++) {
    const end = starts ? starts[doc + 1] : doc + 1;
    let at = starts ? starts[doc] : doc;
    while (at < end && Number.isNaN(byOrdinal[ordinals[at] + 1])) at++;
    if (at === end) continue;
    setBit(bits, doc);
    scores[doc] = byOrdinal[ordinals[at] + 1];
  }
  return new DocsScorer(SegmentDocs.ofBits(bits, leaf.maxDoc), boost, scores);
}

export class JoinQuery extends Query {
  constructor(
    readonly query: Query,
    readonly link: Link,
    readonly mode: ScoreMode,
    /** The core that `query` searches, if it is another. */
    readonly source?: { readonly name: string; readonly searcher: Searcher },
  ) {
    super();
  }

  /** Matches depend on all segments, so they are cached with the snapshot. */
  #matches(searcher: Searcher): DocSet {
    const { query, link, source } = this;
    const key = source ? undefined : cacheKeyOf(['join', link.from.name, link.to.name, query]);
    const { cache } = searcher.snapshot;
    const cached = key === undefined ? undefined : cache.peek<DocSet>(key);
    if (cached) return cached;
    const docs = followLink(searcher, link, query, source?.searcher);
    return key === undefined ? docs : cache.put(key, docs, docs.size * 4 + searcher.maxDoc / 8);
  }

  #scorers(searcher: Searcher, boost: number, mode: ScoreMode): Weight['scorer'] {
    if (mode === 'None') return new DocSetQuery(this.#matches(searcher)).weight(searcher, boost).scorer;
    const keys = gatherKeys(this.source?.searcher ?? searcher, this.query, this.link, mode);
    return (leaf) => keyScorer(leaf, this.link.to, keys, boost);
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const scorer = this.#scorers(searcher, boost, needsScores ? this.mode : 'None');
    return {
      scorer,
      explain: (leaf, doc) => {
        const score = scoreOf(scorer(leaf), doc);
        return score === undefined ? noMatch(`${this} doesn't match id ${doc}`) : match(score, `${this}`);
      },
    };
  }

  toString(): string {
    const { link, source, mode } = this;
    const settings = `${source ? ` fromIndex=${source.name}` : ''}${mode === 'None' ? '' : ` score=${mode}`}`;
    return `{!join from=${link.from.name} to=${link.to.name}${settings}}${this.query}`;
  }
}

export interface Traversal {
  readonly link: Link;
  /** Only these documents are reached. */
  readonly filter?: Query;
  /** Negative for no limit. */
  readonly maxDepth: number;
  readonly returnsRoots: boolean;
  readonly returnsOnlyLeaves: boolean;
}

/** Follows a link again and again, breadth first, from the matches of a query. */
export class GraphQuery extends ConstantQuery {
  constructor(
    readonly roots: Query,
    readonly traversal: Traversal,
  ) {
    super();
  }

  protected scorers(searcher: Searcher, score: number): (leaf: Leaf) => Scorer {
    const { link, filter, maxDepth, returnsRoots, returnsOnlyLeaves } = this.traversal;
    const passable = filter ? searcher.cachedDocSet(filter) : searcher.allDocs();
    const roots = searcher.docSet(this.roots);
    let reached = roots;
    for (let depth = 0, frontier = roots; frontier.size > 0 && depth !== maxDepth; depth++) {
      frontier = followLink(searcher, link, new DocSetQuery(frontier)).intersect(passable).without(reached);
      reached = reached.union(frontier);
    }
    if (!returnsRoots) reached = reached.without(roots);
    if (returnsOnlyLeaves) reached = reached.without(searcher.cachedDocSet(new ExistsQuery(link.from)));
    return (leaf) => new DocsScorer(reached.parts[leaf.index], score);
  }

  toString(): string {
    const { link, filter, maxDepth, returnsRoots, returnsOnlyLeaves } = this.traversal;
    const limits = `${filter ? ` [TraversalFilter: ${filter}]` : ''}[maxDepth=${maxDepth}]`;
    return `[[${this.roots}],${link.to.name}=${link.from.name}]${limits}[returnRoot=${returnsRoots}][onlyLeafNodes=${returnsOnlyLeaves}]`;
  }
}

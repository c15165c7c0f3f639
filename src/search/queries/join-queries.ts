// Queries that lead from some documents to others through the values that they share.
import { SolrError } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { createBitset, setBit } from '../../index/bitset.ts';
import { type Column, MISSING } from '../../index/column.ts';
import type { Clock, ColumnKey, SchemaField } from '../../schema/model.ts';
import { type Collector, matchingBits } from '../collect.ts';
import type { Deadline } from '../deadline.ts';
import { DocSet, SegmentDocs } from '../doc-set.ts';
import { match, noMatch } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import { cacheKeyOf, ConstantQuery, Query, scoreOf, type Weight } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { DocsScorer } from '../scorers/constant.ts';
import { snapshotColumn } from '../ordinals.ts';
import type { Searcher } from '../searcher.ts';
import { compareKeys } from '../sort.ts';
import { ColumnSetQuery, ExistsQuery } from './column-queries.ts';
import { DocSetQuery } from './fixed-queries.ts';
import { TermSetQuery } from './multi-term-query.ts';
import { JoinedScores, type ScoreMode } from './score-modes.ts';

/** With more values than this, one pass over the column is quicker than looking each up. */
const MOST_KEYS_LOOKED_UP = 128;
const KEYS_BETWEEN_CHECKS = 1024;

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

/** The ordinals that a query's matches have in a column, each with its score. */
function gather(
  searcher: Searcher,
  query: Query,
  { dictionary, ordinals, starts }: Column,
  mode: ScoreMode,
): JoinedScores {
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
  return joined;
}

function translate(link: Link, { dictionary }: Column, to: Column, deadline: Deadline): Int32Array {
  const translation = new Int32Array(to.dictionary.size + 1).fill(MISSING);
  const areAlike = link.from.type.kind === link.to.type.kind;
  let place = -1;
  let placeKey: ColumnKey = -Infinity;
  for (let ordinal = 0; ordinal < dictionary.size; ordinal++) {
    if (ordinal % KEYS_BETWEEN_CHECKS === 0) deadline.check();
    const key = convertKey(link, dictionary.key(ordinal));
    if (key === undefined) continue;
    if (!areAlike) translation[to.ordinalOf(key) + 1] = ordinal;
    else {
      // Both dictionaries are in one order, and so are walked together.
      while (place + 1 < to.dictionary.size && (place < 0 || compareKeys(placeKey, key) < 0))
        placeKey = to.dictionary.key(++place);
      if (placeKey === key) translation[place + 1] = ordinal;
    }
  }
  translation[MISSING + 1] = MISSING;
  return translation;
}

/** They last as long as both columns stay in their caches. */
const translations: WeakMap<Column, WeakMap<Column, Int32Array>> = new WeakMap();

/** Gives the ordinal in `from` of each value of `to`, one place later so that `MISSING` has a place too. */
function translationOf(link: Link, from: Column, to: Column, deadline: Deadline): Int32Array {
  const known = translations.get(from) ?? new WeakMap<Column, Int32Array>();
  const translation = known.get(to) ?? translate(link, from, to, deadline);
  translations.set(from, known.set(to, translation));
  return translation;
}

/** The documents, deleted ones included, with any of the gathered values. The lowest value gives the score. */
function linkedScorers(
  searcher: Searcher,
  link: Link,
  from: Column,
  joined: JoinedScores,
  boost: number,
): Weight['scorer'] {
  const to = snapshotColumn(searcher, link.to);
  const { ordinals, starts } = to;
  const translation = translationOf(link, from, to, searcher.deadline);
  const { counts } = joined;
  const values = joined.finish();
  return ({ base, maxDoc }) => {
    const bits = createBitset(maxDoc);
    const scores = values && new Float32Array(maxDoc);
    for (let doc = 0; doc < maxDoc; doc++) {
      const end = starts ? starts[base + doc + 1] : base + doc + 1;
      for (let at = starts ? starts[base + doc] : base + doc; at < end; at++) {
        const ordinal = translation[ordinals[at] + 1];
        if (ordinal === MISSING || counts[ordinal] === 0) continue;
        setBit(bits, doc);
        if (scores) scores[doc] = values[ordinal];
        break;
      }
    }
    return new DocsScorer(SegmentDocs.ofBits(bits, maxDoc), boost, scores);
  };
}

/** The documents of `searcher` that a query's matches in `source` lead to. */
export function followLink(searcher: Searcher, link: Link, query: Query, source: Searcher = searcher): DocSet {
  const from = snapshotColumn(source, link.from);
  const joined = gather(source, query, from, 'None');
  const reached: number[] = [];
  for (let i = 0, { counts } = joined; i < counts.length && reached.length <= MOST_KEYS_LOOKED_UP; i++) {
    if (counts[i] > 0) reached.push(i);
  }
  if (reached.length > MOST_KEYS_LOOKED_UP) {
    const scorerOf = linkedScorers(searcher, link, from, joined, 1);
    const parts = searcher.leaves.map((leaf) =>
      SegmentDocs.ofBits(matchingBits(scorerOf(leaf), leaf, searcher.deadline), leaf.maxDoc),
    );
    return new DocSet(parts).intersect(searcher.allDocs());
  }
  const keys = reached.flatMap((ordinal) => convertKey(link, from.dictionary.key(ordinal)) ?? []);
  const { to } = link;
  return searcher.docSet(
    to.type.column === 'numbers' ? new ColumnSetQuery(to, keys) : new TermSetQuery(to, keys.map(String)),
  );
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
    const follow = (): DocSet => followLink(searcher, link, query, source?.searcher);
    return key === undefined ? follow() : searcher.snapshot.cache.get(key, follow);
  }

  #scorers(searcher: Searcher, boost: number, mode: ScoreMode): Weight['scorer'] {
    if (mode === 'None') return new DocSetQuery(this.#matches(searcher)).weight(searcher, boost).scorer;
    const source = this.source?.searcher ?? searcher;
    const from = snapshotColumn(source, this.link.from);
    return linkedScorers(searcher, this.link, from, gather(source, this.query, from, mode), boost);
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

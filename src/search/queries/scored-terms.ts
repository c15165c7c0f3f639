// What term, synonym and phrase queries share: finding terms in each segment, and scoring and explaining a frequency.
import { type Bitset, createBitset } from '../../index/bitset.ts';
import type { TermState } from '../../index/postings-writer.ts';
import type { Postings } from '../../index/postings.ts';
import type { SchemaField } from '../../schema/model.ts';
import { SegmentDocs } from '../doc-set.ts';
import { type Explanation, match } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import type { Query } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { DocsScorer } from '../scorers/constant.ts';
import { CommonTermScorer, TermScorer } from '../scorers/term.ts';
import { type Searcher, sumTermStatistics, type TermStatistics } from '../searcher.ts';
import { similarityOf } from '../similarity/similarities.ts';
import { NO_NORM, type TermScoring } from '../similarity/similarity.ts';

const FEWEST_COMMON_DOCS = 512;
const SMALLEST_COMMON_SHARE: number = 1 / 64;

const TERM_STATE_BYTES = 80;

/** The same words are asked for all the time, and a lookup in each segment's dictionary is mostly cache misses. */
function statesOf({ leaves, snapshot }: Searcher, name: string, term: string): (TermState | undefined)[] {
  const key = `term ${name.length} ${name}${term}`;
  const cached = snapshot.cache.peek<(TermState | undefined)[]>(key);
  if (cached) return cached;
  const states = leaves.map(({ segment }) => segment.terms(name)?.find(term));
  return snapshot.cache.put(key, states, states.length * TERM_STATE_BYTES);
}

/** A term looked up once in every segment. */
export class FoundTerm {
  readonly statistics: TermStatistics;
  readonly #states: (TermState | undefined)[];

  constructor(
    searcher: Searcher,
    private readonly field: SchemaField,
    term: string,
  ) {
    this.#states = statesOf(searcher, field.name, term);
    this.statistics = sumTermStatistics(this.#states);
  }

  postings({ index, segment }: Leaf): Postings | undefined {
    const state = this.#states[index];
    return state && segment.terms(this.field.name)?.postings().reset(state);
  }

  /** Without `scoring` it only matches. A term in a good share of a segment's documents keeps a cached bitset of them. */
  scorer(leaf: Leaf, scoring: TermScoring | undefined): Scorer | undefined {
    const state = this.#states[leaf.index];
    if (!state) return undefined;
    const isCommon = state.docFreq >= Math.max(FEWEST_COMMON_DOCS, leaf.maxDoc * SMALLEST_COMMON_SHARE);
    if (isCommon && !scoring) return new DocsScorer(this.#cachedDocs(leaf, state), 0);
    const postings = this.postings(leaf);
    const norms = scoring && normsOf(leaf, this.field);
    if (!postings || !scoring || !isCommon) return postings && new TermScorer(postings, scoring, norms);
    let bits: Bitset | undefined;
    return new CommonTermScorer(postings, scoring, norms, {
      maxScore: scoring.bound(state.totalTermFreq, 0),
      bits: () => (bits ??= this.#cachedDocs(leaf, state).bits()),
    });
  }

  #cachedDocs(leaf: Leaf, state: TermState): SegmentDocs {
    const { cache } = leaf.segment;
    const key = `postings ${state.postings}`;
    const cached = cache.peek<SegmentDocs>(key);
    if (cached) return cached;
    const bits = createBitset(leaf.maxDoc);
    this.postings(leaf)?.markAll(bits);
    return cache.put(key, SegmentDocs.ofBits(bits, leaf.maxDoc), bits.byteLength);
  }
}

/** Lucene indexes a Trie number at several precisions, and all of them count in the field's average length. */
function termsPerValue({ type }: SchemaField): number {
  if (!type.className.startsWith('Trie')) return 1;
  const bits = type.kind === 'int' || type.kind === 'float' ? 32 : 64;
  return Math.ceil(bits / (type.args.int('precisionStep', 8) || bits));
}

/** Undefined when no document has any of the terms. */
export function scoringOf(
  searcher: Searcher,
  field: SchemaField,
  boost: number,
  terms: readonly TermStatistics[],
): TermScoring | undefined {
  const present = terms.filter(({ docFreq }) => docFreq > 0);
  if (present.length === 0) return undefined;
  const totals = searcher.fieldStatistics(field.name);
  const sumTotalTermFreq = totals.sumTotalTermFreq * termsPerValue(field);
  return similarityOf(field).scoring(boost, { ...totals, sumTotalTermFreq }, present);
}

export function normsOf({ segment }: Leaf, field: SchemaField): Uint8Array | undefined {
  return segment.terms(field.name)?.norms();
}

export function explainFrequency(
  query: Query & { readonly field: SchemaField },
  scoring: TermScoring,
  frequency: Explanation,
  leaf: Leaf,
  doc: number,
): Explanation {
  const score = scoring.explain(frequency, normsOf(leaf, query.field)?.[doc] ?? NO_NORM);
  return match(score.value, `weight(${query} in ${doc}) [SchemaSimilarity], result of:`, [score]);
}

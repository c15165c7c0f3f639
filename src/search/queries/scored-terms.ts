// What term, synonym and phrase queries share: finding terms in each segment, and scoring and explaining a frequency.
import { createBitset } from '../../index/bitset.ts';
import type { TermState } from '../../index/postings-writer.ts';
import type { Postings } from '../../index/postings.ts';
import type { Terms } from '../../index/terms.ts';
import type { SchemaField } from '../../schema/model.ts';
import { type Explanation, match } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import type { Query } from '../query.ts';
import { DenseDocs, ListedDocs } from '../scorers/term-docs.ts';
import { TermScorer } from '../scorers/term.ts';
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

  /** Without `scoring` it only matches. */
  scorer(leaf: Leaf, scoring?: TermScoring, norms?: Uint8Array): TermScorer | undefined {
    const state = this.#states[leaf.index];
    const terms = state && leaf.segment.terms(this.field.name);
    if (!terms) return undefined;
    const postings = terms.packedPostings(state);
    return new TermScorer(denseDocsOf(leaf, terms, state) ?? new ListedDocs(postings), postings, scoring, norms);
  }
}

/** A term in a good share of a segment's documents keeps a cached bitset of them. */
export function denseDocsOf({ segment, maxDoc }: Leaf, terms: Terms, state: TermState): DenseDocs | undefined {
  if (state.docFreq < Math.max(FEWEST_COMMON_DOCS, maxDoc * SMALLEST_COMMON_SHARE)) return undefined;
  return segment.cache.get(`postings ${state.postings}`, () => {
    const bits = createBitset(maxDoc);
    terms.postings().reset(state).markAll(bits);
    return new DenseDocs(bits);
  });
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
  const { docCount, sumDocFreq, sumTotalTermFreq } = searcher.fieldStatistics(field.name);
  const totalTerms = sumTotalTermFreq * termsPerValue(field);
  return similarityOf(field).scoring(boost, { docCount, sumDocFreq, sumTotalTermFreq: totalTerms }, present);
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

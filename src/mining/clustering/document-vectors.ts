// What Sundog's own algorithm compares documents by. Snippets share few words, so it takes weaker evidence too.
import { appendTo } from '../../base/lists-by-key.ts';
import { BREAK, type Corpus, type Term } from '../corpus.ts';
import { type Dimension, type SparseVector, termStrength, weighDimensions } from '../term-vectors.ts';

const MAX_TERM_SHARE = 0.9;
/** A year or a model number makes a poor label, but ties documents together. */
const NUMBER_STRENGTH = 0.8;
/** A word of one document links it to nothing, and only thins out its other words. */
const LONE_WORD_STRENGTH = 0.6;
const FAMILY_STRENGTH = 0.7;
const FAMILY_LETTERS = 5;

function strengthOf(term: Term, { documentCount }: Corpus): number {
  if (term.inQuery || term.documents.length > MAX_TERM_SHARE * documentCount) return 0;
  return term.kind === 'number' ? NUMBER_STRENGTH : termStrength(term);
}

/** Stems that begin alike: derivations, compounds, and the inflections that a stemmer misses. */
function wordFamilies(corpus: Corpus, terms: readonly Term[]): Dimension[] {
  const families = new Map<string, Term[]>();
  for (const term of terms) {
    if (term.stem.length >= FAMILY_LETTERS && !/\d/.test(term.stem))
      appendTo(families, term.stem.slice(0, FAMILY_LETTERS), term);
  }
  return [...families.values()]
    .filter((family) => family.length > 1)
    .map((family) => ({
      strength: FAMILY_STRENGTH * family.reduce((most, term) => Math.max(most, strengthOf(term, corpus)), 0),
      positions: family.flatMap((term) => term.positions),
    }));
}

/** The words next to one of the query's tell which sense it has: "jaguar dealer", "wild jaguar". */
function queryNeighbours(corpus: Corpus): Dimension[] {
  const { terms, termAt } = corpus;
  const neighbours = new Map<number, number[]>();
  for (const { positions } of terms.filter((term) => term.inQuery && term.kind !== 'stop')) {
    for (const position of positions.flatMap((at) => [at - 1, at + 1])) {
      const term = termAt[position];
      if (term !== BREAK && strengthOf(terms[term], corpus) > 0) appendTo(neighbours, term, position);
    }
  }
  return [...neighbours.values()].map((positions) => ({ strength: 1, positions }));
}

export function documentVectors(corpus: Corpus): SparseVector[] {
  const terms = corpus.terms.filter((term) => strengthOf(term, corpus) > 0);
  const words = terms.map((term) => ({
    strength: strengthOf(term, corpus) * (term.documents.length > 1 ? 1 : LONE_WORD_STRENGTH),
    positions: term.positions,
  }));
  return weighDimensions(corpus, [...words, ...wordFamilies(corpus, terms), ...queryNeighbours(corpus)], {
    // Against the usual TF-IDF, repetition counts for more and rarity for less: rare words make no topics.
    weighting: (count, share) => Math.log2(1 + count) ** 1.5 * Math.sqrt(-Math.log(share)),
  });
}

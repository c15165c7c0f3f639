// Functions that read postings, norms and other queries' scores.
import { badRequest } from '../../base/errors.ts';
import { formatFloat } from '../../base/value-text.ts';
import { Float } from '../../base/values.ts';
import { LENGTH_OF_NORM } from '../../index/norms.ts';
import type { Postings } from '../../index/postings.ts';
import type { SchemaField } from '../../schema/model.ts';
import { blocks, WINDOW, WINDOW_MASK } from '../doc-block.ts';
import type { Leaf } from '../leaf.ts';
import { FoundTerm, normsOf } from '../queries/scored-terms.ts';
import type { Query, Weight } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { statistic } from './constants.ts';
import {
  type BlockReader,
  type LeafValues,
  numberAt,
  perDocument,
  type ValueSource,
  type ValueType,
} from './value-source.ts';

function frequencySource(
  type: ValueType,
  name: string,
  field: SchemaField,
  term: string,
  compute: (frequency: number) => number,
): ValueSource {
  return {
    type,
    parts: [`${name}(${field.name},${term})`],
    bind(searcher) {
      const found = new FoundTerm(searcher, field, term);
      return (leaf) => {
        let postings: Postings | undefined;
        let lastDoc = Infinity;
        return {
          numbers: perDocument((doc) => {
            if (doc < lastDoc) postings = found.postings(leaf);
            lastDoc = doc;
            return compute(postings?.advance(doc) === doc ? postings.frequency() : 0);
          }),
        };
      };
    },
  };
}

export function termFrequency(field: SchemaField, term: string): ValueSource {
  return frequencySource('int', 'termfreq', field, term, Number);
}

function requireClassic(name: string, field: SchemaField): void {
  if (/^(Classic|Default|SweetSpot)Similarity/.test(field.type.similarity.className)) return;
  throw badRequest(`${name}() needs a field with ClassicSimilarityFactory, which ${field.name} does not have.`);
}

export function classicTf(field: SchemaField, term: string): ValueSource {
  requireClassic('tf', field);
  return frequencySource('float', 'tf', field, term, (frequency) => Math.fround(Math.sqrt(frequency)));
}

export function classicIdf(field: SchemaField, term: string): ValueSource {
  requireClassic('idf', field);
  return statistic('double', `idf(${field.name},${term})`, (searcher) =>
    Math.fround(Math.log((searcher.maxDoc + 1) / (searcher.termStatistics(field.name, term).docFreq + 1)) + 1),
  );
}

export function classicNorm(field: SchemaField): ValueSource {
  requireClassic('norm', field);
  return {
    type: 'float',
    parts: [`norm(${field.name})`],
    bind: () => (leaf) => {
      const norms = normsOf(leaf, field);
      return { numbers: perDocument((doc) => Math.fround(1 / Math.sqrt((norms && LENGTH_OF_NORM[norms[doc]]) || 1))) };
    },
  };
}

/** A scorer only moves on, so a window's scores are kept for whoever asks again. */
function scoresIn(weight: Weight, leaf: Leaf, fallback: number): LeafValues {
  const scores = new Float32Array(Math.min(WINDOW, leaf.maxDoc));
  let scorer: Scorer | undefined;
  let loadedFrom = Infinity;
  const load = (from: number): void => {
    if (from < loadedFrom) scorer = weight.scorer(leaf);
    loadedFrom = from;
    scores.fill(NaN);
    if (!scorer) return;
    const matches = blocks.borrow();
    scorer.fill(matches, from, Math.min(from + WINDOW, leaf.maxDoc));
    for (let i = 0; i < matches.size; i++) scores[matches.docs[i] & WINDOW_MASK] = matches.scores[i];
    blocks.giveBack(matches);
  };
  const reader =
    (givesScores: boolean, otherwise: number): BlockReader =>
    ({ docs, size }, out) => {
      if (size > 0 && (docs[0] & ~WINDOW_MASK) !== loadedFrom) load(docs[0] & ~WINDOW_MASK);
      for (let i = 0; i < size; i++) {
        const score = scores[docs[i] & WINDOW_MASK];
        out[i] = Number.isNaN(score) ? otherwise : givesScores ? score : 1;
      }
    };
  const numbers = reader(true, fallback);
  return { numbers, exists: reader(false, 0), value: (doc) => new Float(numberAt(numbers, doc)) };
}

/** A query's score. A document that does not match gets `fallback`, though `exists` is false for it. */
export function queryScore(query: Query, fallback: number = 0): ValueSource {
  return {
    type: 'float',
    parts: [`query(${query},def=${formatFloat(fallback)})`],
    isGlobal: true,
    bind(searcher) {
      const weight = query.weight(searcher, 1, true);
      return (leaf) => scoresIn(weight, leaf, fallback);
    },
  };
}

/** The score that a document's block carries. */
export const MAIN_SCORE: ValueSource = {
  type: 'float',
  parts: ['cscore()'],
  isGlobal: true,
  bind: () => () => ({ numbers: ({ scores, size }, out) => out.set(scores.subarray(0, size)) }),
};

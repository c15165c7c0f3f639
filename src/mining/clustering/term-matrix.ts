// The term-document matrix and its reduction, as Lingo and Bisecting K-Means configure them.
import type { Corpus } from '../corpus.ts';
import { FACTORIZATIONS } from '../factorization.ts';
import { buildTermVectors, type TermVectors, type Weighting } from '../term-vectors.ts';
import { group, integer, keyOf, list, number, text, type ValueOf } from './settings.ts';

const WEIGHTINGS = {
  LogTfIdfTermWeighting: (count, share) => Math.log2(1 + count) * -Math.log(share),
  LinearTfIdfTermWeighting: (count, share) => count * Math.sqrt(1 / share),
  TfTermWeighting: (count) => count,
} satisfies Record<string, Weighting>;

const ITERATIONS = { HIGH: 8, MEDIUM: 5, LOW: 3 };
/** However many documents share `maximumMatrixSize`, this many terms are kept: the matrix is sparse. */
const FEWEST_TERMS = 300;

export const MATRIX_BUILDER = group(
  {
    boostFields: list(text()),
    boostedFieldWeight: number(2, 0, 10),
    maxWordDf: number(0.9, 0, 1),
    maximumMatrixSize: integer(37500, 5000),
    termWeighting: group({ '@type': keyOf(WEIGHTINGS) }),
  },
  'TermDocumentMatrixBuilder',
);

export const MATRIX_REDUCER = group(
  { factorizationFactory: group({ '@type': keyOf(FACTORIZATIONS), factorizationQuality: keyOf(ITERATIONS) }) },
  'TermDocumentMatrixReducer',
);

export function buildMatrix(
  corpus: Corpus,
  settings: ValueOf<typeof MATRIX_BUILDER>,
  minDocuments: number,
): TermVectors {
  return buildTermVectors(corpus, {
    weighting: WEIGHTINGS[settings.termWeighting['@type']],
    minDocuments: Math.max(2, minDocuments),
    maxShare: settings.maxWordDf,
    maxTerms: Math.max(FEWEST_TERMS, Math.floor(settings.maximumMatrixSize / corpus.documentCount)),
    fieldWeight: (field) => (settings.boostFields.includes(field) ? settings.boostedFieldWeight : 1),
  });
}

export function findTopics(
  { vectors, terms }: TermVectors,
  { factorizationFactory: factory }: ValueOf<typeof MATRIX_REDUCER>,
  count: number,
): Float64Array[] {
  const iterations = ITERATIONS[factory.factorizationQuality];
  return FACTORIZATIONS[factory['@type']](vectors, { dimensions: terms.length, count, iterations });
}

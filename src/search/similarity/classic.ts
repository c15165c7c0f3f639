import type { Params } from '../../base/params.ts';
import { formatFloat } from '../../base/value-text.ts';
import { LENGTH_OF_NORM } from '../../index/norms.ts';
import { count, match } from '../explanation.ts';
import type { Similarity, SimilarityFactory } from './similarity.ts';

const { fround } = Math;

export const classicIdf = (docFreq: number, docCount: number): number =>
  fround(Math.log((docCount + 1) / (docFreq + 1)) + 1);

type Curve = (value: number) => number;

const tfIdf = (tf: Curve, ofLength: Curve): Similarity => ({
  scoring(boost, { docCount }, terms) {
    const lengthFactor = (norm: number): number => fround(ofLength(LENGTH_OF_NORM[norm]));
    const idf = fround(terms.reduce((sum, { docFreq }) => sum + classicIdf(docFreq, docCount), 0));
    const weight = fround(boost * idf);
    const score = (frequency: number, norm: number): number =>
      fround(fround(fround(tf(frequency)) * weight) * lengthFactor(norm));
    return {
      score,
      bound: () => Infinity,
      explain(frequency, norm) {
        const idfs = terms.map(({ docFreq }) =>
          match(classicIdf(docFreq, docCount), 'idf, computed as log((docCount+1)/(docFreq+1)) + 1 from:', [
            count(docFreq, 'docFreq, number of documents containing term'),
            count(docCount, 'docCount, total number of documents with field'),
          ]),
        );
        const shown = formatFloat(frequency.value);
        return match(score(frequency.value, norm), `score(freq=${shown}), product of:`, [
          ...(boost === 1 ? [] : [match(boost, 'boost')]),
          idfs.length === 1 ? idfs[0] : match(idf, 'idf(), sum of:', idfs),
          match(tf(frequency.value), `tf(freq=${shown}), with freq of:`, [frequency]),
          match(lengthFactor(norm), 'fieldNorm'),
        ]);
      },
    };
  },
});

/** TF-IDF, which was the default until Solr 6. */
export const classicSimilarity: SimilarityFactory = () => tfIdf(Math.sqrt, (length) => 1 / Math.sqrt(length));

function baselineTf(params: Params): Curve {
  const [base, least] = [params.float('baselineTfBase', 0), params.float('baselineTfMin', 0)];
  return (frequency) => (frequency <= least ? base : Math.sqrt(frequency + base * base - least));
}

function hyperbolicTf(params: Params): Curve {
  const [least, most] = [params.float('hyperbolicTfMin', 0), params.float('hyperbolicTfMax', 2)];
  const [slope, offset] = [Math.log(params.float('hyperbolicTfBase', 1.3)), params.float('hyperbolicTfOffset', 10)];
  return (frequency) => least + ((most - least) / 2) * (Math.tanh((frequency - offset) * slope) + 1);
}

/** TF-IDF in which a range of lengths all count as the best. */
export const sweetSpotSimilarity: SimilarityFactory = (params) => {
  const [shortest, longest] = [params.int('lengthNormMin', 1), params.int('lengthNormMax', 1)];
  const steepness = params.float('lengthNormSteepness', 0.5);
  return tfIdf(
    params.has('hyperbolicTfMin') ? hyperbolicTf(params) : baselineTf(params),
    (length) => 1 / Math.sqrt(2 * steepness * Math.max(shortest - length, 0, length - longest) + 1),
  );
};

/** A match scores its frequency. */
export const rawTfSimilarity: SimilarityFactory = () => ({
  scoring: (boost) => ({
    score: (frequency) => fround(boost * frequency),
    bound: () => Infinity,
    explain: (frequency) =>
      match(boost * frequency.value, `score(freq=${formatFloat(frequency.value)}), with freq of:`, [frequency]),
  }),
});

/** Every match scores its boost. */
export const booleanSimilarity: SimilarityFactory = () => ({
  scoring: (boost) => ({
    score: () => boost,
    bound: () => boost,
    explain: () => match(boost, 'score(BooleanWeight), computed from:', [match(boost, 'boost, query boost')]),
  }),
});

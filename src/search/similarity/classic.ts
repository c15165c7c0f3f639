import { formatFloat } from '../../base/value-text.ts';
import { LENGTH_OF_NORM } from '../../index/norms.ts';
import { count, match } from '../explanation.ts';
import type { SimilarityFactory } from './similarity.ts';

const { fround } = Math;

export const classicIdf = (docFreq: number, docCount: number): number =>
  fround(Math.log((docCount + 1) / (docFreq + 1)) + 1);
const lengthFactor = (norm: number): number => fround(1 / Math.sqrt(LENGTH_OF_NORM[norm]));

/** TF-IDF, which was the default until Solr 6. */
export const classicSimilarity: SimilarityFactory = () => ({
  scoring(boost, { docCount }, terms) {
    const idf = fround(terms.reduce((sum, { docFreq }) => sum + classicIdf(docFreq, docCount), 0));
    const weight = fround(boost * idf);
    const score = (frequency: number, norm: number): number =>
      fround(fround(fround(Math.sqrt(frequency)) * weight) * lengthFactor(norm));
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
          match(Math.sqrt(frequency.value), `tf(freq=${shown}), with freq of:`, [frequency]),
          match(lengthFactor(norm), 'fieldNorm'),
        ]);
      },
    };
  },
});

/** Every match scores its boost. */
export const booleanSimilarity: SimilarityFactory = () => ({
  scoring: (boost) => ({
    score: () => boost,
    bound: () => boost,
    explain: () => match(boost, 'score(BooleanWeight), computed from:', [match(boost, 'boost, query boost')]),
  }),
});

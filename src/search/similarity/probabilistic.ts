// The divergence, information-based and language models. Each scores a term alone, and a phrase as its terms' sum.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { LENGTH_OF_NORM } from '../../index/norms.ts';
import { count, match } from '../explanation.ts';
import type { FieldStatistics, TermStatistics } from '../searcher.ts';
import type { SimilarityFactory } from './similarity.ts';

type Statistics = FieldStatistics & TermStatistics;
type Formula = (statistics: Statistics, frequency: number, length: number) => number;

const { log, log2 } = Math;
const averageLength = (statistics: Statistics): number => statistics.sumTotalTermFreq / statistics.docCount;
const collectionProbability = (statistics: Statistics): number =>
  (statistics.totalTermFreq + 1) / (statistics.sumTotalTermFreq + 1);

function similarity(name: string, formulaOf: (params: Params) => Formula): SimilarityFactory {
  return (params) => {
    const formula = formulaOf(params);
    return {
      scoring(boost, field, terms) {
        const all = terms.map(({ docFreq, totalTermFreq }) => ({ ...field, docFreq, totalTermFreq }));
        const score = (frequency: number, norm: number): number => {
          let sum = 0;
          for (const statistics of all)
            sum += Math.fround(boost * formula(statistics, frequency, LENGTH_OF_NORM[norm]));
          return sum;
        };
        return {
          score,
          bound: () => Infinity,
          explain: (frequency, norm) =>
            match(score(frequency.value, norm), `score(${name}), computed from:`, [
              ...(boost === 1 ? [] : [match(boost, 'boost, query boost')]),
              frequency,
              match(LENGTH_OF_NORM[norm], 'dl, length of field'),
              ...all.map(({ docFreq }) => count(docFreq, 'n, number of documents containing term')),
              count(field.docCount, 'N, total number of documents with field'),
            ]),
        };
      },
    };
  };
}

function choose<T>(params: Params, name: string, options: Readonly<Record<string, T>>): T {
  const chosen = params.get(name, '');
  if (Object.hasOwn(options, chosen)) return options[chosen];
  throw badRequest(`The similarity's ${name} is "${chosen}", but must be one of ${Object.keys(options).join(', ')}.`);
}

/** A term's frequency, adjusted for the field's length. */
function normalization(params: Params): Formula {
  const [c, mu, z] = [params.float('c', 1), params.float('mu', 800), params.float('z', 0.3)];
  return choose<Formula>(params, 'normalization', {
    H1: (statistics, frequency, length) => (frequency * c * averageLength(statistics)) / length,
    H2: (statistics, frequency, length) => frequency * log2(1 + (c * averageLength(statistics)) / length),
    H3: (statistics, frequency, length) => ((frequency + mu * collectionProbability(statistics)) / (length + mu)) * mu,
    Z: (statistics, frequency, length) => frequency * (averageLength(statistics) / length) ** z,
    none: (_statistics, frequency) => frequency,
  });
}

export const dfrSimilarity: SimilarityFactory = similarity('DFRSimilarity', (params) => {
  const saturated = (frequency: number): number => 1 - 1 / (1 + frequency);
  const model = choose<(statistics: Statistics, frequency: number) => number>(params, 'basicModel', {
    G({ totalTermFreq, docCount }, frequency) {
      const lambda = (totalTermFreq + 1) / (docCount + totalTermFreq + 1);
      return log2(lambda + 1) + saturated(frequency) * log2(1 / lambda);
    },
    'I(F)': ({ totalTermFreq, docCount }, frequency) =>
      saturated(frequency) * log2(1 + (docCount + 1) / (totalTermFreq + 0.5)),
    'I(n)': ({ docFreq, docCount }, frequency) => saturated(frequency) * log2((docCount + 1) / (docFreq + 0.5)),
    'I(ne)'({ totalTermFreq, docCount }, frequency) {
      const expectedDocs = docCount * (1 - ((docCount - 1) / docCount) ** totalTermFreq);
      return saturated(frequency) * log2((docCount + 1) / (expectedDocs + 0.5));
    },
  });
  const afterEffect = choose<(statistics: Statistics) => number>(params, 'afterEffect', {
    B: ({ totalTermFreq, docFreq }) => (totalTermFreq + 2) / (docFreq + 1),
    L: () => 1,
  });
  const normalize = normalization(params);
  return (statistics, frequency, length) =>
    model(statistics, normalize(statistics, frequency, length)) * afterEffect(statistics);
});

export const ibSimilarity: SimilarityFactory = similarity('IBSimilarity', (params) => {
  // The distributions are undefined at 1, so each lambda steps to the neighbouring float.
  const lambdaOf = choose<(statistics: Statistics) => number>(params, 'lambda', {
    DF: ({ docFreq, docCount }) => Math.min(Math.fround((docFreq + 1) / (docCount + 1)), 1 - 2 ** -24),
    TTF: ({ totalTermFreq, docCount }) =>
      totalTermFreq === docCount ? 1 + 2 ** -23 : Math.fround((totalTermFreq + 1) / (docCount + 1)),
  });
  const distribution = choose<(frequency: number, lambda: number) => number>(params, 'distribution', {
    LL: (frequency, lambda) => -log(lambda / (frequency + lambda)),
    SPL: (frequency, lambda) => -log((lambda ** (1 - 1 / (frequency + 1)) - lambda) / (1 - lambda)),
  });
  const normalize = normalization(params);
  return (statistics, frequency, length) =>
    distribution(normalize(statistics, frequency, length), lambdaOf(statistics));
});

export const dfiSimilarity: SimilarityFactory = similarity('DFISimilarity', (params) => {
  const measure = choose<(excess: number, expected: number) => number>(params, 'independenceMeasure', {
    Standardized: (excess, expected) => excess / Math.sqrt(expected),
    Saturated: (excess, expected) => excess / expected,
    ChiSquared: (excess, expected) => excess ** 2 / expected,
  });
  return (statistics, frequency, length) => {
    const expected = collectionProbability(statistics) * length;
    return frequency > expected ? log2(measure(frequency - expected, expected) + 1) : 0;
  };
});

export const dirichletSimilarity: SimilarityFactory = similarity('LMDirichletSimilarity', (params) => {
  const mu = params.float('mu', 2000);
  return (statistics, frequency, length) =>
    Math.max(0, log(1 + frequency / (mu * collectionProbability(statistics))) + log(mu / (length + mu)));
});

export const jelinekMercerSimilarity: SimilarityFactory = similarity('LMJelinekMercerSimilarity', (params) => {
  const lambda = params.float('lambda', 0.7);
  return (statistics, frequency, length) =>
    log(1 + ((1 - lambda) * frequency) / length / (lambda * collectionProbability(statistics)));
});

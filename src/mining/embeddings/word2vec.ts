// Word2vec with negative sampling (Mikolov and others, 2013). Each thread takes its share of the documents.
import { seededRandom } from '../../base/random.ts';
import { kernelsOf, type LearningSpace } from '../../base/simd/learning-space.ts';
import { IntList } from '../../index/int-list.ts';
import { rowCount, rowOf, type Rows } from '../features/rows.ts';

export interface Training {
  /** An input vector for each word, then an output vector for each, then two for each thread to work in. */
  readonly space: LearningSpace;
  /** Words are numbered from the most frequent down. */
  readonly documents: Rows;
  /** By word: the chance that an occurrence is used. */
  readonly keepChances: Float32Array;
  /** Words in proportion to their chance of being a negative sample. */
  readonly noise: Int32Array;
  /** Words below this number are learned by CBOW, and the others by skip-gram. */
  readonly cbowWords: number;
  readonly contextSize: number;
  readonly contextSizeSampling: boolean;
  readonly negativeSamples: number;
  readonly iterations: number;
  readonly threads: number;
  /** The `Date.now()` at which to stop. */
  readonly stopAt: number;
}

const SKIP_GRAM_RATE = 0.025;
const CBOW_RATE = 0.05;
/** In skip-gram this many contexts share one draw of negative samples, which then weigh that much more. */
const CONTEXTS_PER_DRAW = 8;
const LEAST_RATE_SHARE = 0.01;
const DOCUMENTS_BETWEEN_REPORTS = 256;

export function train(training: Training, thread: number, report: (share: number) => void): void {
  const { space, documents, keepChances, noise, contextSize, negativeSamples, threads } = training;
  const { add, clear, learn } = kernelsOf(space);
  const { stride } = space;
  const outputs = keepChances.length * stride;
  const hidden = 2 * (outputs + thread * stride);
  const gradient = hidden + stride;
  const random = seededRandom(thread + 1);

  const pushAwayNoise = (input: number, word: number, rate: number): void => {
    for (let i = 0; i < negativeSamples; i++) {
      const other = noise[Math.floor(random() * noise.length)];
      if (other !== word) learn(input, outputs + other * stride, gradient, 0, rate);
    }
  };

  const learnAt = (words: Int32Array, at: number, decay: number): void => {
    const reach = training.contextSizeSampling ? Math.ceil(random() * contextSize) : contextSize;
    const from = Math.max(0, at - reach);
    const to = Math.min(words.length, at + reach + 1);
    if (words[at] < training.cbowWords) {
      clear(hidden);
      clear(gradient);
      for (let i = from; i < to; i++) if (i !== at) add(hidden, words[i] * stride, 1 / (to - from - 1));
      learn(hidden, outputs + words[at] * stride, gradient, 1, CBOW_RATE * decay);
      pushAwayNoise(hidden, words[at], CBOW_RATE * decay);
      for (let i = from; i < to; i++) if (i !== at) add(words[i] * stride, gradient, 1);
      return;
    }
    const input = words[at] * stride;
    for (let i = from; i < to;) {
      let contexts = 0;
      clear(gradient);
      for (; i < to && contexts < CONTEXTS_PER_DRAW; i++) {
        if (i === at) continue;
        learn(input, outputs + words[i] * stride, gradient, 1, SKIP_GRAM_RATE * decay);
        contexts++;
      }
      pushAwayNoise(input, words[at], contexts * SKIP_GRAM_RATE * decay);
      add(input, gradient, 1);
    }
  };

  const kept = new IntList();
  const steps = Math.ceil((training.iterations * rowCount(documents)) / threads);
  for (let step = 0; step < steps; step++) {
    if (step % DOCUMENTS_BETWEEN_REPORTS === 0) {
      if (Date.now() > training.stopAt) return;
      report(step / steps);
    }
    kept.length = 0;
    for (const word of rowOf(documents, (step * threads + thread) % rowCount(documents)))
      if (random() < keepChances[word]) kept.push(word);
    const words = kept.view();
    for (let at = 0; at < words.length; at++) learnAt(words, at, Math.max(LEAST_RATE_SHARE, 1 - step / steps));
  }
}

// The text formats of SVMlight, SVM-rank and LIBLINEAR.
import { badRequest } from '../../base/errors.ts';
import { FEATURES } from '../features.ts';
import type { Linear } from '../model.ts';

export interface Example {
  readonly positive: boolean;
  /** The article that gave rise to the example. */
  readonly qid: number;
  readonly features: readonly number[];
  /** A negative that was added for training, and is no decision that the stream asked for. */
  readonly sampled?: boolean;
}

/** LIBLINEAR refuses `qid` and comments, so only ranking examples have one. */
export function formatExample({ positive, qid, features }: Example, withQid: boolean): string {
  const values = features.flatMap((value, i) => (Math.abs(value) < 1e-9 ? [] : `${i + 1}:${+value.toPrecision(6)}`));
  return [positive ? 1 : 0, ...(withQid ? [`qid:${qid}`] : []), ...values].join(' ');
}

export function parseExample(line: string): Example {
  const [label, ...pairs] = line.split('#')[0].trim().split(/\s+/);
  if (!Number.isFinite(parseFloat(label))) throw badRequest(`Expected a numeric label, but found "${label}".`);
  const features = FEATURES.map(() => 0);
  let qid = 0;
  for (const pair of pairs) {
    const [name, text] = pair.split(':');
    const value = Number(text);
    if (!Number.isFinite(value) || (name !== 'qid' && !(/^\d+$/.test(name) && Number(name) - 1 in features))) {
      throw badRequest(`Expected qid:N or FEATURE:VALUE with a feature from 1 to ${FEATURES.length}, not "${pair}".`);
    }
    if (name === 'qid') qid = value;
    else features[Number(name) - 1] = value;
  }
  return { positive: Number(label) > 0, qid, features };
}

/** Reads what LIBLINEAR's `train` writes for two classes. */
export function parseLiblinearModel(text: string): Linear {
  const [header, body] = text.split(/^w\s*$/m);
  const setting = (name: string): number => parseFloat(new RegExp(`^${name} (.*)`, 'm').exec(header)?.[1] ?? '');
  const [count, bias] = [setting('nr_feature'), setting('bias')];
  // The weights point towards the class that is listed first.
  const sign = setting('label') > 0 ? 1 : -1;
  const values = (body ?? '')
    .trim()
    .split(/\s+/)
    .map((value) => sign * Number(value));
  const isComplete = values.length === count + (bias >= 0 ? 1 : 0) && values.every(Number.isFinite);
  if (setting('nr_class') !== 2 || count > FEATURES.length || !isComplete) {
    throw badRequest(`Expected a LIBLINEAR model of two classes and at most ${FEATURES.length} features.`);
  }
  return { bias: bias >= 0 ? bias * values[count] : 0, weights: FEATURES.map((_, i) => (i < count ? values[i] : 0)) };
}

import { readFileSync, writeFileSync } from 'node:fs';
import { badRequest, messageOf, withPlace } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { refuseNewer } from '../base/stored-format.ts';
import defaults from './default-model.json' with { type: 'json' };
import { FEATURES } from './features.ts';

export interface Linear {
  readonly bias: number;
  /** One for each of `FEATURES`. */
  readonly weights: readonly number[];
}

export const TASKS = ['rank', 'accept', 'merge'] as const;
export type Task = (typeof TASKS)[number];
export type Model = Readonly<Record<Task, Linear>>;

const MODEL_VERSION = 1;

export function score({ bias, weights }: Linear, features: readonly number[]): number {
  let total = bias;
  for (let i = 0; i < features.length; i++) total += weights[i] * features[i];
  return total;
}

function parseLinear(json: unknown): Linear {
  const { bias, weights } = (json ?? {}) as { bias?: unknown; weights?: Record<string, unknown> };
  if (typeof bias !== 'number' || !weights) throw badRequest('Expected a "bias" and "weights".');
  for (const [name, weight] of Object.entries(weights)) {
    if (!FEATURES.includes(name)) throw badRequest(`There is no feature "${name}".${didYouMean(name, FEATURES)}`);
    if (typeof weight !== 'number') throw badRequest(`The weight of "${name}" must be a number.`);
  }
  return { bias, weights: FEATURES.map((name) => Number(weights[name] ?? 0)) };
}

function parseModel(json: unknown): Model {
  const members = (json ?? {}) as Record<string, unknown>;
  if (typeof members.version === 'number') refuseNewer('It', members.version, MODEL_VERSION);
  if (members.version !== MODEL_VERSION) {
    throw badRequest(`This is not a story model of version ${MODEL_VERSION}. Make one with "sundog stories train".`);
  }
  const part = (task: Task): Linear => withPlace(task, () => parseLinear(members[task]));
  return { rank: part('rank'), accept: part('accept'), merge: part('merge') };
}

/** The model in a file, or the default one. */
export function loadModel(path?: string): Model {
  if (path === undefined) return parseModel(defaults);
  try {
    return parseModel(JSON.parse(readFileSync(path, 'utf8')));
  } catch (error) {
    throw badRequest(`Cannot read the model ${path}: ${messageOf(error)}`);
  }
}

export function saveModel(path: string, model: Model): void {
  const rounded = (value: number): number => Number(value.toPrecision(5));
  const parts = TASKS.map((task) => {
    const { bias, weights } = model[task];
    const named = Object.fromEntries(FEATURES.map((name, i) => [name, rounded(weights[i])]));
    return [task, { bias: rounded(bias), weights: named }];
  });
  writeFileSync(path, `${JSON.stringify({ version: MODEL_VERSION, ...Object.fromEntries(parts) }, null, 2)}\n`);
}

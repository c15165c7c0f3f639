// The named streams of a home. Each is NAME.db, with NAME.model.json beside it if it has a model of its own.
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { badRequest } from '../base/errors.ts';
import { StoryEngine } from './engine.ts';
import { loadModel } from './model.ts';
import type { PoolLimits } from './pool.ts';

const DIRECTORY = 'story-streams';
const NAME = /^\w[\w.-]{0,99}$/;

export function streamNames(home: string): string[] {
  const directory = join(home, DIRECTORY);
  const files = existsSync(directory) ? readdirSync(directory) : [];
  return files.flatMap((file) => (file.endsWith('.db') ? file.slice(0, -'.db'.length) : [])).sort();
}

/** Opens a stream, making it if it is new. */
export function openStream(home: string, name: string, limits: PoolLimits = {}): StoryEngine {
  if (!NAME.test(name)) {
    throw badRequest(
      `"${name}" cannot name a stream. Use up to 100 letters, digits, "_" and, after the first, "." or "-".`,
    );
  }
  const directory = join(home, DIRECTORY);
  mkdirSync(directory, { recursive: true });
  const modelPath = join(directory, `${name}.model.json`);
  const model = loadModel(existsSync(modelPath) ? modelPath : undefined);
  return new StoryEngine(join(directory, `${name}.db`), { ...limits, model });
}

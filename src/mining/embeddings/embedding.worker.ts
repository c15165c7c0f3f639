import { serveParent } from '../../base/worker-channel.ts';
import { train, type Training } from './word2vec.ts';

const api = { train: (training: Training, thread: number): void => train(training, thread, () => undefined) };

export type EmbeddingWorker = typeof api;

serveParent(api);

// The one service that turns text into vectors, if the operator has named it. A request cannot name another.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { limits } from '../base/limits.ts';
import { workerPath } from '../base/package.ts';
import { refuse } from './log.ts';

export interface EmbeddingCall {
  readonly url: string;
  readonly key?: string;
  readonly model?: string;
  readonly batches: readonly (readonly string[])[];
  /** Takes the `EmbeddingReply`, after which `done` is set. */
  readonly port: MessagePort;
  readonly done: Int32Array;
}

export type EmbeddingReply = { readonly vectors: Float32Array[] } | { readonly failure: string };

/** Stages are computed synchronously, so another thread makes the calls while this one waits. */
function call(settings: Omit<EmbeddingCall, 'port' | 'done'>): EmbeddingReply {
  const { port1, port2: port } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const workerData: EmbeddingCall = { ...settings, port, done };
  const worker = new Worker(workerPath('embedding-service'), { workerData, transferList: [port], execArgv: [] });
  Atomics.wait(done, 0, 0, limits.remoteMs);
  const reply = receiveMessageOnPort(port1)?.message as EmbeddingReply | undefined;
  port1.close();
  void worker.terminate();
  return reply ?? { failure: `it took longer than the limit remoteMs of ${limits.remoteMs}` };
}

export function askEmbeddingService(
  model: string | undefined,
  batchSize: number,
): (texts: readonly string[]) => Float32Array[] {
  const url =
    process.env.SUNDOG_EMBEDDING_URL ||
    refuse('This server has no embedding service. Its operator can name one in SUNDOG_EMBEDDING_URL.');
  return (texts) => {
    const batches = Array.from({ length: Math.ceil(texts.length / batchSize) }, (_, i) =>
      texts.slice(i * batchSize, (i + 1) * batchSize),
    );
    const reply = call({ url, key: process.env.SUNDOG_EMBEDDING_KEY, model, batches });
    return 'vectors' in reply ? reply.vectors : refuse(`The embedding service failed: ${reply.failure}.`);
  };
}

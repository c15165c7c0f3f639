// Speaks the protocol of OpenAI's /v1/embeddings, which most servers of models offer.
import { workerData } from 'node:worker_threads';
import { messageOf } from '../base/errors.ts';
import type { EmbeddingCall, EmbeddingReply } from './embedding-service.ts';

const { url, key, model, batches, port, done } = workerData as EmbeddingCall;

const isVector = (json: unknown): json is number[] =>
  Array.isArray(json) && json.length > 0 && json.every((part) => Number.isFinite(part));

async function embed(input: readonly string[]): Promise<Float32Array[]> {
  const reply = await fetch(url, {
    method: 'POST',
    redirect: 'error',
    headers: { 'Content-Type': 'application/json', ...(key && { Authorization: `Bearer ${key}` }) },
    body: JSON.stringify({ model, input }),
  }).catch(() => {
    // The cause may quote the URL, which is the operator's to know.
    throw new Error('it cannot be reached');
  });
  if (!reply.ok) throw new Error(`it answered with the status ${reply.status}`);
  const json = (await reply.json().catch(() => null)) as { data?: ({ embedding?: unknown } | null)[] } | null;
  const vectors = Array.isArray(json?.data) ? json.data.map((entry) => entry?.embedding) : [];
  if (vectors.length !== input.length || !vectors.every(isVector))
    throw new Error('its answer lacks a "data" list with an "embedding" for each text');
  return vectors.map((vector) => Float32Array.from(vector));
}

async function embedAll(): Promise<EmbeddingReply> {
  const vectors: Float32Array[] = [];
  for (const batch of batches) vectors.push(...(await embed(batch)));
  return vectors.every(({ length }) => length === vectors[0].length)
    ? { vectors }
    : { failure: 'its vectors differ in size' };
}

port.postMessage(await embedAll().catch((error: unknown) => ({ failure: messageOf(error) })));
Atomics.store(done, 0, 1);
Atomics.notify(done, 0);

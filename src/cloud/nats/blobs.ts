// JetStream's object store: configsets, snapshots of indexes, and documents too large for a message.
import { createReadStream, createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { ObjectInfo, ObjectStore } from '@nats-io/obj';
import { serverError } from '../../base/errors.ts';
import { persistently, within } from '../waiting.ts';

const SILENCE_MS = 8000;

export class Blobs {
  constructor(private readonly store: ObjectStore) {}

  async put(name: string, bytes: Uint8Array): Promise<void> {
    await persistently(`store ${name}`, () => this.store.putBlob({ name }, bytes));
  }

  async putFile(name: string, path: string): Promise<void> {
    const open = (): ReadableStream<Uint8Array> => Readable.toWeb(createReadStream(path)) as ReadableStream<Uint8Array>;
    await persistently(`store ${name}`, () => this.store.put({ name }, open()));
  }

  get(name: string): Promise<Uint8Array> {
    return persistently(`fetch ${name}`, () => buffer(this.#chunks(name)));
  }

  getFile(name: string, path: string): Promise<void> {
    return persistently(`fetch ${name}`, () => pipeline(this.#chunks(name), createWriteStream(path, { flush: true })));
  }

  async list(prefix: string): Promise<ObjectInfo[]> {
    const all = await persistently('list the stored files', () => within(SILENCE_MS, this.store.list()));
    return all.filter(({ name }) => name.startsWith(prefix));
  }

  async remove(prefix: string, isDone: (blob: ObjectInfo) => boolean = () => true): Promise<void> {
    for (const { name } of (await this.list(prefix)).filter(isDone))
      await persistently(`delete ${name}`, () => this.store.delete(name));
  }

  async *#chunks(name: string): AsyncGenerator<Uint8Array> {
    const found = await this.store.get(name);
    if (!found) throw serverError(`NATS has no object ${name}.`);
    // A failure also ends the stream.
    found.error.catch(() => undefined);
    const reader = found.data.getReader();
    for (let chunk; !(chunk = await within(SILENCE_MS, reader.read())).done;) yield chunk.value;
  }
}

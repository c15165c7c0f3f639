import { badRequest } from '../base/errors.ts';
import type { Source } from './resumable.ts';

/** What the decoders of binary formats share: the bytes that have arrived, and the place in them. */
export abstract class ByteSource implements Source<Uint8Array> {
  isWhole = false;
  protected buffer: Buffer = Buffer.alloc(0);
  protected position = 0;
  #dropped = 0;

  constructor(private readonly formatName: string) {}

  abstract mark(): () => void;

  get unread(): number {
    return this.buffer.length - this.position;
  }

  refill(more: readonly Uint8Array[]): void {
    this.buffer = Buffer.concat([this.buffer.subarray(this.position), ...more]);
    this.#dropped += this.position;
    this.position = 0;
  }

  error(reason: string): Error {
    return badRequest(`Cannot parse ${this.formatName} at byte ${this.#dropped + this.position}: ${reason}`);
  }
}

// An expression may work for long between two tuples, so it must learn by itself that its client has left.
import { SolrError } from '../../base/errors.ts';
import type { StreamHost } from '../../streaming/model.ts';

export class Departure {
  #hasLeft = false;

  /** The body of the reply. Closing it is noticed at once, where a generator would wait for its next `yield`. */
  watch<T>(body: AsyncIterable<T>): AsyncIterableIterator<T> {
    const iterator = body[Symbol.asyncIterator]();
    const watched: AsyncIterableIterator<T> = {
      [Symbol.asyncIterator]: () => watched,
      next: () => iterator.next(),
      return: async () => {
        this.#hasLeft = true;
        await iterator.return?.();
        return { done: true, value: undefined };
      },
    };
    return watched;
  }

  /** A host whose expressions fail once the client has left. */
  guard(host: StreamHost): StreamHost {
    return {
      ...host,
      checkWanted: () => {
        if (this.#hasLeft) throw new SolrError(503, 'The client has left.');
      },
    };
  }
}

// Lets a plain recursive parser read a stream: a step that runs out of input is taken again when more has come.
import { SolrError } from '../base/errors.ts';
import { limitNote, limits } from '../base/limits.ts';

/** Thrown by a source that stops in mid-value while more is to come. */
export const INCOMPLETE: unique symbol = Symbol('incomplete');

/** A reading that pauses whenever it has used up the input so far. */
export type Reading<T = void> = Generator<void, T, void>;

export interface Source<Chunk> {
  isWhole: boolean;
  readonly unread: number;
  /** Forgets what has been read and appends `more`. */
  refill(more: readonly Chunk[]): void;
  /** Returns a function that goes back to this place. */
  mark(): () => void;
}

/** Runs `step` once its input is there. It must change nothing but `source`. */
export function* whenArrived<T>(source: Pick<Source<never>, 'mark'>, step: () => T): Reading<T> {
  for (;;) {
    const rewind = source.mark();
    try {
      return step();
    } catch (error) {
      if (error !== INCOMPLETE) throw error;
      rewind();
      yield;
    }
  }
}

/** Drives `read` with chunks as they are written. */
export function resumable<Chunk extends { length: number }, S>(
  source: S & Source<Chunk>,
  read: (source: S) => Reading,
): { write(chunk: Chunk): void; end(): void } {
  const reading = read(source);
  let waiting: Chunk[] = [];
  let waitingLength = 0;
  const resume = (): void => {
    source.refill(waiting);
    waiting = [];
    waitingLength = 0;
    reading.next();
    if (!source.isWhole && source.unread > limits.bodyBytes) {
      throw new SolrError(413, `One document or value of the upload is too large ${limitNote('bodyBytes')}.`);
    }
  };
  return {
    write(chunk) {
      waiting.push(chunk);
      waitingLength += chunk.length;
      // An unfinished value is read again only once its input has doubled, which keeps huge values linear.
      if (waitingLength >= Math.min(source.unread, limits.bodyBytes - source.unread)) resume();
    },
    end() {
      source.isWhole = true;
      resume();
    },
  };
}

import type { TextReader } from '../model.ts';
import { CLOSE_ARRAY, INCOMPLETE, JsonScanner } from './scanner.ts';

/** A reading that pauses whenever it has used up the text so far. */
export type Reading<T = void> = Generator<void, T, void>;

/** Runs `read`, again from the same place if the text stopped short. It must have no other effect than on `scanner`. */
export function* whenArrived<T>(scanner: JsonScanner, read: () => T): Reading<T> {
  for (;;) {
    const start = scanner.position;
    try {
      return read();
    } catch (error) {
      if (error !== INCOMPLETE) throw error;
      scanner.rewind(start);
      yield;
    }
  }
}

/** Hands over the elements of the array that is next, each as soon as it is whole. */
export function* eachElement<T>(
  scanner: JsonScanner,
  read: () => T,
  take: (element: T, line: number) => void,
): Reading {
  let isFirst = true;
  const hasNext = (): boolean => scanner.hasNext(CLOSE_ARRAY, isFirst);
  for (scanner.open(); yield* whenArrived(scanner, hasNext); isFirst = false) {
    const line = scanner.line();
    take(yield* whenArrived(scanner, read), line);
  }
}

export function streamJson(read: (scanner: JsonScanner) => Reading): TextReader {
  const scanner = new JsonScanner('', false);
  const reading = read(scanner);
  let waiting: string[] = [];
  let waitingLength = 0;
  const resume = (): void => {
    scanner.refill(waiting);
    waiting = [];
    waitingLength = 0;
    reading.next();
  };
  return {
    write(text) {
      waiting.push(text);
      waitingLength += text.length;
      // An unfinished value is read again only once its text has doubled, which keeps huge values linear.
      if (waitingLength >= scanner.text.length - scanner.position) resume();
    },
    end() {
      scanner.isWhole = true;
      resume();
    },
  };
}

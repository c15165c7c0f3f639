import type { Value } from '../../base/values.ts';
import type { TextReader } from '../model.ts';
import { type Reading, resumable, whenArrived } from '../resumable.ts';
import { CLOSE_ARRAY, END, JsonScanner, OPEN_ARRAY, OPEN_OBJECT } from './scanner.ts';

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

interface SourcedObject {
  readonly object: Map<string, Value>;
  /** The object as it was written. */
  readonly source: string;
}

/** Hands over objects that stand in arrays or, as in JSON Lines, one after another. */
export function* eachObject(scanner: JsonScanner, take: (found: SourcedObject, line: number) => void): Reading {
  const read = (): SourcedObject => {
    if (scanner.peek() !== OPEN_OBJECT) throw scanner.expected('an object');
    const start = scanner.position;
    return { object: scanner.value() as Map<string, Value>, source: scanner.text.slice(start, scanner.position) };
  };
  for (let next; (next = yield* whenArrived(scanner, () => scanner.peek())) !== END;) {
    const line = scanner.line();
    if (next === OPEN_ARRAY) yield* eachElement(scanner, read, take);
    else take(yield* whenArrived(scanner, read), line);
  }
}

export function streamJson(read: (scanner: JsonScanner) => Reading): TextReader {
  return resumable<string, JsonScanner>(new JsonScanner('', false), read);
}

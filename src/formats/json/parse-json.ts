import type { Value } from '../../base/values.ts';
import { END, JsonScanner } from './scanner.ts';

function parse(text: string, keepsRepeats: boolean): Value {
  const scanner = new JsonScanner(text, true);
  const value = scanner.value(keepsRepeats);
  if (scanner.peek() !== END) throw scanner.expected('nothing more');
  return value;
}

/** Reads Solr's lenient JSON. Objects are Maps, integers are numbers or bigints, and decimals are Doubles. */
export function parseJson(text: string): Value {
  return parse(text, false);
}

/** As `parseJson`, but objects are NamedLists, which keep repeated keys. */
export function parseJsonWithRepeats(text: string): Value {
  return parse(text, true);
}

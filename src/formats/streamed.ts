// Answers that end in a list too long to hold. The outline is the answer with that list left empty.
import { Params } from '../base/params.ts';
import type { Value } from '../base/values.ts';
import { javabinWriter, streamJavabin } from './javabin/writer.ts';
import { jsonWriter, toJson } from './json/writer.ts';

type Batches = AsyncIterable<readonly Value[]>;

const COMPACT = Params.of({ indent: 'false' });

/** Each element is on a line of its own, between a line that opens the list and one that closes it. */
async function* streamJson(outline: Value, batches: Batches): AsyncGenerator<string> {
  const text = toJson(outline, COMPACT);
  const inside = text.lastIndexOf('[]') + 1;
  let chunk = text.slice(0, inside);
  let separator = '\n';
  for await (const batch of batches) {
    for (const element of batch) {
      chunk += separator + toJson(element, COMPACT);
      separator = ',\n';
    }
    yield chunk;
    chunk = '';
  }
  yield `${chunk}\n${text.slice(inside)}\n`;
}

export function streamedType(wt: string | undefined): string {
  return (wt === 'javabin' ? javabinWriter : jsonWriter).contentType(COMPACT);
}

/** In javabin if `wt` says so, and else in JSON. */
export function streamAnswer(
  wt: string | undefined,
  outline: Value,
  batches: Batches,
): AsyncIterable<string | Uint8Array> {
  return (wt === 'javabin' ? streamJavabin : streamJson)(outline, batches);
}

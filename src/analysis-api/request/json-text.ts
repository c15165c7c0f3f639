import { messageOf } from '../../base/errors.ts';
import { fail } from '../log.ts';
import type { Json } from './properties.ts';

const DEEPEST_NESTING = 100;
const MOST_ECHOED_CHARS = 10_000;

/** The details of a fault in a text whose place is not known. */
export const unplaced = (text: string): object => ({
  json: text.slice(0, MOST_ECHOED_CHARS),
  line: -1,
  column: -1,
  offset: -1,
});

function depthOf(json: Json, room: number): number {
  if (typeof json !== 'object' || json === null || room === 0) return 0;
  return 1 + Object.values(json).reduce((deepest: number, inner) => Math.max(deepest, depthOf(inner, room - 1)), 0);
}

/** Parses strict JSON. The error says where it went wrong. */
export function parseJsonText(text: string): Json {
  let json: Json;
  try {
    json = JSON.parse(text) as Json;
  } catch (error) {
    const description = messageOf(error);
    const position = /at position (\d+)/.exec(description);
    const offset = position ? Number(position[1]) : -1;
    const lines = text.slice(0, offset).split('\n');
    const [line, column] = position ? [lines.length, lines[lines.length - 1].length + 1] : [-1, -1];
    return fail('E001', 'JSON parse error.', { description, ...unplaced(text), line, column, offset });
  }
  if (depthOf(json, DEEPEST_NESTING + 1) > DEEPEST_NESTING)
    fail('E001', 'JSON parse error.', {
      description: `Values nest more than ${DEEPEST_NESTING} deep.`,
      ...unplaced(text),
    });
  return json;
}

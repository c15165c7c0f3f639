import { Float } from '../../base/values.ts';
import { parseFunctionAt } from '../../query/functions/parse-function.ts';
import { readLocalParams } from '../../query/local-params.ts';
import type { QueryContext } from '../../query/model.ts';
import { documentValues } from '../../search/functions/value-source.ts';
import { computedField, type PseudoField } from './pseudo-field.ts';

const ORIGINAL_SCORE = 'originalScore()';

const originalScore = (key: string): PseudoField => ({
  ...computedField(key, () => (hit) => (hit.originalScore === undefined ? null : new Float(hit.originalScore))),
  needsScores: true,
});

/** Reads the function that starts at `start` in `fl`. A document for which it has no value shows nothing. */
export function readFunctionField(
  text: string,
  start: number,
  context: QueryContext,
): { value: (key: string) => PseudoField; end: number } {
  if (text.startsWith(ORIGINAL_SCORE, start)) return { value: originalScore, end: start + ORIGINAL_SCORE.length };
  const { source, end } = parseFunctionAt(text, start, context);
  const value = (key: string): PseudoField =>
    computedField(key, ({ searcher }) => {
      const valueOf = documentValues(source, searcher);
      return (hit) => valueOf(hit.doc) ?? undefined;
    });
  return { value, end };
}

/** A function is shown under its text, unless its local params have a `key`. */
export function functionKey(text: string, { params }: QueryContext): string {
  return readLocalParams(text, params)?.params.get('key') ?? text;
}

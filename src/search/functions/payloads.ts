import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import { payloadReader } from '../payloads.ts';
import { call, numberAt, perDocument, type ValueSource } from './value-source.ts';

/** The ways to make one number of a term's several payloads. */
export const PAYLOAD_SUMMARIES: ReadonlyMap<string, (payloads: readonly number[]) => number> = new Map<
  string,
  (payloads: readonly number[]) => number
>([
  ['min', (payloads) => payloads.reduce((a, b) => Math.min(a, b))],
  ['max', (payloads) => payloads.reduce((a, b) => Math.max(a, b))],
  ['sum', (payloads) => payloads.reduce((a, b) => Math.fround(a + b))],
  ['average', (payloads) => payloads.reduce((a, b) => Math.fround(a + b)) / payloads.length],
  ['first', (payloads) => payloads[0]],
]);

/** `float`, `integer` or `identity`, as the field's analyzer writes payloads. */
export function payloadEncoding({ type }: SchemaField): string | undefined {
  const { steps } = type.indexAnalyzer;
  return steps.some(({ className }) => className === 'NumericPayloadTokenFilterFactory')
    ? 'float'
    : steps.find(({ className }) => className === 'DelimitedPayloadTokenFilterFactory')?.attributes.encoder;
}

/** Reads a field's payloads as numbers. */
export function payloadDecoder(field: SchemaField): (payload: Uint8Array) => number {
  const encoder = payloadEncoding(field);
  if (encoder !== 'float' && encoder !== 'integer')
    throw badRequest(`Field ${field.name} has no float or integer payloads.`);
  return (payload) => {
    const view = new DataView(payload.buffer, payload.byteOffset, payload.byteLength);
    return encoder === 'float' ? view.getFloat32(0) : view.getInt32(0);
  };
}

export function payloadSource(
  field: SchemaField,
  term: string,
  fallback: ValueSource,
  summary: string,
  summarize: (payloads: readonly number[]) => number,
): ValueSource {
  const decode = payloadDecoder(field);
  return {
    type: 'float',
    parts: call('payload', [field.name, term, fallback, summary]),
    bind(searcher) {
      const fallbackOf = fallback.bind(searcher);
      return (leaf) => {
        const otherwise = fallbackOf(leaf).numbers;
        const read = payloadReader(leaf, field, term);
        return {
          numbers: perDocument((doc) => {
            const payloads = read(doc).map(({ bytes }) => decode(bytes));
            return Math.fround(payloads.length > 0 ? summarize(payloads) : numberAt(otherwise, doc));
          }),
        };
      };
    },
  };
}

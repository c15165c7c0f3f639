// Postings hold no payloads, so they are found by analyzing the values that a document keeps.
import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import { FoundTerm } from '../queries/scored-terms.ts';
import type { Searcher } from '../searcher.ts';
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

/** Reads a field's payloads as numbers. */
export function payloadDecoder({ name, type }: SchemaField): (payload: Uint8Array) => number {
  const { steps } = type.indexAnalyzer;
  const encoder = steps.some(({ className }) => className === 'NumericPayloadTokenFilterFactory')
    ? 'float'
    : steps.find(({ className }) => className === 'DelimitedPayloadTokenFilterFactory')?.attributes.encoder;
  if (encoder !== 'float' && encoder !== 'integer') throw badRequest(`Field ${name} has no float or integer payloads.`);
  return (payload) => {
    const view = new DataView(payload.buffer, payload.byteOffset, payload.byteLength);
    return encoder === 'float' ? view.getFloat32(0) : view.getInt32(0);
  };
}

function payloadsOf(searcher: Searcher, doc: number, field: SchemaField, term: string): Uint8Array[] {
  searcher.deadline.check();
  const isField = (name: string): boolean => name === field.name;
  const values = (field.stored ? searcher.stored(doc, isField) : searcher.source(doc, isField)).get(field.name);
  if (!values) throw badRequest(`Field ${field.name} must be stored for its payloads to be read.`);
  const tokens = values.flatMap((value) => field.type.indexAnalyzer.analyze(String(value)).tokens);
  return tokens.filter(({ text }) => text === term).flatMap(({ payload }) => (payload ? [payload] : []));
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
      const found = new FoundTerm(searcher, field, term);
      const fallbackOf = fallback.bind(searcher);
      return (leaf) => {
        const otherwise = fallbackOf(leaf).numbers;
        return {
          numbers(block, out) {
            const postings = found.postings(leaf);
            perDocument((doc) => {
              const payloads = postings?.advance(doc) === doc ? payloadsOf(searcher, leaf.base + doc, field, term) : [];
              return Math.fround(payloads.length > 0 ? summarize(payloads.map(decode)) : numberAt(otherwise, doc));
            })(block, out);
          },
        };
      };
    },
  };
}

// Dense vectors. A value is kept, and indexed, as the bytes of its floats or of its signed bytes.
import { badRequest } from '../../base/errors.ts';
import { parseDecimal } from '../../base/params.ts';
import { LIST_LENGTH, type Metric, type VectorFormat } from '../../base/simd/vector-space.ts';
import { textOf } from '../../base/value-text.ts';
import { Float, numberOf, type Value } from '../../base/values.ts';
import type { VectorOptions } from '../../index/directory.ts';
import type { ClassCodec, FieldClass, TypeContext } from '../field-class.ts';
import type { FieldType, SchemaField } from '../model.ts';
import { STORED_TEXT_CODEC } from './strings.ts';

export interface VectorSimilarity {
  readonly metric: Metric;
  /** Lucene's score for what the metric gave. */
  score(closeness: number, format: VectorFormat): number;
}

export interface VectorCodec extends ClassCodec {
  readonly kind: 'vector';
  readonly options: VectorOptions;
  readonly vectorSimilarity: VectorSimilarity;
}

export type VectorField = SchemaField & { readonly type: FieldType & VectorCodec };

const halfway = (closeness: number): number => Math.max((1 + closeness) / 2, 0);

const SIMILARITIES: ReadonlyMap<string, VectorSimilarity> = new Map<string, VectorSimilarity>([
  ['euclidean', { metric: 'euclidean', score: (closeness) => 1 / (1 - closeness) }],
  ['cosine', { metric: 'cosine', score: halfway }],
  [
    'dot_product',
    {
      metric: 'dot',
      score: (dot, { elementBytes, dimension }) =>
        elementBytes === 1 ? 0.5 + dot / (dimension * 2 ** 15) : halfway(dot),
    },
  ],
  ['maximum_inner_product', { metric: 'dot', score: (dot) => (dot < 0 ? 1 / (1 - dot) : dot + 1) }],
]);

export function similarityNamed(name: string): VectorSimilarity {
  const similarity = SIMILARITIES.get(name.toLowerCase());
  if (similarity) return similarity;
  throw badRequest(`The similarity function must be one of ${[...SIMILARITIES.keys()].join(', ')}, but is "${name}".`);
}

export function elementBytesOf(encoding: string): 1 | 4 {
  if (/^(float32|byte)$/i.test(encoding)) return encoding.toLowerCase() === 'byte' ? 1 : 4;
  throw badRequest(`The vector encoding must be FLOAT32 or BYTE, but is "${encoding}".`);
}

export function vectorField(field: SchemaField): VectorField {
  if (field.type.kind === 'vector') return field as VectorField;
  throw badRequest(`Field ${field.name} has the class ${field.type.className}, but a DenseVectorField is needed.`);
}

export function encodeVector(elements: readonly Value[], { dimension, elementBytes }: VectorFormat): Uint8Array {
  if (elements.length !== dimension)
    throw badRequest(`The vector has ${elements.length} elements, but must have ${dimension}.`);
  const vector = elementBytes === 1 ? new Int8Array(dimension) : new Float32Array(dimension);
  for (let i = 0; i < dimension; i++) {
    const element = elements[i];
    const number = (vector[i] = (typeof element === 'string' ? parseDecimal(element) : numberOf(element)) ?? NaN);
    if (elementBytes === 1 ? vector[i] === number : Number.isFinite(vector[i])) continue;
    const expected = elementBytes === 1 ? 'a whole number from -128 to 127' : 'a finite number';
    throw badRequest(`Element ${i + 1} of the vector must be ${expected}, but is "${textOf(element)}".`);
  }
  return new Uint8Array(vector.buffer);
}

/** The elements of a vector as a query writes it. */
export function splitVector(text: string): string[] {
  if (text.startsWith('[') && text.endsWith(']')) return text.slice(1, -1).split(',');
  throw badRequest('A vector must be written in square brackets, as in [0.1, -0.2, 0.3].');
}

function vectorCodec({ args }: TypeContext): VectorCodec {
  const within = (name: string, most: number, fallback: number): number => {
    const value = args.int(name, fallback);
    if (value < 1 || value > most) throw badRequest(`${name} must be given as a number from 1 to ${most}.`);
    return value;
  };
  const algorithm = args.get('knnAlgorithm', 'hnsw');
  if (algorithm !== 'hnsw') throw badRequest(`knnAlgorithm must be hnsw, but is "${algorithm}".`);
  const vectorSimilarity = similarityNamed(args.get('similarityFunction', 'euclidean'));
  const options: VectorOptions = {
    dimension: within('vectorDimension', 16_384, 0),
    elementBytes: elementBytesOf(args.get('vectorEncoding', 'FLOAT32')),
    metric: vectorSimilarity.metric,
    connections: within('hnswMaxConnections', LIST_LENGTH / 2, 16),
    beamWidth: within('hnswBeamWidth', 3200, 100),
  };
  return {
    ...STORED_TEXT_CODEC,
    kind: 'vector',
    takesList: true,
    options,
    vectorSimilarity,
    parse(input) {
      if (input instanceof Uint8Array && input.length === options.dimension * options.elementBytes) return input;
      if (Array.isArray(input)) return encodeVector(input, options);
      throw badRequest(`A vector must be a list of ${options.dimension} numbers.`);
    },
    display(value) {
      if (!(value instanceof Uint8Array)) return value;
      if (options.elementBytes === 1) return [...new Int8Array(value)];
      return Array.from(
        new Float32Array(new Uint8Array(value).buffer, 0, value.length >>> 2),
        (element) => new Float(element),
      );
    },
    index: (field, value, sink) => sink.bytes(field.name, value as Uint8Array, options),
    checkField({ multiValued, docValues }) {
      if (multiValued || docValues) throw badRequest('A DenseVectorField cannot be multiValued or have docValues.');
    },
  };
}

export const DENSE_VECTOR: FieldClass = {
  accepts: [
    'vectorDimension',
    'similarityFunction',
    'vectorEncoding',
    'knnAlgorithm',
    'hnswMaxConnections',
    'hnswBeamWidth',
  ],
  defaults: () => ({ omitNorms: true, uninvertible: false }),
  create: vectorCodec,
};

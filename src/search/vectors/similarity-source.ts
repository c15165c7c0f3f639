import { type VectorFormat, VectorSpace } from '../../base/simd/vector-space.ts';
import type { VectorField, VectorSimilarity } from '../../schema/types/vector.ts';
import { call, perDocument, type ValueSource } from '../functions/value-source.ts';
import type { Leaf } from '../leaf.ts';

/** A field's vectors, or one vector for all documents. */
export type VectorOperand = VectorField | Uint8Array;

function vectorsOf(operand: VectorOperand, { segment }: Leaf): (doc: number) => Uint8Array | undefined {
  if (operand instanceof Uint8Array) return () => operand;
  const vectors = segment.vectors(operand.name, operand.type.options);
  return (doc) => vectors?.vectorOf(doc);
}

/** Scores two vectors of one format. It is 0 where a document lacks either. */
export function similaritySource(
  { name, similarity, format }: { name: string; similarity: VectorSimilarity; format: VectorFormat },
  operands: readonly VectorOperand[],
): ValueSource {
  const names = operands.map((operand) =>
    operand instanceof Uint8Array ? Buffer.from(operand).toString('base64') : operand.name,
  );
  return {
    type: 'float',
    parts: call('vectorSimilarity', [name, ...names]),
    bind() {
      const pair = new VectorSpace(format, 2);
      return (leaf) => {
        const readers = operands.map((operand) => vectorsOf(operand, leaf));
        const load = (doc: number): boolean =>
          readers.every((read, i) => {
            const vector = read(doc);
            if (vector) pair.set(i, vector);
            return vector;
          });
        return {
          numbers: perDocument((doc) => (load(doc) ? Math.fround(similarity.score(pair.compare(0, 1), format)) : 0)),
        };
      };
    },
  };
}

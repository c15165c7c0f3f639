import assert from 'node:assert/strict';
import fc from 'fast-check';
import { VectorSpace } from '../../src/base/simd/vector-space.ts';

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const PLAIN = {
  dot,
  cosine: (a, b) => dot(a, b) / (Math.sqrt(dot(a, a) * dot(b, b)) || 1),
  euclidean: (a, b) => -a.reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0),
};
const triples = fc.integer({ min: 1, max: 70 }).chain((length) => {
  const vector = fc.array(fc.integer({ min: -128, max: 127 }), { minLength: length, maxLength: length });
  return fc.tuple(vector, vector, vector);
});

describe('VectorSpace', () => {
  for (const [metric, plain] of Object.entries(PLAIN)) {
    it(`measures ${metric} as a plain loop does`, () => {
      const property = fc.property(triples, fc.constantFrom(Int8Array, Float32Array), (vectors, Elements) => {
        const space = new VectorSpace(
          { dimension: vectors[0].length, elementBytes: Elements.BYTES_PER_ELEMENT, metric },
          3,
        );
        vectors.forEach((vector, i) => space.set(i, Elements.from(vector)));
        space.list.set([2, 1]);
        space.compareList(0, 2);
        for (const other of [1, 2]) {
          assert.ok(Math.abs(space.compare(0, other) - plain(vectors[0], vectors[other])) < 1e-9);
          assert.equal(space.results[2 - other], space.compare(0, other));
        }
      });
      fc.assert(property, { seed: 3, numRuns: 60 });
    });
  }
});

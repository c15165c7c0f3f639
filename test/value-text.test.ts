import assert from 'node:assert/strict';
import fc from 'fast-check';
import { formatDate, formatDouble, formatFloat } from '../src/base/value-text.ts';

describe('values as text', () => {
  it('prints numbers as Java does', () => {
    assert.deepEqual([1, 0.001, 1e7, 1.5e-4, -0].map(formatDouble), ['1.0', '0.001', '1.0E7', '1.5E-4', '-0.0']);
    assert.deepEqual([19.99, 0.1 + 0.2, 16777217].map(formatFloat), ['19.99', '0.3', '1.6777216E7']);
  });

  it('prints every float so that it reads back the same', () => {
    const readsBack = (value) => Object.is(Math.fround(Number(formatFloat(value))), value);
    fc.assert(fc.property(fc.float(), readsBack), { seed: 1, numRuns: 2000 });
  });

  it('prints milliseconds only when there are some', () => {
    assert.equal(formatDate(new Date(0)), '1970-01-01T00:00:00Z');
    assert.equal(formatDate(new Date(120)), '1970-01-01T00:00:00.120Z');
  });
});

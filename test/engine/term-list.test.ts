import assert from 'node:assert/strict';
import fc from 'fast-check';
import { TermList } from '../../src/index/term-list.ts';

describe('a term list', () => {
  it('sorts as UTF-8 bytes do', () => {
    const term = fc.string({ unit: fc.constantFrom('\0', 'a', 'b', 'é', '\uffff', '𝒳', '😀'), maxLength: 9 });
    const sortsRight = (prefix, endings) => {
      const terms = endings.map((ending) => prefix + ending);
      const list = new TermList();
      const sorted = list.sort(Int32Array.from(terms, (one) => list.add(`(${one})`, 1, one.length + 1)));
      assert.deepEqual(
        Array.from(sorted, (number) => terms[number]),
        terms.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))),
      );
    };
    fc.assert(fc.property(term, fc.uniqueArray(term, { maxLength: 200, size: 'max' }), sortsRight), { seed: 1 });
  });
});

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { evaluateByLanguage } from '../../src/stories/evaluation.ts';
import { heaviest, overlap, sparse, sum } from '../../src/stories/sparse.ts';
import { trainSvm } from '../../src/stories/training/svm.ts';

const close = (a, b, within = 1e-5) => assert.ok(Math.abs(a - b) < within, `${a} is not ${b}`);
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1 });

describe('story arithmetic', () => {
  it('adds, compares and prunes sparse vectors as dense ones', () => {
    const dense = fc.array(fc.nat(4), { minLength: 20, maxLength: 20 });
    const toSparse = (values) =>
      sparse(Int32Array.from(values.flatMap((x, i) => (x ? [i] : []))), Float32Array.from(values.filter(Boolean)));
    check(dense, dense, fc.integer({ min: 1, max: 20 }), (a, b, limit) => {
      assert.deepEqual(sum(toSparse(a), toSparse(b)), toSparse(a.map((x, i) => x + b[i])));
      const product = a.reduce((total, x, i) => total + x * b[i], 0);
      close(overlap(toSparse(a), toSparse(b)).cosine, product && product / Math.hypot(...a) / Math.hypot(...b));
      assert.deepEqual([...heaviest(toSparse(a), limit).weights].sort(), a.filter(Boolean).sort().slice(-limit));
    });
  });

  it('scores as a count of all pairs does', () => {
    const item = fc.record({ found: fc.nat(2), gold: fc.constantFrom('a', 'b'), lang: fc.constantFrom('en', 'fr') });
    check(fc.array(item, { minLength: 1 }), (items) => {
      const share = (some) => (some.length ? some.filter(([a, b]) => a.gold === b.gold).length / some.length : 1);
      const together = (a) => items.filter((b) => a.found === b.found).map((b) => [a, b]);
      const { all, acrossLanguages } = evaluateByLanguage(items);
      close(all.pairwise.precision, share(items.flatMap(together).filter(([a, b]) => a !== b)));
      close(acrossLanguages.pairwise.precision, share(items.flatMap(together).filter(([a, b]) => a.lang !== b.lang)));
      close(all.bCubed.precision, items.reduce((total, a) => total + share(together(a)), 0) / items.length);
      const swapped = items.map(({ found, gold, lang }) => ({ found: gold, gold: String(found), lang }));
      close(all.bCubed.recall, evaluateByLanguage(swapped).all.bCubed.precision);
    });
  });

  it('trains an SVM to where the gradient of its loss vanishes', () => {
    const row = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 3, maxLength: 3 });
    check(fc.array(row), (rows) => {
      const w = trainSvm(
        rows.map((values) => Float64Array.from(values)),
        1,
        new Float64Array(3),
      );
      const slack = (x) => Math.max(0, 1 - x[0] * w[0] - x[1] * w[1] - x[2] * w[2]);
      w.forEach((weight, i) =>
        close(
          weight,
          rows.reduce((total, x) => total + 2 * slack(x) * x[i], 0),
          0.02,
        ),
      );
    });
  });
});

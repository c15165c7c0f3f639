import assert from 'node:assert/strict';
import { seededRandom } from '../../src/base/random.ts';
import { TokenLog } from '../../src/index/token-log.ts';

describe('a token log', () => {
  // The largest is sorted in several passes.
  for (const [hasPositions, docCount] of [
    [true, 40],
    [false, 40],
    [true, 5000],
  ]) {
    it(`inverts ${docCount} documents ${hasPositions ? 'with' : 'without'} positions as plain lists do`, () => {
      const random = seededRandom(docCount);
      const log = new TokenLog(hasPositions);
      const expected = Array.from({ length: 300 }, () => ({ docs: [], frequencies: [], positions: [] }));
      for (let doc = 0; doc < docCount; doc++) {
        log.startDocument(2 * doc);
        for (let left = Math.floor(random() * 1000), position = 0; left > 0; left--) {
          const term = Math.floor(expected.length ** random());
          const step = random() < 0.8 ? 1 : Math.floor(random() * 4);
          log.add(term, hasPositions ? position : step + 1);
          const { docs, frequencies, positions } = expected[term];
          if (docs.at(-1) !== 2 * doc) frequencies[docs.push(2 * doc) - 1] = 0;
          frequencies[docs.length - 1] += hasPositions ? 1 : step + 1;
          if (hasPositions) positions.push(position);
          position += step;
        }
      }
      const counts = new Int32Array(expected.length);
      const terms = log.count(counts).sort((a, b) => b - a);
      log.invert(terms, counts, (term, { docs, frequencies, positions, count, positionsStart }) => {
        const wanted = expected[term];
        assert.deepEqual(docs.slice(0, count), Int32Array.from(wanted.docs));
        assert.deepEqual(frequencies.slice(0, count), Int32Array.from(wanted.frequencies));
        assert.deepEqual(
          positions.slice(positionsStart, positionsStart + wanted.positions.length),
          Int32Array.from(wanted.positions),
        );
        wanted.docs = [];
      });
      assert.ok(expected.every(({ docs }) => docs.length === 0));
      assert.ok(counts.every((count) => count === 0));
    });
  }
});

import assert from 'node:assert/strict';
import { seededRandom } from '../../src/base/random.ts';
import { chooseMerge } from '../../src/index/merge-policy.ts';

const MOST_DOCS = 2 ** 20;
const MOST_BYTES = 2 ** 31;

const segment = (maxDoc, bytes) => ({ info: { maxDoc, bytes }, deletedCount: 0 });
const total = (segments, figure) => segments.reduce((sum, { info }) => sum + info[figure], 0);

/** Flushes segments of about one size. Merges end late and in any order, as in a busy server. */
function load({ docsPerFlush, bytesPerDoc, flushes }) {
  const random = seededRandom(docsPerFlush);
  const segments = [];
  const running = [];
  const merged = [];
  const startMerges = () => {
    for (let run; (run = chooseMerge(segments, (one) => running.flat().includes(one)));) running.push(run);
  };
  const endMerge = () => {
    const [run] = running.splice(Math.floor(random() * running.length), 1);
    merged.push(segment(total(run, 'maxDoc'), total(run, 'bytes')));
    assert.deepEqual(segments.splice(segments.indexOf(run[0]), run.length, merged.at(-1)), run);
    startMerges();
  };
  for (let flush = 0; flush < flushes; flush++) {
    const docs = Math.ceil(docsPerFlush * (0.5 + random()));
    segments.push(segment(docs, docs * bytesPerDoc));
    startMerges();
    while (running.length > 0 && random() < 0.3) endMerge();
  }
  while (running.length > 0) endMerge();
  return { segments, merged };
}

describe('the merge policy', () => {
  for (const shape of [
    { docsPerFlush: 3000, bytesPerDoc: 200, flushes: 3000 },
    { docsPerFlush: 30_000, bytesPerDoc: 500, flushes: 500 },
    { docsPerFlush: 250_000, bytesPerDoc: 100, flushes: 100 },
    { docsPerFlush: 1000, bytesPerDoc: 40_000, flushes: 500 },
  ]) {
    it(`keeps merges bounded and segments few for flushes of ${shape.docsPerFlush} documents`, () => {
      const { segments, merged } = load(shape);
      assert.ok(merged.every(({ info }) => info.maxDoc <= MOST_DOCS && info.bytes <= MOST_BYTES));
      const fewest = Math.max(total(segments, 'maxDoc') / MOST_DOCS, total(segments, 'bytes') / MOST_BYTES);
      assert.ok(segments.length <= 2 * fewest + 30, `${segments.length} segments where ${fewest} would do`);
      assert.ok(total(merged, 'maxDoc') <= 3 * total(segments, 'maxDoc'), 'Documents were rewritten too often.');
    });
  }
});

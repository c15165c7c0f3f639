import assert from 'node:assert/strict';
import fc from 'fast-check';
import { OrdinalRanges } from '../../src/components/facets/ordinal-ranges.ts';
import { partition, tallyOf, where } from '../../src/components/facets/tally.ts';
import { topPlaces } from '../../src/components/facets/top-places.ts';
import { percentilesOf } from '../../src/components/stats/percentiles.ts';
import { accumulate, Column } from '../../src/index/column.ts';
import { Deadline } from '../../src/search/deadline.ts';

const RUNS = { seed: 7, numRuns: 200 };
const ORDINALS = 12;

function columnOf(values: number[][], size: number) {
  const dictionary = { size, numbers: new Float64Array(0), key: Number, ceiling: Number };
  if (values.every((own) => own.length < 2))
    return new Column(
      dictionary,
      Int32Array.from(values, (own) => own[0] ?? -1),
    );
  const starts = accumulate(Int32Array.from([0, ...values.map((own) => own.length)]));
  return new Column(dictionary, Int32Array.from(values.flatMap((own) => own.toSorted((a, b) => a - b))), starts);
}

// A small dictionary takes the paths for many documents, and a large one those for few.
const samples = fc
  .record({
    most: fc.constantFrom(1, 2, 6),
    size: fc.constantFrom(ORDINALS, 5000),
    share: fc.integer({ min: 1, max: 10 }),
  })
  .chain(({ most, size, share }) =>
    fc
      .array(fc.tuple(fc.array(fc.nat(ORDINALS - 1), { maxLength: most }), fc.nat(9)), { maxLength: 40 })
      .map((rows) => {
        const values = rows.map(([own]) => own);
        const docs = rows.flatMap(([, lot], doc) => (lot < share ? [doc] : []));
        return { values, docs, column: columnOf(values, size) };
      }),
  );

describe('counting', () => {
  it('tallies and partitions documents as testing each one does', () => {
    fc.assert(
      fc.property(samples, ({ values, docs, column }) => {
        const having = (ordinal: number) => docs.filter((doc) => values[doc].includes(ordinal));
        const tally = tallyOf(column, Int32Array.from(docs));
        assert.deepEqual(new Set(tally.ordinals), new Set(docs.flatMap((doc) => values[doc])));
        assert.deepEqual(
          [...tally.counts],
          Array.from(tally.ordinals, (ordinal) => having(ordinal).length),
        );
        const even = where(tally, (ordinal) => ordinal % 2 === 0);
        assert.deepEqual(
          partition(column, Int32Array.from(docs), even).map((part) => [...part]),
          Array.from(even.ordinals, having),
        );
      }),
      RUNS,
    );
  });

  it('counts and splits overlapping and empty ranges as testing each document does', () => {
    fc.assert(
      fc.property(
        samples,
        fc.array(fc.tuple(fc.nat(ORDINALS), fc.nat(ORDINALS))),
        ({ values, docs, column }, ranges) => {
          const expected = ranges.map(([from, to]) =>
            docs.filter((doc) => values[doc].some((own) => own >= from && own < to)),
          );
          const set = new OrdinalRanges(column, ranges, Deadline.NONE);
          assert.deepEqual(
            set.split(Int32Array.from(docs)).map((part) => [...part]),
            expected,
          );
          assert.deepEqual(
            set.counts(Int32Array.from(docs)),
            expected.map((part) => part.length),
          );
        },
      ),
      RUNS,
    );
  });

  it('selects the top as a full sort does', () => {
    const rank = fc.constantFrom(-Infinity, -1, 0, 0.5, 3, Infinity);
    fc.assert(
      fc.property(
        fc.array(rank, { maxLength: 40, size: 'max' }),
        fc.boolean(),
        fc.nat(45),
        (ranks, isDescending, wanted) => {
          const ties = Int32Array.from(ranks, (_, place) => (place * 17) % 41);
          const sorted = [...ranks.keys()].sort(
            (a, b) => (ranks[a] - ranks[b]) * (isDescending ? -1 : 1) || ties[a] - ties[b],
          );
          assert.deepEqual(
            [...topPlaces(Float64Array.from(ranks), isDescending, ties, wanted)],
            sorted.slice(0, wanted),
          );
        },
      ),
      RUNS,
    );
  });

  it('gives exact ends and percentiles within a few ranks, at any size', () => {
    for (const size of [1, 3, 500, 5003, 20_011]) {
      const shuffled = Float64Array.from({ length: size }, (_, i) => (i * 7919) % size);
      const [lowest, median, high, highest] = percentilesOf(shuffled, [0, 50, 99, 100]);
      assert.deepEqual([lowest, highest], [0, size - 1]);
      assert.ok(Math.abs(median - size * 0.5) <= 1 + size * 0.02, `median ${median} of ${size}`);
      assert.ok(Math.abs(high - size * 0.99) <= 1 + size * 0.002, `99th ${high} of ${size}`);
    }
  });
});

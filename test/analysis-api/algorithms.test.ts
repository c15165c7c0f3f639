import assert from 'node:assert/strict';
import fc from 'fast-check';
import { cut } from '../../src/analysis-api/stages/weights.ts';
import { seededRandom } from '../../src/base/random.ts';
import { VectorIndex } from '../../src/mining/embeddings/vector-index.ts';
import { dotProduct, packVectors } from '../../src/mining/embeddings/vectors.ts';
import { frequentPhrases } from '../../src/mining/features/frequent-phrases.ts';
import { Lexicon } from '../../src/mining/features/lexicon.ts';
import { buildRows } from '../../src/mining/features/rows.ts';
import { findStopLabels } from '../../src/mining/features/stop-labels.ts';
import { collidingPairs } from '../../src/mining/fingerprints.ts';
import { findExemplars } from '../../src/mining/graphs/affinity-propagation.ts';
import { findCommunities } from '../../src/mining/graphs/communities.ts';
import { nearestPoints } from '../../src/mining/graphs/nearest-points.ts';
import { undirected } from '../../src/mining/graphs/similarity-graph.ts';
import { languageNamed } from '../../src/mining/languages.ts';
import { range } from '../../src/mining/sorted-sets.ts';
import { normalize } from '../../src/mining/term-vectors.ts';

const RUNS = { seed: 1, numRuns: 100 };

describe('the algorithms behind analyses', () => {
  const OPTIONS = {
    maxPhraseDfRatio: 1,
    maxPhraseTermCount: 3,
    maxPhrases: 0,
    maxTermLength: 99,
    minPhraseDf: 2,
    minTermDf: 2,
    skipSubphrases: false,
  };
  function phrasesOf(texts, options = {}) {
    const lexicon = new Lexicon(languageNamed('English'));
    const rows = buildRows(texts.length, (row, words) => lexicon.read(texts[row], words));
    return frequentPhrases(rows, lexicon, { ...OPTIONS, ...options })
      .map(({ label }) => label)
      .sort();
  }

  it('finds the phrases that counting every run of words finds', () => {
    const text = fc.array(fc.constantFrom('keel', 'mast', 'hull', 'the'), { maxLength: 10 });
    const runsOf = (words) =>
      new Set(
        [1, 2, 3].flatMap((length) => words.slice(length - 1).map((_, at) => words.slice(at, at + length).join(' '))),
      );
    const property = fc.property(fc.array(text, { maxLength: 6 }), (texts) => {
      const runs = texts.flatMap((words) => [...runsOf(words)]).filter((run) => !run.includes('the'));
      const expected = new Set(runs.filter((run, at) => runs.indexOf(run) < at));
      assert.deepEqual(phrasesOf(texts.map((words) => words.join(' '))), [...expected].sort());
    });
    fc.assert(property, RUNS);
  });

  it('skips parts of phrases, and joins spellings', () => {
    assert.deepEqual(phrasesOf(['keel mast hull', 'keel mast hull'], { skipSubphrases: true }), [
      'hull',
      'keel',
      'keel mast hull',
      'mast',
    ]);
    assert.deepEqual(phrasesOf(['sail boat', 'sail boats', 'sail-boat', 'sailboat', 'sailboats']), [
      'boat',
      'sail',
      'sail boat',
    ]);
  });

  it('takes a label for a stop label when all categories have it alike', () => {
    const documents = buildRows(600, (row, labels) =>
      [Math.floor(row / 30), ...(row % 3 === 0 ? [20] : [])].forEach((label) => labels.push(label)),
    );
    const options = {
      maxLabelsPerPartitionQuery: 99,
      maxPartitionQueries: 99,
      minStopLabelCoverage: 0.7,
      partitionQueryMaxRelativeDf: 0.15,
      partitionQueryMinRelativeDf: 0,
    };
    assert.deepEqual(findStopLabels(documents, 21, { categories: [], slicing: documents }, options), [20]);
  });

  it('finds through a saved graph the vectors that a scan finds', () => {
    const random = seededRandom(1);
    const list = Array.from({ length: 2500 }, () => Float32Array.from({ length: 6 }, () => random() - 0.5));
    list.forEach(normalize);
    const vectors = packVectors(6, [undefined, ...list]);
    const index = new VectorIndex(vectors, new VectorIndex(vectors).link(24));
    for (const target of list.slice(0, 20)) {
      const closeness = list.map((vector) => dotProduct(vector, target));
      const expected = [...list.keys()]
        .filter((i) => i % 2 === 1)
        .sort((a, b) => closeness[b] - closeness[a])
        .slice(0, 5);
      assert.deepEqual(
        index.nearest(target, 5, (i) => i % 2 === 0).map(({ node }) => node - 1),
        expected,
      );
    }
  });

  it('pairs the hashes that differ in few bits', () => {
    const hash = fc.array(fc.nat(31), { maxLength: 3 }).map((bits) => bits.reduce((sum, bit) => sum ^ (1 << bit), 0));
    const property = fc.property(fc.array(hash), fc.nat(5), (hashes, most) => {
      const distance = (a, b) => ((a ^ b) >>> 0).toString(2).replaceAll('0', '').length;
      const expected = hashes.flatMap((a, i) =>
        hashes.flatMap((b, j) => (i < j && distance(a, b) <= most ? [[i, j]] : [])),
      );
      const found = collidingPairs(
        hashes.map((one) => new Set([one])),
        { maxHashBitsDifferent: most, minHashCollisions: 1, maxHashGroupSize: Infinity },
      );
      assert.deepEqual(found.sort(), expected.sort());
    });
    fc.assert(property, RUNS);
  });

  it('finds the nearest points that measuring every distance finds', () => {
    const point = fc.option(fc.record({ x: fc.nat(9), y: fc.nat(9) }), { nil: undefined });
    const property = fc.property(fc.array(point, { maxLength: 30 }), fc.nat(5), (points, most) => {
      const expected = points.map((own, i) =>
        points
          .flatMap((other, j) =>
            own && other && i !== j ? 1 / (1 + Math.hypot(own.x - other.x, own.y - other.y)) : [],
          )
          .sort((a, b) => b - a)
          .slice(0, most),
      );
      assert.deepEqual(
        nearestPoints(points, most).map((found) => found.map(({ closeness }) => closeness)),
        expected,
      );
    });
    fc.assert(property, RUNS);
  });

  it('finds exemplars that form trees along the edges, and flat ones without softening', () => {
    const edges = fc.array(fc.tuple(fc.nat(11), fc.double({ min: 0.1, max: 1, noNaN: true })), { maxLength: 3 });
    const property = fc.property(
      fc.array(edges, { minLength: 12, maxLength: 12 }),
      fc.constantFrom(0, 0.2, 1),
      (rows, softening) => {
        const graph = undirected(
          rows.map((row) => ({ indices: row.map(([to]) => to), values: row.map(([, value]) => value) })),
        );
        const exemplarOf = findExemplars(graph, {
          inputPreference: -1000,
          softening,
          damping: 0.8,
          maxIterations: 200,
          minSteadyIterations: 30,
        });
        exemplarOf.forEach((exemplar, node) => {
          const root = exemplarOf.reduce((reached) => exemplarOf[reached], node);
          assert.equal(exemplarOf[root], root);
          assert.ok(softening === 0 ? exemplar === root : exemplar === node || graph[node].indices.includes(exemplar));
        });
      },
    );
    fc.assert(property, RUNS);
  });

  it('resolves ties at a limit', () => {
    const lengths = (weights) =>
      ['TRUNCATE', 'EXTEND', 'REDUCE', 'AUTO'].map(
        (ties) =>
          cut(
            weights.map((weight) => ({ weight })),
            2,
            ties,
          ).length,
      );
    assert.deepEqual(lengths([3, 2, 2, 1]), [2, 3, 1, 1]);
    assert.deepEqual(lengths([2, 2, 2, 1]), [2, 3, 0, 3]);
  });
});

describe('communities', () => {
  it('joins the halves of a large one, unless the resolution is high', () => {
    // Two cliques of 30 with two edges between them for each node, beside 60 cliques of 8 with one each to another.
    const clique = (start, size) => range(size).map((node) => start + node);
    const edgesOf = (node) => {
      if (node < 30) return [...clique(0, 30), 30 + node, 30 + ((node + 1) % 30)];
      if (node < 60) return clique(30, 30);
      const place = node - 60;
      return [...clique(node - (place % 8), 8), 60 + ((place + 8 * (1 + (place % 8))) % 480)];
    };
    const graph = undirected(
      range(540)
        .map(edgesOf)
        .map((indices) => ({ indices, values: indices.map(() => 1) })),
    );
    const largeOnes = (resolution) => {
      const found = findCommunities(graph, resolution, 0);
      return range(540).filter((node) => found[node] === found[0]);
    };
    assert.deepEqual(largeOnes(1), range(60));
    assert.deepEqual(largeOnes(3), range(30));
  });
});

import assert from 'node:assert/strict';
import { Departure } from '../../src/handlers/stream/departure.ts';
import { runExpression } from '../../src/streaming/run.ts';
import { parseExpression } from '../../src/streaming/syntax.ts';
import { createCore } from '../support/server.ts';
import { exception, stream } from './support.ts';

const [A, B] = ['array(1,4,2,8,5)', 'array(2,3,7,9,11)'];
const NOTES = ['apple pear common', 'apple plum common', 'fig plum common', 'fig date common'];

describe('streams of statistics', () => {
  let core;
  const run = (expr) => stream(core, expr.replaceAll('NOTES', core.name));
  before(async () => {
    core = await createCore(
      {},
      NOTES.map((body_t, id) => ({ id: String(id), body_t })),
    );
  });

  for (const [expr, expected] of [
    ['cumulativeProbability(normalDistribution(0,1),1)', [0.841345]],
    ['probability(normalDistribution(0,1),-3,3)', [0.9973]],
    ['probability(poissonDistribution(3),2)', [4.5 * Math.exp(-3)]],
    ['probability(binomialDistribution(10,0.5),2)', [45 / 1024]],
    ['cumulativeProbability(gammaDistribution(1,2),9)', [1 - Math.exp(-4.5)]],
    [`ttest(${A},${B})`, [0.292057, -1.136433]],
    [`ttest(3,${A})`, [0.460051, 0.816497]],
    [`pairedTtest(${A},${B})`, [0.144704, -1.809068]],
    [`anova(${A},${B})`, [0.288669, 1.29148]],
    [`chiSquareDataSet(${A},${B})`, [2.950699, 0.566109]],
    [`mannWhitney(${A},${B})`, [0.29627, 17.5]],
    [`polyfit(${A},${B},1)`, [3.7, 6.4, 4.6, 10, 7.3]],
    ['polyfit(array(0,1,8,27,64))', [0, 1, 8, 27, 64]],
    [`distance(${A},${B},earthMovers())`, [24]],
    ['cov(matrix(array(1,4),array(2,3)))', [0.5, -0.5, -0.5, 0.5]],
    ['unitize(matrix(array(3,4),array(0,2)))', [0.6, 0.8, 0, 1]],
    ['pairSort(array(2,1),array(5,7))', [1, 2, 7, 5]],
    ['predict(polyfit(array(0,1,8,27,64)),array(5,-2))', [125, -8]],
    ['derivative(polyfit(array(0,1,4,9),2))', [0, 2, 4, 6]],
    ['predict(lerp(array(0,10),array(1,3)),2.5)', [1.5]],
    ['predict(spline(array(1,4,2,8,5,7)),array(1.5,2.25))', [2.501196, 3.226824]],
    ['predict(akima(array(1,4,2,8,5,7)),array(1.5,2.25))', [2.955357, 3.036401]],
    ['integral(spline(array(1,4,2,8,5,7)),0,3)', [10.747608]],
    ['distance(matrix(array(0,3),array(0,4)),manhattan())', [0, 7, 7, 0]],
    ['div(distance(array(1,2),array(3,4),haversineMeters()),1000)', [314.403384]],
    ['knn(matrix(array(9,9),array(0,1),array(3,3)),array(2,2),2)', [3, 3, 0, 1]],
    ['gtestDataSet(array(1,4,2),array(3,3,5))', [1.621776, 0.444463]],
    ['probability(geometricDistribution(0.3),2)', [0.147]],
    ['outliers(normalDistribution(0,1),array(0,3,1),0.01,0.99)', [3, 0.99865]],
    ['getRowLabels(setRowLabels(matrix(array(1),array(2)),array(7,8)))', [7, 8]],
    ['select(tuple(a=1),"a as b",raw(2) as c)', [1, 2]],
    ['cumulativeProbability(triangularDistribution(0,2,10),3)', [0.3875]],
    ['cumulativeProbability(gammaDistribution(100000000,1),99990000)', [0.158655]],
    ['fft(array(1,2,3,4))', [10, -2, -2, -2, 0, 2, 0, -2]],
    ['ifft(fft(array(1,4,2,8,5,7,0,3)))', [1, 4, 2, 8, 5, 7, 0, 3]],
    ['finddelay(array(1,5,1,0,0,0),array(0,0,1,5,1))', [-2]],
    ['predict(loess(array(1,4,2,8,5,7),bandwidth=0.7),1.5)', [3.461655]],
    ['predict(olsRegress(matrix(array(0,0),array(1,0),array(0,1),array(2,2)),array(1,3,4,11)),array(5,5))', [26]],
    ['getCentroids(kmeans(matrix(array(0,0),array(9,9),array(0,1)),2))', [0, 0.5, 9, 9]],
    ['getRowLabels(getCluster(kmeans(setRowLabels(matrix(array(0),array(9),array(1)),array(5,6,7)),2),0))', [5, 7]],
    ['getVertices(convexHull(matrix(array(0,3),array(1,1),array(3,0),array(0,0))))', [0, 0, 3, 0, 0, 3]],
    ['getBaryCenter(convexHull(matrix(array(0,3),array(3,0),array(0,0))))', [1, 1]],
    ['getArea(convexHull(matrix(array(0,3),array(3,0),array(0,0))))', [4.5]],
    ['let(a=list(tuple(id=1,p="60,10")),b=latlonVectors(a,field=p))', [60, 10]],
    ['topFeatures(transpose(setRowLabels(matrix(array(1),array(3),array(0)),array(5,6,7))),3)', [6, 5]],
    ['getRowLabels(corr(setColumnLabels(matrix(array(1,2),array(3,1)),array(5,6))))', [5, 6]],
    ['primes(4,10)', [11, 13, 17, 19]],
  ]) {
    it(expr, async () => {
      const found = Object.values((await run(expr))[0]).flat(2);
      assert.equal(found.length, expected.length);
      for (const [i, x] of expected.entries()) assert.ok(Math.abs(found[i] - x) < 1e-5, `${found}`);
    });
  }

  it('draws random values of a distribution', async () => {
    const draw = async (distribution: string): Promise<number[]> =>
      (await run(`sample(${distribution},2000)`))[0]['return-value'];
    assert.deepEqual([...new Set(await draw('uniformIntegerDistribution(-1,1)'))].sort(), [-1, 0, 1]);
    const near = (await draw('normalDistribution(50,2)')).filter((x) => Math.abs(x - 50) < 2);
    assert.ok(Math.abs(near.length / 2000 - 0.68) < 0.07, `${near.length}`);
  });

  it('bounds the work of long series and high degrees', async () => {
    for (const expr of [
      'sample(poissonDistribution(1000000000),2000)',
      'outliers(binomialDistribution(1000000000,0.5),sequence(10000,0,1),0.1,0.9)',
      'predict(polyfit(sequence(200,0,1),100),sequence(100000,0,1))',
    ]) {
      assert.match(await exception(core, expr), /would take more than/);
    }
  });

  it('refuses points that cannot be clustered or fitted', async () => {
    assert.match(await exception(core, 'kmeans(matrix(array(1),array(pow(10,400))),2)'), /finite numbers/);
    assert.match(await exception(core, 'olsRegress(matrix(array(),array()),array(1,2))'), /one column/);
  });

  it('interpolates only between the points', async () => {
    assert.match(await exception(core, 'predict(lerp(array(1,2)),3)'), /from 0 to 1, not 3/);
    assert.match(await exception(core, 'spline(array(1,1,2),array(1,2,3))'), /rising x/);
  });

  it('refuses impossible distributions', async () => {
    assert.match(await exception(core, 'normalDistribution(0,-1)'), /deviation above 0/);
  });

  it('parses lines, with a header for each file', async () => {
    const lines = 'tuple(file=f,line="a,b"),tuple(file=f,line="1,"),tuple(file=g,line=id),tuple(file=g,line=7)';
    assert.deepEqual(await run(`parseCSV(list(${lines}))`), [{ id: 'f_2', a: '1' }, { id: '7' }]);
  });

  it('finds similar documents and significant terms', async () => {
    assert.deepEqual(await run('knnSearch(NOTES, id=0, qf=body_t, k=1, mintf=1, mindf=1, fl=id)'), [{ id: '1' }]);
    const terms = await run('significantTerms(NOTES, q=body_t:apple, field=body_t, minDocFreq=2, maxDocFreq=0.6)');
    assert.deepEqual(
      terms.map(({ term, foreground, background }) => [term, foreground, background]),
      [
        ['apple', 2, 2],
        ['plum', 1, 2],
      ],
    );
  });

  it('stops a silent expression when its client leaves', async () => {
    const departure = new Departure();
    let read = 0;
    const host = departure.guard({
      async *export() {
        for (; read < 1000; read++) {
          if (read === 10) void body.return();
          yield new Map();
        }
      },
    });
    const body = departure.watch(runExpression(parseExpression('null(export(c, fl=id, sort="id asc"))'), host));
    await assert.rejects(body.next(), /client has left/);
    assert.equal(read, 10);
  });
});

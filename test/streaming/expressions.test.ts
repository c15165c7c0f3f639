import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createCore } from '../support/server.ts';
import { exception, stream } from './support.ts';

const listOf = (rows) =>
  `list(${rows.map((row) => `tuple(${Object.entries(row).map(([name, value]) => `${name}=long(${value})`)})`)})`;

describe('streaming expressions', () => {
  let core;
  const run = (expr) => stream(core, expr);
  const value = async (expr) => (await run(`tuple(v=${expr}, other=x)`))[0].v;
  before(async () => void (core = await createCore()));

  it('reads quotes, comments and nested parentheses', async () => {
    const expr = '# a comment\ntuple(a="x, (y", b=title:(one two), c="say \\"hi\\"",\n d=`q`)';
    assert.deepEqual(await run(expr), [{ a: 'x, (y', b: 'title:(one two)', c: 'say "hi"', d: '"q"' }]);
  });

  it('removes a field that is replaced with null', async () => {
    assert.deepEqual(await run('select(tuple(a=x, b=y), a, b, replace(a, x, withValue=null))'), [{ b: 'y' }]);
  });

  it('refuses a third argument to an operation on two', async () => {
    for (const name of ['div', 'mod', 'pow'])
      assert.match(await exception(core, `${name}(8,2,2)`), /takes 2 arguments/);
  });

  it('joins as nested loops do', () => {
    const keys = fc.array(fc.nat(4), { maxLength: 6 }).map((list) => list.sort());
    return fc.assert(
      fc.asyncProperty(keys, keys, async (leftKeys, rightKeys) => {
        const left = leftKeys.map((a, l) => ({ a, l }));
        const right = rightKeys.map((b, r) => ({ b, r }));
        const pairs = (row) => right.filter(({ b }) => b === row.a).map((other) => ({ ...row, ...other }));
        const outer = left.flatMap((row) => (pairs(row).length > 0 ? pairs(row) : [row]));
        const full = [...outer, ...right.filter(({ b }) => !leftKeys.includes(b))];
        const expected = {
          innerJoin: left.flatMap(pairs),
          hashJoin: left.flatMap(pairs),
          leftOuterJoin: outer,
          outerHashJoin: outer,
          fullOuterJoin: full.sort((x, y) => (x.a ?? x.b) - (y.a ?? y.b)),
          intersect: left.filter(({ a }) => rightKeys.includes(a)),
          complement: left.filter(({ a }) => !rightKeys.includes(a)),
        };
        for (const [name, tuples] of Object.entries(expected)) {
          const second = `${/hash/i.test(name) ? 'hashed=' : ''}sort(${listOf(right)}, by="b asc")`;
          assert.deepEqual(await run(`${name}(sort(${listOf(left)}, by="a asc"), ${second}, on="a=b")`), tuples, name);
        }
      }),
      { seed: 1, numRuns: 15 },
    );
  });

  it('orders and sums up tuples', async () => {
    const rows = listOf([
      { k: 2, n: 5 },
      { k: 1, n: 3 },
      { k: 2, n: 8 },
      { k: 1, n: 4 },
    ]);
    const sorted = `sort(${rows}, by="k asc, n desc")`;
    const column = async (expr) => (await run(expr)).map(({ n }) => n);
    assert.deepEqual(await column(`top(n=3, ${rows}, sort="n desc")`), [8, 5, 4]);
    assert.deepEqual(await column(`unique(${sorted}, over=k)`), [4, 8]);
    assert.deepEqual(await column(`reduce(${sorted}, by=k, group(sort="n asc", n=1))`), [3, 5]);
    assert.deepEqual(await column(`merge(${sorted}, ${sorted}, on="k asc, n desc")`), [4, 4, 3, 3, 8, 8, 5, 5]);
    assert.deepEqual(await column(`select(hashRollup(${rows}, over=k, avg(n)), avg(n) as n)`), [6.5, 3.5]);
    assert.deepEqual(await run(`having(rollup(${sorted}, over=k, sum(n), count(*)), gt(sum(n), 10))`), [
      { k: 2, 'sum(n)': 13, 'count(*)': 2 },
    ]);
  });

  it('selects, replaces and multiplies fields', async () => {
    const selected = 'select(tuple(a=x, list="p,q"), a as b, replace(c, null, withValue=0), split(list, ",") as l)';
    assert.deepEqual(await run(`cartesianProduct(${selected}, l, productSort="l desc")`), [
      { b: 'x', c: 0, l: 'q' },
      { b: 'x', c: 0, l: 'p' },
    ]);
  });

  it('keeps variables', async () => {
    const rows = listOf([{ n: 1 }, { n: 4 }]);
    assert.deepEqual(await run(`let(a=${rows}, b=col(a, n), c=mean(b), echo="b,c")`), [{ b: [1, 4], c: 2.5 }]);
    assert.deepEqual(await run(`let(a=${rows}, get(a))`), [{ n: 1 }, { n: 4 }]);
  });

  it('evaluates', async () => {
    const expected = {
      'add(0.1, 0.2)': 0.3,
      'mult(1.1, 1.1)': 1.21,
      'add(1, null)': null,
      'if(and(lt(1, 2, 3), not(false)), upper("yes"), div(1, 0))': 'YES',
      'concat("a", 1, delim="-")': 'a-1',
      'week("2021-01-03T00:00:00Z")': 53,
      'dayOfQuarter("2024-05-02T10:00:00Z")': 32,
      'movingAvg(sequence(4, 0, 2), 2)': [1, 3, 5],
      'percentile(array(7, 1, 2, 2), 70)': 4.5,
      'rank(array(9, 2, 2))': [3, 1.5, 1.5],
      'predict(regress(array(1, 2, 3), array(3, 5, 7)), 10)': 21,
      'precision(getValue(regress(array(1, 2, 3, 7), array(2, 4, 5, 9)), significance), 5)': 0.00978,
      'col(hist(array(1, 2, 3, 9), 2), N)': [3, 1],
      'matrixMult(matrix(array(1, 2)), transpose(matrix(array(3, 4))))': [[11]],
    };
    for (const [expr, result] of Object.entries(expected)) assert.deepEqual(await value(expr), result, expr);
  });

  it('says what is wrong in its last tuple', async () => {
    const faults = {
      'tuple(a=1': /is not closed/,
      'top(n=1, serch(x), sort="a asc")': /'serch' is unknown. Did you mean "search"/,
      'unique(tuple(a=1), over=a)': /sorted by a/,
      'having(tuple(a=x), gt(a, 1))': /differing types/,
      'sequence(2000000000, 0, 1)': /needs a size/,
      [`${'list('.repeat(200)}${')'.repeat(200)}`]: /nested more than/,
      'search(missing)': /missing/,
      [`search(${core.name}, zkHost="elsewhere")`]: /cannot take zkHost/,
      [`search(${core.name}, qt=/update)`]: /must name a search handler/,
      'jdbc(connection=x)': /is refused/,
    };
    for (const [expr, message] of Object.entries(faults)) assert.match(await exception(core, expr), message);
  });
});

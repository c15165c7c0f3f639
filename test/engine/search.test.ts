import assert from 'node:assert/strict';
import { homeWithCore, startProcess } from '../support/process.ts';
import { createCore } from '../support/server.ts';
import { bm25, editDistance, generator, wordsOf } from './corpus.ts';

describe('searching, against a scan of every document', () => {
  const { below, word, words, document } = generator(1);
  // More than one window in the first segment, and two small segments after it.
  const documents = Array.from({ length: 20_000 }, (_, id) => document(id));
  const score = bm25(documents);
  let core;

  before(async () => {
    core = await createCore();
    for (const [from, to] of [[0, 19_000], [19_000, 19_990], [19_990]]) await core.update(documents.slice(from, to));
  });

  /** A query's text, and a function from a document's index to its score or undefined. */
  function randomQuery(depth) {
    if (depth === 0 || below(4) === 0) {
      const phrase = words(below(4) === 0 ? 2 : 1);
      return { text: `"${phrase.join(' ')}"`, scoreOf: (index) => score(index, phrase) };
    }
    const clauses = Array.from({ length: 2 + below(3) }, (_, i) => ({
      sign: ['', '', '+', '-'][below(i === 0 ? 3 : 4)],
      ...randomQuery(depth - 1),
    }));
    return {
      text: `(${clauses.map(({ sign, text }) => sign + text).join(' ')})`,
      scoreOf(index) {
        const found = clauses.map(({ sign, scoreOf }) => ({ sign, value: scoreOf(index) }));
        if (found.some(({ sign, value }) => (value === undefined ? sign === '+' : sign === '-'))) return undefined;
        const values = found.flatMap(({ value }) => value ?? []);
        return values.length > 0 ? values.reduce((a, b) => a + b) : undefined;
      },
    };
  }

  async function checkRanking(params, scoreOf) {
    const scores = documents.flatMap((_, index) => scoreOf(index) ?? []).sort((a, b) => b - a);
    const { response } = await core.select({ ...params, fl: 'id,score' });
    const label = JSON.stringify(params);
    assert.equal(response.numFound, scores.length, label);
    assert.equal(response.docs.length, Math.min(10, scores.length), label);
    response.docs.forEach((hit, rank) => {
      assert.ok(Math.abs(hit.score - scores[rank]) < 1e-4, label);
      assert.ok(Math.abs(hit.score - scoreOf(Number(hit.id))) < 1e-4, label);
      const previous = response.docs[rank - 1];
      if (previous?.score === hit.score) assert.ok(Number(previous.id) < Number(hit.id), label);
    });
  }

  it('scores boolean queries of terms and phrases', async () => {
    for (let run = 0; run < 40; run++) {
      const { text, scoreOf } = randomQuery(below(3));
      await checkRanking({ q: text }, scoreOf);
    }
  });

  it('counts and ranks unions, with any minimum number of matches', async () => {
    for (let run = 0; run < 40; run++) {
      const terms = [...new Set(words(1 + below(5)))];
      const mm = run % 2 ? 1 : 1 + below(terms.length);
      await checkRanking({ q: terms.join(' '), defType: 'dismax', qf: 'text', mm }, (index) => {
        const values = terms.flatMap((term) => score(index, [term]) ?? []);
        return values.length >= mm ? values.reduce((a, b) => a + b) : undefined;
      });
    }
  });

  it('ranks the same when it skips what cannot reach the top', async () => {
    const extras = [
      {},
      { pf: 'text^2', tie: 0.1 },
      { boost: 'log(sum(n_i,52))' },
      { boost: 'recip(n_i,1,10,60)', pf: 'text' },
      { boost: 'div(1,n_i)' },
      { bf: 'sqrt(sub(50,n_i))', bq: 'kind_s:k1^2' },
      { fq: 'kind_s:k2', tie: 2 },
      { bq: 'n_i:[0 TO 9] w1*' },
    ];
    for (let run = 0; run < 96; run++) {
      const q = `${words(1 + below(5)).join(' ')} ${['', `k${below(7)}`, `-${word()}`][below(3)]}`;
      const mm = 1 + below(3);
      const params = {
        q,
        defType: 'edismax',
        qf: 'text kind_s^0.5',
        mm,
        fl: 'id,score',
        ...extras[run % extras.length],
      };
      const more = run % 3 === 0 ? { group: true, 'group.field': 'n_i' } : {};
      const ties = run % 3 === 1 ? ',n_i asc' : '';
      const answer = async (sort) => {
        const { response, grouped } = await core.select({ ...params, ...more, sort });
        return response ?? grouped;
      };
      // Nothing can be skipped under a sort that does not start with the score.
      const expected = await answer(`exists(id) desc,score desc${ties}`);
      assert.deepEqual(await answer(`score desc${ties}`), expected, JSON.stringify(params));
    }
  });

  it('finds the terms within one or two edits, in any script', async () => {
    const letters = ['a', 'b', 'c', 'é', '中', '\ue000', '😀', '𝒳'];
    const spelling = () => Array.from({ length: 1 + below(6) }, () => letters[below(below(3) ? 3 : 8)]);
    const terms = [...new Set(Array.from({ length: 900 }, () => spelling().join('')))];
    const spellings = await createCore();
    await spellings.update(terms.map((term) => ({ id: term })));
    for (let run = 0; run < 120; run++) {
      const [target, edits] = [spelling(), 1 + below(2)];
      const near = terms.filter((term) => editDistance([...term], target) <= edits);
      const found = await spellings.ids({ q: `id:${target.join('')}~${edits}`, rows: 100 });
      assert.equal(found.length, Math.min(near.length, 50), `${target}~${edits}`);
      assert.ok(found.every((term) => near.includes(term)));
    }
  });

  it('applies filters, cached or not', async () => {
    for (let run = 0; run < 16; run++) {
      const { text, scoreOf } = randomQuery(1);
      const [low, size] = [below(100) - 50, below(20)];
      const fq = [`n_i:{${low} TO *]`, `sizes_is:[* TO ${size}]`].map((one) => `{!cache=${run % 2 === 0}}${one}`);
      const passes = ({ n_i, sizes_is }) => n_i > low && sizes_is?.some((one) => one <= size);
      await checkRanking({ q: text, fq }, (index) => (passes(documents[index]) ? scoreOf(index) : undefined));
    }
  });

  it('expands prefixes and near spellings', async () => {
    const vocabulary = [...new Set(documents.flatMap(wordsOf))];
    const count = (terms) => documents.filter((one) => wordsOf(one).some((term) => terms.has(term))).length;
    const found = async (q) => (await core.select({ q, rows: 0 })).response.numFound;
    for (let run = 0; run < 10; run++) {
      const target = `${word()}${below(5)}${below(5)}`;
      const prefix = target.slice(0, 3);
      assert.equal(await found(`${prefix}*`), count(new Set(vocabulary.filter((term) => term.startsWith(prefix)))));
      assert.equal(
        await found(`${target}~1`),
        count(new Set(vocabulary.filter((term) => editDistance(term, target) <= 1))),
      );
    }
  });

  it('sorts by several fields, and walks that order with a cursor', async () => {
    const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
    const expected = documents
      .filter((one) => wordsOf(one).includes('w100'))
      .sort((a, b) => compare(b.kind_s ?? '', a.kind_s ?? '') || (a.n_i ?? 0) - (b.n_i ?? 0) || compare(a.id, b.id))
      .map(({ id }) => id);
    const params = { q: 'w100', sort: 'kind_s desc, n_i asc, id asc', fl: 'id' };
    assert.deepEqual(await core.ids({ ...params, start: 30, rows: 7 }), expected.slice(30, 37));
    const walked = [];
    for (let cursorMark = '*', previous; cursorMark !== previous;) {
      const page = await core.select({ ...params, rows: 97, cursorMark });
      walked.push(...page.response.docs.map(({ id }) => id));
      [previous, cursorMark] = [cursorMark, page.nextCursorMark];
    }
    assert.deepEqual(walked, expected);
  });

  it('orders and counts any doubles and longs', async () => {
    const magnitude = () => (below(2) ? 1 : -1) * (1 + below(1000)) * 2 ** (below(3) ? below(4) : below(400) - 200);
    const long = () => (BigInt(below(2 ** 32) - 2 ** 31) << BigInt(below(33))) + BigInt(below(3));
    const rows = Array.from({ length: 600 }, (_, id) => ({ id: String(id), x_d: magnitude(), y_l: long() }));
    const numbers = await createCore();
    await numbers.update(rows.map((row) => ({ ...row, y_l: String(row.y_l) })));
    for (const name of ['x_d', 'y_l']) {
      const sorted = rows.toSorted((a, b) => (a[name] < b[name] ? -1 : Number(a[name] > b[name])));
      assert.deepEqual(
        await numbers.ids({ q: '*:*', sort: `${name} asc`, rows: 600 }),
        sorted.map(({ id }) => id),
      );
      const { facets } = await numbers.select({ q: '*:*', 'json.facet': `{n:"unique(${name})"}` });
      assert.equal(facets.n, new Set(rows.map((row) => row[name])).size);
    }
  });

  it('gives the same answers from a cache that holds next to nothing', async () => {
    const small = await startProcess(homeWithCore(), { env: { SUNDOG_CACHE_MB: '0.05' } });
    try {
      await small.core.update(documents);
      for (let run = 0; run < 60; run++) {
        const facets = { facet: true, 'facet.field': ['kind_s', 'sizes_is'], 'facet.mincount': 1 };
        const params = { q: randomQuery(2).text, fq: `n_i:[${below(50) - 50} TO *]`, fl: 'id,text,score', ...facets };
        const [expected, found] = await Promise.all([core.select(params), small.core.select(params)]);
        assert.deepEqual([found.response, found.facet_counts], [expected.response, expected.facet_counts], params.q);
      }
    } finally {
      await small.stop();
    }
  });

  it('gives the same answers when searches come together and go to workers', async () => {
    const queries = Array.from({ length: 24 }, () => ({ q: randomQuery(2).text, rows: 5 }));
    const alone = [];
    for (const params of queries) alone.push(await core.ids(params));
    for (let round = 0; round < 15; round++) {
      assert.deepEqual(await Promise.all(queries.map((params) => core.ids(params))), alone);
    }
  });
});

import assert from 'node:assert/strict';
import { refusal, searchShop } from './shop.ts';

const facets = async (request, params = {}) =>
  (await searchShop({ 'json.facet': JSON.stringify(request), ...params })).facets;
const terms = (field, options = {}) => ({ type: 'terms', field, ...options });
const valuesOf = async (facet, params = {}) => (await facets({ facet }, params)).facet.buckets.map(({ val }) => val);

describe('JSON facets', () => {
  it('includes the upper edge of a range only at the given end', async () => {
    const counts = async (end) => {
      const range = { type: 'range', field: 'price_f', start: 10, end, gap: 10, include: 'lower,edge' };
      return (await facets({ range })).range.buckets.map(({ count }) => count);
    };
    assert.deepEqual(
      [await counts(30), await counts(25)],
      [
        [1, 2],
        [1, 1],
      ],
    );
  });

  it('goes through empty buckets to a facet that leaves their domain', async () => {
    const kinds = terms('kind_s', { limit: 1, domain: { excludeTags: 't' } });
    const found = await facets({ oak: { type: 'query', q: 'maker_s:Oak', facet: { kinds } } }, { fq: '{!tag=t}id:no' });
    assert.deepEqual(found, { count: 0, oak: { count: 0, kinds: { buckets: [{ val: 'bed', count: 1 }] } } });
  });

  it('aggregates fields and functions', async () => {
    const request = {
      sum: 'sum(mul(price_f,2))',
      mean: 'avg(price_f)',
      first: 'min(maker_s)',
      makers: 'unique(maker_s)',
      unpriced: 'missing(price_f)',
      sizes: 'countvals(sizes_is)',
      ends: 'percentile(price_f,0,100)',
    };
    assert.deepEqual(await facets(request), {
      count: 6,
      sum: 220,
      mean: 22,
      first: 'Ash',
      makers: 3,
      unpriced: 1,
      sizes: 6,
      ends: [5, 45],
    });
  });

  it('nests facets in the winning buckets', async () => {
    const facet = { top: 'max(price_f)', tags: terms('tags_ss', { limit: 1 }), dear: { query: 'price_f:[20 TO *]' } };
    assert.deepEqual((await facets({ kinds: terms('kind_s', { limit: 2, numBuckets: true, facet }) })).kinds, {
      numBuckets: 3,
      buckets: [
        { val: 'lamp', count: 3, top: 30, tags: { buckets: [{ val: 'sale', count: 2 }] }, dear: { count: 2 } },
        { val: 'desk', count: 2, top: 45, tags: { buckets: [{ val: 'solid', count: 1 }] }, dear: { count: 1 } },
      ],
    });
  });

  it('has a document in allBuckets once for each value', async () => {
    const { tags } = await facets({
      tags: terms('tags_ss', { limit: 0, allBuckets: true, missing: true, facet: { sum: 'sum(abs(price_f))' } }),
    });
    assert.deepEqual(tags, { allBuckets: { count: 6, sum: 85 }, missing: { count: 2, sum: 35 }, buckets: [] });
  });

  it('sorts by an aggregation, among all values or the preliminary winners', async () => {
    const options = { sort: 'mean desc', limit: 1, facet: { mean: 'avg(price_f)' } };
    assert.deepEqual(await valuesOf(terms('kind_s', options)), ['desk']);
    assert.deepEqual(await valuesOf(terms('kind_s', { ...options, prelim_sort: 'count' })), ['lamp']);
  });

  it('ranks by relatedness to a foreground', async () => {
    const facet = terms('kind_s', { sort: 'r desc', facet: { r: 'relatedness($fore,$back)' } });
    assert.deepEqual(await valuesOf(facet, { fore: 'tags_ss:new', back: '*:*' }), ['bed', 'lamp', 'desk']);
  });

  it('counts even and listed ranges, and says no more of an empty bucket', async () => {
    const { even, listed } = await facets({
      even: {
        type: 'range',
        field: 'sizes_is',
        start: 1,
        end: 7,
        gap: 3,
        other: 'after',
        facet: { sum: 'sum(price_f)' },
      },
      listed: { type: 'range', field: 'price_f', ranges: [{ to: 10 }, { range: '(10,30]' }] },
    });
    assert.deepEqual(even, {
      buckets: [
        { val: 1, count: 2, sum: 30 },
        { val: 4, count: 0 },
      ],
      after: { count: 2, sum: 10 },
    });
    assert.deepEqual(listed.buckets, [
      { val: '[*,10)', count: 1 },
      { val: '(10,30]', count: 2 },
    ]);
  });

  it('keeps to the enclosing bucket when it excludes a filter', async () => {
    const makers = terms('maker_s', { domain: { excludeTags: 'm' } });
    const { kinds } = await facets({ kinds: terms('kind_s', { facet: { makers } }) }, { fq: '{!tag=m}maker_s:Elm' });
    assert.deepEqual(
      kinds.buckets[0].makers.buckets.map(({ val, count }) => `${val} ${count}`),
      ['Ash 1', 'Elm 1', 'Oak 1'],
    );
  });

  it('changes the domain', async () => {
    const ids = (domain, q) => valuesOf(terms('id', { domain }), { q });
    assert.deepEqual(await ids({ query: 'kind_s:lamp', filter: '-maker_s:Elm' }, 'id:none'), ['a', 'f']);
    assert.deepEqual(await ids({ join: { from: 'twin_s', to: 'id' } }, 'id:d'), ['c']);
    assert.deepEqual(await ids({ graph: { from: 'id', to: 'twin_s', returnRoot: false } }, 'id:d'), ['a', 'c']);
    assert.deepEqual(await ids({ blockParent: 'id:(b f)' }, 'id:(a d e)'), ['b', 'f']);
    assert.deepEqual(await ids({ blockChildren: 'id:(b f)' }, 'id:f'), ['c', 'd', 'e']);
  });

  it('says where a request is wrong', async () => {
    const message = (facet) =>
      refusal({ 'json.facet': JSON.stringify({ outer: terms('kind_s', { facet: { inner: facet } }) }) });
    assert.match(await message(terms('id', { limit: '2' })), /outer\/facet\/inner: "limit" must be a whole number/);
    assert.match(await message(terms('id', { sort: 'price desc' })), /cannot sort by "price"/);
    assert.match(await message('median(price_f)'), /not an aggregation/);
    assert.match(await message('sum(kind_s)'), /needs numbers/);
  });
});

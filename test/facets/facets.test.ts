import assert from 'node:assert/strict';
import { refusal, searchShop } from './shop.ts';

const facets = async (params) => (await searchShop({ facet: true, ...params })).facet_counts;
const values = async (field, params = {}) =>
  Object.values((await facets({ 'facet.field': field, ...params })).facet_fields)[0];
const range = (field, start, end, gap) => ({
  'facet.range': field,
  'facet.range.start': start,
  'facet.range.end': end,
  'facet.range.gap': gap,
});

describe('facet.field', () => {
  it('orders by count, then by value, with zeros last', async () => {
    assert.deepEqual(await values('maker_s'), ['Oak', 3, 'Ash', 1, 'Elm', 1]);
    assert.deepEqual(await values('maker_s', { q: 'id:b' }), ['Elm', 1, 'Ash', 0, 'Oak', 0]);
  });

  it('pages, and counts the documents without a value', async () => {
    const params = { 'facet.sort': 'index', 'facet.offset': 1, 'f.tags_ss.facet.limit': 1, 'facet.missing': true };
    assert.deepEqual(await values('tags_ss', params), ['sale', 3, null, 2]);
  });

  it('looks ahead at the start of facet.matches', async () => {
    const matching = (pattern) => values('tags_ss', { 'facet.matches': pattern });
    assert.deepEqual(await matching('^(?!s(a|[)])).*$'), ['new', 2, 'solid', 1]);
    assert.deepEqual(await matching('(?i)(?=S)(?!.*D).*'), ['sale', 3]);
    assert.match(
      await refusal({ facet: true, 'facet.field': 'tags_ss', 'facet.matches': '(?!s).*|sale' }),
      /not valid/,
    );
    const many = { facet: true, 'facet.field': 'tags_ss', 'facet.matches': '(?!x)'.repeat(101) };
    assert.match(await refusal(many), /at most 100 times/);
  });

  it('counts groups at each level of a pivot', async () => {
    const grouped = { group: true, 'group.field': 'kind_s', 'group.facet': true, 'facet.limit': 1 };
    assert.deepEqual((await facets({ ...grouped, 'facet.pivot': 'tags_ss,maker_s' })).facet_pivot['tags_ss,maker_s'], [
      { field: 'tags_ss', value: 'new', count: 2, pivot: [{ field: 'maker_s', value: 'Oak', count: 2 }] },
    ]);
    assert.deepEqual((await facets({ ...grouped, 'facet.pivot': 'kind_s', q: 'kind_s:lamp' })).facet_pivot.kind_s, [
      { field: 'kind_s', value: 'lamp', count: 1 },
    ]);
  });

  it('filters values', async () => {
    assert.deepEqual(await values('{!facet.prefix=s}tags_ss'), ['sale', 3, 'solid', 1]);
    assert.deepEqual(
      await values('tags_ss', { 'facet.contains': 'L', 'facet.contains.ignoreCase': true, 'facet.mincount': 2 }),
      ['sale', 3],
    );
    assert.deepEqual(await values('tags_ss', { 'facet.matches': 's.*', 'facet.excludeTerms': 'sale' }), ['solid', 1]);
    assert.deepEqual(await values('{!terms=solid,none,new}tags_ss'), ['solid', 1, 'none', 0, 'new', 2]);
  });

  it('counts a repeated number once, and keeps 64-bit values apart', async () => {
    assert.deepEqual(await values('sizes_is'), ['7', 2, '1', 1, '2', 1, '3', 1]);
    assert.deepEqual(await values('serial_l'), ['9007199254740992', 1, '9007199254740993', 1]);
  });

  it('leaves out tagged filters', async () => {
    const counts = await facets({
      fq: '{!tag=k}kind_s:bed',
      'facet.field': ['{!ex=k key=all}kind_s', 'kind_s'],
      'facet.limit': 1,
    });
    assert.deepEqual(counts.facet_fields, { all: ['lamp', 3], kind_s: ['bed', 1] });
  });

  it('counts groups with group.facet', async () => {
    assert.deepEqual(await values('tags_ss', { 'group.facet': true, 'group.field': 'kind_s' }), [
      'new',
      2,
      'sale',
      2,
      'solid',
      1,
    ]);
  });
});

describe('query, range and interval facets', () => {
  it('counts queries, negative ones too', async () => {
    const counts = await facets({ 'facet.query': ['price_f:[20 TO *]', '{!key=plain}-tags_ss:*'] });
    assert.deepEqual(counts.facet_queries, { 'price_f:[20 TO *]': 3, plain: 2 });
  });

  it('extends the last range unless the end is hard', async () => {
    const params = { ...range('price_f', 10, 40, 20), 'facet.range.other': 'all' };
    const common = { gap: 20, start: 10, before: 1 };
    assert.deepEqual((await facets(params)).facet_ranges.price_f, {
      ...common,
      counts: ['10.0', 2, '30.0', 2],
      end: 50,
      after: 0,
      between: 4,
    });
    assert.deepEqual((await facets({ ...params, 'facet.range.hardend': true })).facet_ranges.price_f, {
      ...common,
      counts: ['10.0', 2, '30.0', 1],
      end: 40,
      after: 1,
      between: 3,
    });
  });

  it('includes both ends in facet.date, as Solr 4 did', async () => {
    const [start, middle, end] = ['01', '02', '03'].map((month) => `2024-${month}-01T00:00:00Z`);
    const counts = await facets({
      'facet.date': 'sold_dt',
      'facet.date.start': start,
      'facet.date.end': end,
      'facet.date.gap': '+1MONTH',
    });
    assert.deepEqual(counts.facet_dates.sold_dt, { [start]: 2, [middle]: 2, gap: '+1MONTH', start, end });
  });

  it('counts a document once in each interval', async () => {
    const counts = await facets({
      'facet.interval': 'sizes_is',
      'facet.interval.set': ['[1,3]', '{!key=big}(3,*]', '[*,*]'],
    });
    assert.deepEqual(counts.facet_intervals.sizes_is, { '[1,3]': 2, big: 2, '[*,*]': 3 });
  });

  it('refuses ranges that make no sense or have no end', async () => {
    assert.match(await refusal({ facet: true, ...range('price_f', 0, 10, 0) }), /gap, 0, does not lead on/);
    assert.match(await refusal({ facet: true, ...range('serial_l', 0, 1e12, 1) }), /more than 100000 ranges/);
    assert.match(await refusal({ facet: true, ...range('kind_s', 'a', 'b', 1) }), /"kind_s"/);
    assert.match(
      await refusal({ facet: true, 'facet.interval': 'price_f', 'facet.interval.set': '[5,1]' }),
      /start is higher/,
    );
  });
});

describe('facet.pivot', () => {
  it('nests fields, with tagged statistics and queries in each bucket', async () => {
    const counts = await facets({
      'facet.pivot': '{!key=p stats=t query=t}kind_s,maker_s',
      'facet.limit': 1,
      'facet.query': '{!tag=t key=sale}tags_ss:sale',
      stats: true,
      'stats.field': '{!tag=t sum=true}price_f',
    });
    const extras = (sale, sum) => ({ queries: { sale }, stats: { stats_fields: { price_f: { sum } } } });
    assert.deepEqual(counts.facet_pivot.p, [
      {
        field: 'kind_s',
        value: 'lamp',
        count: 3,
        ...extras(2, 60),
        pivot: [{ field: 'maker_s', value: 'Ash', count: 1, ...extras(0, 30) }],
      },
    ]);
  });
});

describe('stats', () => {
  const stats = async (field, params = {}) =>
    Object.values((await searchShop({ stats: true, 'stats.field': field, ...params })).stats.stats_fields)[0];

  it('sums up numbers, strings and dates', async () => {
    assert.deepEqual(await stats('price_f', { q: 'kind_s:(lamp bed)' }), {
      min: 10,
      max: 30,
      count: 3,
      missing: 1,
      sum: 60,
      sumOfSquares: 1400,
      mean: 20,
      stddev: 10,
    });
    assert.deepEqual(await stats('tags_ss'), { min: 'new', max: 'solid', count: 6, missing: 2 });
    assert.deepEqual(await stats('{!mean=true}sold_dt', { q: 'kind_s:lamp' }), { mean: '2024-01-16T12:00:00Z' });
    assert.deepEqual(Object.keys(await stats('sold_dt')).slice(-4), ['sum', 'mean', 'sumOfSquares', 'stddev']);
  });

  it('gives distinct values and percentiles', async () => {
    assert.deepEqual(await stats('{!calcdistinct=true cardinality=true}sizes_is'), {
      distinctValues: [1, 2, 3, 7],
      countDistinct: 4,
      cardinality: 4,
    });
    assert.deepEqual(await stats('{!percentiles=0,50,100}price_f'), {
      percentiles: ['0.0', 5, '50.0', 20, '100.0', 45],
    });
  });

  it('measures functions, by the values of a field', async () => {
    assert.deepEqual(await stats('{!func max=true}mul(price_f,2)', { 'stats.facet': 'kind_s' }), {
      max: 90,
      facets: { kind_s: { bed: { max: null }, desk: { max: 90 }, lamp: { max: 60 } } },
    });
  });

  it('names the field that it cannot measure', async () => {
    assert.match(await refusal({ stats: true, 'stats.field': 'used_b' }), /stats.field=used_b: .*BoolField/);
  });
});

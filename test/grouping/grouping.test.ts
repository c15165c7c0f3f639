import assert from 'node:assert/strict';
import fc from 'fast-check';
import { configXml, createCore } from '../support/server.ts';
import { catalogCore, groupBy, idsOf, PRODUCTS } from './catalog.ts';

const queries = fc.constantFrom('*:*', 'red', 'red blue', 'green AND blue');
const fields = fc.constantFrom('brand_s', 'shelf_i', 'price_f');
const sorts = fc.constantFrom(
  'score desc',
  'price_f asc',
  'brand_s desc, score desc',
  'shelf_i desc, id asc',
  'sum(price_f,shelf_i) desc',
);
const check = (property) => fc.assert(property, { seed: 1, numRuns: 40 });

let core;
const plain = async (params) => (await core.select({ rows: 1000, ...params })).response.docs;
const grouped = (params) => core.select({ q: '*:*', group: true, ...params });

describe('grouping', () => {
  before(async () => void (core = await catalogCore()));

  it('agrees with grouping a plain search by hand', () => {
    const small = fc.nat(3);
    const options = fc.record({ start: small, rows: small, offset: small, limit: small });
    return check(
      fc.asyncProperty(queries, fields, sorts, fc.option(sorts), options, async (q, field, sort, inner, paging) => {
        const { start, rows, offset, limit } = paging;
        const docs = await plain({ q, sort });
        const values = [...groupBy(docs, (doc) => doc[field] ?? null).keys()];
        const members = groupBy(await plain({ q, sort: inner ?? sort }), (doc) => doc[field] ?? null);
        const params = { q, sort, start, rows, 'group.field': field, 'group.offset': offset, 'group.limit': limit };
        const answer = await grouped({ ...params, 'group.ngroups': true, ...(inner && { 'group.sort': inner }) });
        const { matches, ngroups, groups } = answer.grouped[field];
        assert.deepEqual([matches, ngroups], [docs.length, values.length]);
        assert.deepEqual(
          groups.map(({ groupValue, doclist }) => [groupValue, doclist.numFound, idsOf(doclist.docs)]),
          values
            .slice(start, start + rows)
            .map((value) => [
              value,
              members.get(value).length,
              idsOf(members.get(value).slice(offset, offset + limit)),
            ]),
        );
      }),
    );
  });

  it('groups by functions and queries', async () => {
    const answer = await grouped({ 'group.func': 'exists(brand_s)', 'group.query': 'shelf_i:3', 'group.limit': -1 });
    const branded = answer.grouped['exists(brand_s)'].groups.find(({ groupValue }) => groupValue === true);
    assert.deepEqual(idsOf(branded.doclist.docs), idsOf(PRODUCTS.filter(({ brand_s }) => brand_s)));
    assert.deepEqual(
      idsOf(answer.grouped['shelf_i:3'].doclist.docs),
      idsOf(PRODUCTS.filter(({ shelf_i }) => shelf_i === 3)),
    );
  });

  it('pages by documents with group.main', async () => {
    const { response } = await grouped({ 'group.field': 'shelf_i', 'group.main': true, 'group.limit': 2, start: 3 });
    const flat = [...groupBy(PRODUCTS, ({ shelf_i }) => shelf_i).values()].flatMap((docs) => docs.slice(0, 2));
    assert.deepEqual([response.numFound, idsOf(response.docs)], [PRODUCTS.length, idsOf(flat.slice(3, 13))]);
  });

  it('counts only heads in facets with group.truncate, also without an excluded filter', async () => {
    const { facet_counts } = await grouped({
      fq: '{!tag=s}shelf_i:[3 TO 4]',
      'group.field': 'shelf_i',
      'group.truncate': true,
      facet: true,
      'facet.query': ['{!key=kept}*:*', '{!key=all ex=s}*:*'],
    });
    assert.deepEqual(facet_counts.facet_queries, { kept: 2, all: 6 });
  });

  it('says what is wrong with a request', async () => {
    const refusal = (params) => core.error(400, '/select', { q: '*:*', group: true, ...params });
    assert.match(await refusal({}), /needs a group.field/);
    assert.match(await refusal({ 'group.field': 'tags_ss' }), /tags_ss is multi-valued/);
    assert.match(await refusal({ 'group.field': 'id', 'group.offset': -1 }), /group.offset/);
    assert.match(await refusal({ 'group.field': 'id', fq: '{!collapse field=id}' }), /together with group/);
  });
});

describe('collapse and expand', () => {
  before(async () => void (core = await catalogCore()));

  it('agrees with collapsing a plain search by hand', () => {
    const selectors = fc.oneof(
      sorts.map((sort) => [`sort='${sort}'`, sort]),
      fc.constantFrom(['', 'score desc'], ['min=price_f', 'price_f asc'], ['max=mul(cscore(),-1)', 'score asc']),
    );
    const policies = fc.constantFrom('ignore', 'collapse', 'expand');
    return check(
      fc.asyncProperty(queries, fields, selectors, policies, async (q, field, [selector, sort], policy) => {
        const groups = groupBy(await plain({ q, sort }), (doc) => doc[field] ?? (policy === 'expand' ? doc : null));
        if (policy === 'ignore') groups.delete(null);
        const ids = await core.ids({ q, fq: `{!collapse field=${field} nullPolicy=${policy} ${selector}}` });
        assert.deepEqual(ids.sort(), [...groups.values()].map(([head]) => head.id).sort());
      }),
    );
  });

  it('expands the groups of the page to their other members', () =>
    check(
      fc.asyncProperty(queries, sorts, async (q, sort) => {
        const params = { q, fq: '{!collapse field=brand_s}', rows: 4, expand: true, 'expand.sort': sort };
        const { response, expanded } = await core.select(params);
        const members = groupBy(await plain({ q, sort }), ({ brand_s }) => brand_s);
        const expected = response.docs
          .map((head) => [head.brand_s, members.get(head.brand_s).filter(({ id }) => id !== head.id)])
          .filter(([, others]) => others.length > 0)
          .map(([brand, others]) => [brand, others.length, idsOf(others.slice(0, 5))]);
        assert.deepEqual(
          Object.entries(expanded).map(([brand, { numFound, docs }]) => [brand, numFound, idsOf(docs)]),
          expected,
        );
      }),
    ));

  it('collapses only neighbours with hint=block', async () => {
    const runs = await createCore(
      {},
      ['a', 'a', 'b', 'a', 'a'].map((kind_s, i) => ({ id: String(i), kind_s, rank_i: i })),
    );
    assert.deepEqual(await runs.ids({ q: '*:*', fq: '{!collapse field=kind_s hint=block max=rank_i}' }), [
      '1',
      '2',
      '4',
    ]);
  });

  it('keeps elevated documents in place of the heads of their groups', async () => {
    const config = configXml(`<searchComponent name="elevator" class="solr.QueryElevationComponent"/>
      <requestHandler name="/elevate" class="solr.SearchHandler">
        <arr name="last-components"><str>elevator</str></arr>
      </requestHandler>`);
    const documents = ['a', 'a', 'a', 'b', 'b'].map((kind_s, i) => ({ id: String(i), kind_s }));
    const elevating = await createCore({ 'solrconfig.xml': config }, documents);
    const found = async (keepsAll) => {
      const params = { q: '*:*', fq: '{!collapse field=kind_s}', elevateIds: '2,1' };
      const { response } = await elevating.get('/elevate', { ...params, collectElevatedDocsWhenCollapsing: keepsAll });
      return idsOf(response.docs);
    };
    assert.deepEqual(await found(true), ['2', '1', '3']);
    assert.deepEqual(await found(false), ['0', '3']);
  });

  it('applies a costlier function range after collapsing', async () => {
    const found = (cost) =>
      core.ids({
        q: '*:*',
        fq: ['{!collapse field=shelf_i min=price_f}', `{!frange l=30 cache=false cost=${cost}}price_f`],
      });
    assert.deepEqual(await found(200), []);
    assert.notDeepEqual(await found(50), []);
  });

  it('says what is wrong with a request', async () => {
    const refusal = (params) => core.error(400, '/select', { q: '*:*', ...params });
    assert.match(await refusal({ fq: '{!collapse field=tags_ss}' }), /one string, int, float or enum/);
    assert.match(await refusal({ fq: '{!collapse field=id min=shelf_i max=shelf_i}' }), /min and max/);
    assert.match(await refusal({ q: '{!collapse field=id}' }), /only as a whole fq/);
    assert.match(await refusal({ fl: 'cscore()' }), /only in min or max/);
    assert.match(await refusal({ expand: true }), /expand.field/);
  });
});

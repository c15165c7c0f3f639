import assert from 'node:assert/strict';
import { configXml, createCore, schemaXml } from '../support/server.ts';

const FILES = {
  'managed-schema.xml': schemaXml(`
    <field name="vectors" type="text" stored="false" multiValued="true" termVectors="true" termPositions="true" termOffsets="true"/>
    <copyField source="text" dest="vectors"/>`),
  'solrconfig.xml': configXml(`
    <requestHandler name="/mlt" class="solr.MoreLikeThisHandler"/>
    <searchComponent name="tv" class="solr.TermVectorComponent"/>
    <requestHandler name="/tvrh" class="solr.SearchHandler"><arr name="last-components"><str>tv</str></arr></requestHandler>`),
};

let made;
/** Two segments, so that counts have to be merged. */
function soups() {
  return (made ??= createCore(FILES, [
    { id: 'a', text: ['leek soup', 'leek pie'], kind_s: 'warm', size_i: 10 },
    { id: 'b', text: 'leek pie crust', kind_s: 'warm', size_i: 9 },
  ]).then(async (core) => {
    await core.update([
      { id: 'c', text: 'pea soup', kind_s: 'cold', size_i: 10 },
      { id: 'd', text: 'lemon soup', kind_s: 'warm' },
      { id: 'e', text: 'toast', kind_s: 'warm' },
    ]);
    return core;
  }));
}

describe('terms', () => {
  const terms = async (params) =>
    Object.values((await (await soups()).get('/terms', { 'terms.fl': 'text', ...params })).terms)[0];

  for (const [params, expected] of [
    [{ 'terms.limit': 2 }, ['soup', 3, 'leek', 2]],
    [{ 'terms.prefix': 'le', 'terms.ttf': true }, ['leek', { df: 2, ttf: 3 }, 'lemon', { df: 1, ttf: 1 }]],
    [
      { 'terms.lower': 'leek', 'terms.lower.incl': false, 'terms.upper': 'pie', 'terms.sort': 'index' },
      ['lemon', 1, 'pea', 1],
    ],
    [{ 'terms.mincount': 2, 'terms.maxcount': 2 }, ['leek', 2, 'pie', 2]],
    [{ 'terms.regex': 'P..', 'terms.regex.flag': 'case_insensitive' }, ['pie', 2, 'pea', 1]],
    [{ 'terms.regex': '(?!pie)p.*' }, ['pea', 1]],
    [{ 'terms.list': 'soup,none,crust' }, ['crust', 1, 'soup', 3]],
    [{ 'terms.fl': 'size_i', 'terms.sort': 'index' }, ['9', 1, '10', 2]],
  ]) {
    it(`answers ${JSON.stringify(params)}`, async () => assert.deepEqual(await terms(params), expected));
  }

  it('counts each of several numbers once', async () => {
    const core = await createCore({}, [
      { id: 'a', n_is: [1, 2] },
      { id: 'b', n_is: [2] },
    ]);
    const { terms: found } = await core.select({ q: '*:*', terms: true, 'terms.fl': 'n_is' });
    assert.deepEqual(found.n_is, ['2', 2, '1', 1]);
  });

  it('names the flags that it knows', async () => {
    const params = { 'terms.fl': 'text', 'terms.regex': 'a', 'terms.regex.flag': 'loud' };
    assert.match(await (await soups()).error(400, '/terms', params), /"loud".*dotall/);
  });
});

describe('term vectors', () => {
  const vectors = async (params) =>
    (await (await soups()).get('/tvrh', { q: 'id:a', tv: true, 'json.nl': 'map', ...params })).termVectors;

  it('rebuilds them for an unstored copy, with gaps between values', async () => {
    const { a } = await vectors({ 'tv.fl': 'vectors', 'tv.all': true });
    assert.deepEqual(Object.keys(a.vectors), ['leek', 'pie', 'soup']);
    assert.deepEqual(a.vectors.pie, {
      tf: 1,
      positions: { position: 103 },
      offsets: { start: 15, end: 18 },
      df: 2,
      'tf-idf': 0.5,
    });
  });

  it("lists named fields in Solr's order, whatever the request's", async () => {
    const fields = ['title', 'body'].map((name) => `<field name="${name}_tv" type="text" termVectors="true"/>`);
    const core = await createCore({ ...FILES, 'managed-schema.xml': schemaXml(fields.join('')) }, [
      { id: 'a', title_tv: 'x', body_tv: 'y' },
    ]);
    const { termVectors } = await core.get('/tvrh', {
      q: 'id:a',
      tv: true,
      'tv.fl': 'body_tv,title_tv',
      'json.nl': 'map',
    });
    assert.deepEqual(Object.keys(termVectors.a), ['uniqueKey', 'title_tv', 'body_tv']);
  });

  it('shows them in Luke', async () => {
    const schema = schemaXml('<field name="kept" type="text" termVectors="true"/>');
    const core = await createCore({ 'managed-schema.xml': schema }, [{ id: 'a', kept: 'pie leek pie' }]);
    assert.deepEqual((await core.get('/admin/luke', { id: 'a' })).doc.lucene.kept.termVector, { leek: 1, pie: 2 });
  });

  it('warns of what the schema does not keep', async () => {
    const { warnings } = await vectors({ 'tv.fl': 'text,vectors', 'tv.payloads': true });
    assert.deepEqual(warnings, { noTermVectors: ['text'], noPayloads: ['vectors'] });
  });
});

describe('MoreLikeThis', () => {
  const LOOSE = { fl: 'id', 'mlt.fl': 'text', 'mlt.mintf': 1, 'mlt.mindf': 1 };
  const ids = ({ docs }) => docs.map(({ id }) => id);
  let core;
  before(async () => (core = await soups()));

  it('lists similar documents for each result, without the result itself', async () => {
    const { moreLikeThis } = await core.select({ ...LOOSE, q: 'id:(a e)', mlt: true, 'mlt.count': 2 });
    assert.deepEqual([moreLikeThis.a.numFound, ids(moreLikeThis.a), ids(moreLikeThis.e)], [3, ['b', 'c'], []]);
  });

  it('filters and facets the similar documents, not the match', async () => {
    const answer = await core.get('/mlt', {
      ...LOOSE,
      q: 'id:c',
      fq: 'kind_s:warm',
      facet: true,
      'facet.field': 'kind_s',
    });
    assert.deepEqual([ids(answer.match), ids(answer.response)], [['c'], ['d', 'a']]);
    assert.deepEqual(answer.facet_counts.facet_fields.kind_s, ['warm', 2, 'cold', 0]);
  });

  it('shows its queries and their scores in the debug section', async () => {
    const params = { ...LOOSE, q: 'id:d', 'mlt.mindf': 2, debugQuery: true };
    const { rawMLTQuery, realMLTQuery, explain } = (await core.select({ ...params, mlt: true })).debug.moreLikeThis.d;
    assert.deepEqual([rawMLTQuery, realMLTQuery], ['text:soup', '+(text:soup) -id:d']);
    assert.match(explain.c, /weight\(text:soup/);
    const { debug } = await core.get('/mlt', params);
    assert.deepEqual(
      [debug.parsedquery, Object.keys(debug.explain), debug.QParser],
      ['text:soup', ['c', 'a'], undefined],
    );
  });

  it('has no facets without a match', async () => {
    const answer = await core.get('/mlt', { ...LOOSE, q: 'id:none', facet: true, 'facet.field': 'kind_s' });
    assert.deepEqual([answer.response, answer.facet_counts], [null, null]);
  });

  it('keeps the most telling terms of a posted text', async () => {
    const params = { ...LOOSE, 'mlt.maxqt': 2, 'mlt.interestingTerms': 'list' };
    const answer = await core.get('/mlt', params, { body: 'soup, toast and pie', type: 'text/plain' });
    assert.deepEqual(answer.interestingTerms, ['pie', 'toast']);
  });

  it('is a query parser too', async () => {
    assert.deepEqual(await core.ids({ q: '{!mlt qf=vectors mindf=1}a' }), ['b']);
    assert.deepEqual(await core.ids({ q: '{!mlt_content qf=text mintf=1 mindf=1}lemon cake' }), ['d']);
  });

  it('says what is missing', async () => {
    assert.match(await core.error(400, '/mlt', LOOSE), /either a query/);
    assert.match(await core.error(400, '/mlt', { q: 'id:a' }), /mlt\.fl/);
    assert.match(await core.error(400, '/select', { q: '{!mlt}z' }), /no document whose id is "z"/);
  });
});

import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';

describe('parsed queries and explanations', () => {
  let core;
  const debug = async (params) => (await core.select({ debug: 'query', ...params })).debug;
  before(async () => {
    const schema = schemaXml(`<field name="grams" type="grams"/>
      <fieldType name="grams" class="solr.TextField">
        <analyzer><tokenizer name="whitespace"/><filter name="edgeNGram" minGramSize="1" maxGramSize="9"/></analyzer>
      </fieldType>`);
    core = await createCore({ 'managed-schema.xml': schema }, [
      { id: 'a', grams: 'halo up' },
      { id: 'b', grams: 'halo' },
    ]);
  });

  it('prints ranges of points with inclusive ends', async () => {
    const both = (points, values) => `IndexOrDocValuesQuery(indexQuery=${points}, dvQuery=${values})`;
    for (const [q, text] of [
      ['n_i:{1 TO *]', both('n_i:[2 TO 2147483647]', 'n_i:[2 TO 9223372036854775807]')],
      ['x_f:{10 TO *]', both('x_f:[10.000001 TO Infinity]', 'x_f:[1092616193 TO 2139095040]')],
      ['x_d:[-1 TO 0]', both('x_d:[-1.0 TO 0.0]', 'x_d:[-4607182418800017409 TO 0]')],
    ]) {
      const { parsedquery, parsedquery_toString } = await debug({ q });
      assert.deepEqual([parsedquery, parsedquery_toString], [`IndexOrDocValuesQuery(${text})`, text]);
    }
  });

  it('shows rq around the main query', async () => {
    const { parsedquery } = await debug({ q: 'sun', rq: '{!rerank reRankQuery=dog reRankDocs=5}' });
    const settings = 'reRankDocs=5 reRankWeight=2.0 reRankOperator=add';
    assert.equal(parsedquery, `ReRankQuery({!rerank mainQuery='text:sun' reRankQuery='text:dog' ${settings}})`);
  });

  it('shows that edismax has no boost queries', async () => {
    const { boost_queries, parsed_boost_queries } = await debug({ q: 'sun', defType: 'edismax' });
    assert.deepEqual([boost_queries, parsed_boost_queries], [null, []]);
  });

  it('counts a phrase once for each stacked term at its start', async () => {
    assert.match((await debug({ q: 'grams:"halo up"', debug: 'results' })).explain.a, /freq=4\.0/i);
  });

  it('runs a subquery in real-time get', async () => {
    const { doc } = await core.get('/get', { id: 'a', fl: 'other:[subquery]', 'other.q': 'id:b', 'other.fl': 'id' });
    assert.deepEqual(doc.other.docs, [{ id: 'b' }]);
  });

  it('tells the sizes of a join', async () => {
    const { join } = await debug({ q: '*:*', fq: '{!join from=id to=id}grams:u' });
    const { fromSetSize, toSetSize } = join['{!join from=id to=id}grams:u'];
    assert.deepEqual([fromSetSize, toSetSize], [1, 1]);
  });

  it('traces facets of both kinds beside the query', async () => {
    const nested = '{ids:{type:terms,field:id,facet:{up:{query:"grams:u"}}}}';
    const found = await debug({ q: '*:*', facet: true, 'facet.field': '{!key=k}id', 'json.facet': nested });
    const outline = (trace) => [trace.key, trace.domainSize, ...(trace['sub-facet'] ?? []).map(outline)];
    assert.deepEqual(found['facet-debug']['sub-facet'].map(outline), [['k', 2]]);
    assert.deepEqual(found['facet-trace']['sub-facet'].map(outline), [['ids', 2, ['up', 2]]]);
    assert.equal(found.querystring, '*:*');
  });
});

import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';

const SCHEMA = schemaXml(`
  <field name="last" type="int" sortMissingLast="true"/>
  <field name="plain" type="int" docValues="false" uninvertible="true"/>
  <field name="words" type="text" uninvertible="true"/>`);

const DOCUMENTS = [
  { id: 'a', n_i: 4, last: 4, plain: 1, words: 'ant zebra', kind_s: 'x', tag_s: 'red', on_dt: '1970-01-02T00:00:00Z' },
  { id: 'b', n_i: 2, last: -2, plain: 1, words: 'bee cat', kind_s: 'x', tag_s: 'red' },
  { id: 'c', kind_s: 'y' },
];

describe('values that documents lack', () => {
  let core;
  const facets = async (facet) => (await core.select({ q: '*:*', 'json.facet': JSON.stringify(facet) })).facets;
  before(async () => void (core = await createCore({ 'managed-schema.xml': SCHEMA }, DOCUMENTS)));

  it('adds up what a function yields without its operand, but leaves it out of counts and spreads', async () => {
    const names = ['sum', 'avg', 'sumsq', 'min', 'countvals', 'variance'];
    const found = await facets(Object.fromEntries(names.map((name) => [name, `${name}(add(n_i,1))`])));
    assert.deepEqual(found, { count: 3, sum: 9, avg: 3, sumsq: 35, min: 1, countvals: 2, variance: 2 });
    assert.equal((await facets({ mean: 'avg(mul(n_i,2))' })).mean, 6);
  });

  it('gives the extreme of a date function as a number', async () => {
    assert.deepEqual(await facets({ n: 'max(ms(on_dt))', d: 'agg_max(on_dt)' }), {
      count: 3,
      n: 86_400_000,
      d: '1970-01-02T00:00:00Z',
    });
  });

  it('counts points without doc values in JSON facets only', async () => {
    assert.deepEqual((await facets({ a: { type: 'terms', f: 'plain' } })).a.buckets, [{ val: 1, count: 2 }]);
    assert.match(await core.error(400, '/select', { q: '*:*', stats: true, 'stats.field': 'plain' }), /docValues/);
  });

  it('sorts a missing number as 0 when the field is used as a function', async () => {
    assert.deepEqual(await core.ids({ q: '*:*', sort: 'last asc' }), ['b', 'a', 'c']);
    assert.deepEqual(await core.ids({ q: '*:*', sort: 'field(last) asc' }), ['b', 'c', 'a']);
  });

  it('sorts a text by its first word in the alphabet, in both directions', async () => {
    assert.deepEqual(await core.ids({ q: '*:*', sort: 'words desc' }), ['b', 'a', 'c']);
  });

  it('counts no groups as missing behind a prefix', async () => {
    const params = {
      q: '*:*',
      group: true,
      'group.field': 'kind_s',
      'group.facet': true,
      facet: true,
      'facet.field': 'tag_s',
      'facet.missing': true,
    };
    const counts = async (more) => (await core.select({ ...params, ...more })).facet_counts.facet_fields.tag_s;
    assert.deepEqual(await counts({}), ['red', 1, null, 1]);
    assert.deepEqual(await counts({ 'facet.prefix': 'r' }), ['red', 1, null, 0]);
  });

  it('scales only the reranked scores above 0, and then orders the whole page', async () => {
    const rq = '{!rerank reRankQuery=$by reRankScale=0-1 reRankOperator=replace reRankWeight=3}';
    const { response } = await core.select({ q: '*:*', rq, by: '{!func}n_i', fl: 'id,score' });
    assert.deepEqual(
      response.docs.map(({ id, score }) => `${id} ${score}`),
      ['a 3', 'c 1', 'b 0'],
    );
  });

  it('leaves the group of missing values without a name in XML', async () => {
    const fq = '{!collapse field=on_s nullPolicy=collapse}';
    const expanded = await core.send('/select', { q: '*:*', fq, expand: true, 'expand.nullGroup': true, wt: 'xml' });
    assert.match(expanded.text, /<lst name="expanded">\s*<result numFound="2"/);
    const stats = await core.send('/select', {
      q: 'id:c',
      stats: true,
      'stats.field': 'n_i',
      'stats.facet': 'tag_s',
      wt: 'xml',
    });
    assert.match(stats.text, /<lst name="tag_s">\s*<lst>/);
  });

  it('leaves common values out of graphTerms', async () => {
    assert.deepEqual(await core.ids({ q: '{!graphTerms f=kind_s}x,y' }), ['a', 'b', 'c']);
    assert.deepEqual(await core.ids({ q: '{!graphTerms f=kind_s maxDocFreq=1}x,y' }), ['c']);
  });

  it('keeps the sections of an answer when nothing matches', async () => {
    const like = { q: 'id:none', mlt: true, 'mlt.fl': 'words', 'mlt.interestingTerms': 'list' };
    assert.deepEqual((await core.select(like)).interestingTerms, {});
    assert.equal((await core.select({ defType: 'edismax', q: '', debug: 'query' })).debug.altquerystring, null);
  });

  for (const [params, message] of [
    [{ hl: true, 'hl.fl': 'wrods' }, /hl.fl: undefined field wrods/],
    [{ terms: true, 'terms.fl': 'wrods', 'terms.list': 'ant' }, /undefined field wrods/],
    [{ fl: 'query($gone)' }, /no parameter "gone"/],
    [{ fq: 'on_dt:[* TO now]' }, /NOW/],
  ])
    it(`refuses ${JSON.stringify(params)}`, async () => {
      assert.match(await core.error(400, '/select', { q: '*:*', ...params }), message);
    });

  it('finds a text that has no words with *, in a segment of its own too', async () => {
    const texts = await createCore({}, [{ id: 'a', note_t: 'oak' }, { id: 'b', note_t: '' }, { id: 'c' }]);
    await texts.update([{ id: 'd', note_t: '...', other_t: '?' }]);
    for (const command of [{}, { optimize: {} }]) {
      await texts.update(command);
      assert.deepEqual(await texts.ids({ q: 'note_t:*' }), ['a', 'b', 'd']);
      assert.deepEqual(await texts.ids({ q: 'other_t:[* TO *]' }), ['d']);
      assert.deepEqual(await texts.ids({ q: 'note_t:oak other_t:(oak o* oak~1 "an oak" [a TO z])' }), ['a']);
    }
  });

  it('sorts field(f,max) without a value as the lowest text', async () => {
    const schema = schemaXml('<field name="tags" type="string" multiValued="true" sortMissingLast="true"/>');
    const tagged = await createCore({ 'managed-schema.xml': schema }, [{ id: 'a', tags: ['x'] }, { id: 'b' }]);
    assert.deepEqual(await tagged.ids({ q: '*:*', sort: 'tags asc' }), ['a', 'b']);
    assert.deepEqual(await tagged.ids({ q: '*:*', sort: 'field(tags,max) asc' }), ['b', 'a']);
  });
});

import assert from 'node:assert/strict';
import { analysisCore, byQuery, query, use, valuesOf } from '../support/explore.ts';

const SHARED = 'the tide turned early and the whole fleet ran for the harbour before dark';

describe('queries, content and duplicates in analyses', () => {
  let core;
  before(async () => {
    core = await analysisCore([
      {
        id: 'a',
        body_t: 'the quick brown fox jumps over the lazy dog',
        tags_ss: ['red', 'green', 'blue'],
        places_ss: ['Oslo', 'Rome', 'Oslo'],
      },
      { id: 'b', body_t: 'a dog chased the fox', tags_ss: ['green'] },
      { id: 'c', body_t: `${'filler '.repeat(30)}needle ${'filler '.repeat(30)}` },
      { id: 'd', body_t: `${SHARED} on Monday` },
      { id: 'e', body_t: `${SHARED} on Friday` },
    ]);
  });

  const ids = async (one) =>
    (await core.analyze({ found: { type: 'documents:byQuery', query: one }, ids: valuesOf('id') })).ids.values
      .sort()
      .join('');
  const shown = async (documents, field, config, queries = {}) => {
    const fields = { type: 'contentFields:grouped', groups: [{ fields: [field], config }] };
    return (await core.analyze({ content: { type: 'documentContent', documents, fields, queries } })).content
      .documents[0].fields[field];
  };

  const SEARCHES = {
    'fn:ordered(fox dog)': 'a',
    'fn:unordered(fox dog)': 'ab',
    'fn:maxWidth(4 fn:unordered(fox dog))': 'b',
    'fn:maxGaps(1 fn:ordered(quick fox))': 'a',
    'fn:phrase(quick fox)': '',
    'fn:phrase(fn:or(lazy a) dog)': 'ab',
    'fn:atLeast(2 quick chased dog) -lazy': 'b',
    'body_t:fn:before("brown fox" dog)': 'a',
    'fn:within(fox 1 the)': 'b',
    'fn:notWithin(fox 1 the)': 'a',
    'fn:containing(fn:extend(fox 2 0) quick)': 'a',
    'fn:notContainedBy(the fn:ordered(dog fox))': 'ade',
    'fn:wildcard(nee*) OR fn:fuzzyTerm(chasd)': 'bc',
    'fox\u00a0lazy': 'a',
    '(quick chased fox needle)@2': 'ab',
    'body_t:(quick (lazy chased)@2 fn:ordered(dog fox) fox)@2 -lazy': 'b',
    '(fox)@2': '',
    '"(fox)@2" OR body_t=chased': 'b',
    'id>a id<="c"': 'bc',
    '(id>=b) -id<d': 'de',
  };
  for (const [text, expected] of Object.entries(SEARCHES))
    it(`searches for ${text}`, async () => assert.equal(await ids(query(text)), expected));

  it('combines queries', async () => {
    const tags = { type: 'contentFields:simple', fields: { tags_ss: {} } };
    assert.equal(await ids({ type: 'query:complement', query: query('fox') }), 'cde');
    assert.equal(await ids({ type: 'query:composite', queries: [query('lazy'), query('needle')] }), 'ac');
    assert.equal(await ids({ type: 'query:filter', query: query('fox'), filter: query('chased') }), 'b');
    assert.equal(await ids({ type: 'query:forFieldValues', fields: tags, values: ['green', 'pink'] }), 'ab');
    const sample = { type: 'documents:sample', query: { type: 'query:all' }, limit: 2 };
    assert.equal((await ids({ type: 'query:fromDocuments', documents: sample, buildFromDocumentIds: true })).length, 2);
    assert.equal(await ids({ type: 'query:fromDocuments', documents: sample }), 'abcde');
  });

  it('builds queries from values, which stay values', async () => {
    const template = (input) => ({
      type: 'queryBuilder:string',
      query: 'tags_ss:<tags_ss>',
      variables: [{ variable: 'tags_ss', input }],
    });
    assert.equal(
      await ids({ type: 'query:forDocumentFields', documents: byQuery('id:b'), queryBuilder: template() }),
      'ab',
    );
    assert.equal(await ids({ type: 'query:fromQueryBuilder', queryBuilder: template(['red', 'x" OR id:"c']) }), 'a');
    const inOslo = { type: 'labelFilter:acceptLabels', labels: { type: 'labels:direct', labels: [{ label: 'Oslo' }] } };
    const aligned = {
      type: 'queryBuilder:aligned',
      queryBuilder: template(),
      variables: [{ variable: 'tags_ss' }, { variable: 'places_ss', labelFilter: inOslo }],
    };
    assert.equal(
      await ids({ type: 'query:forDocumentFields', documents: byQuery('id:a'), queryBuilder: aligned }),
      'a',
    );
  });

  it('marks the source query, and nests marks that cross', async () => {
    assert.deepEqual((await shown(byQuery('chased'), 'body_t', {})).values, ['a dog ⁌q⁍chased⁌\\q⁍ the fox']);
    const highlighting = { startMarker: '<%s>', endMarker: '</%s>' };
    const { values } = await shown(
      byQuery('id:b'),
      'body_t',
      { highlighting },
      { x: query('"dog chased"'), y: query('fn:ordered(chased fox)') },
    );
    assert.deepEqual(values, ['a <x>dog <y>chased</y></x><y> the fox</y>']);
  });

  it('trims values', async () => {
    assert.deepEqual((await shown(byQuery('needle'), 'body_t', { maxValueLength: 24 })).values, [
      '…filler ⁌q⁍needle⁌\\q⁍ filler…',
    ]);
    const config = { maxValues: 2, maxValueLength: 3, valueCount: true };
    assert.deepEqual(await shown(byQuery('id:a'), 'tags_ss', config), { values: ['red', 'gre…', '…'], valueCount: 3 });
  });

  it('finds near duplicates, and cuts passages, in text without spaces', async () => {
    const text = '潮水提前转向所以整个船队在天黑之前就全部驶回了港口并且没有任何一艘船受到损坏';
    const chinese = await analysisCore(['昨天', '今天'].map((id) => ({ id, body_t: id + text })));
    const fields = { type: 'contentFields:simple', fields: { body_t: { maxValueLength: 5 } } };
    const { pairs, content } = await chinese.analyze({
      pairs: { type: 'documentPairs:duplicates' },
      content: { type: 'documentContent', documents: byQuery('港'), fields },
    });
    assert.equal(pairs.length, 1);
    assert.deepEqual(content.documents[0].fields.body_t.values, ['…回了⁌q⁍港⁌\\q⁍口并…']);
  });

  it('finds near duplicates and what they share', async () => {
    const fields = { type: 'contentFields:simple', fields: { body_t: {} } };
    const {
      pairs,
      overlap,
      ids: found,
    } = await core.analyze({
      pairs: { type: 'documentPairs:duplicates' },
      overlap: {
        type: 'documentOverlap',
        documentPairs: use('documentPairs', 'pairs'),
        alignedFragments: { fields },
        fragmentsInFields: { fields },
      },
      ids: valuesOf('id', { type: 'documents:fromDocumentPairs' }),
    });
    assert.deepEqual([pairs.length, found.values], [1, ['d', 'e']]);
    const [{ stats, alignedFragments, fragmentsInFields }] = overlap;
    assert.equal(stats.a.body_t.overlapLength, `${SHARED} on`.length);
    assert.deepEqual([alignedFragments[0].b.text, fragmentsInFields.b[0].after], [`${SHARED} on`, ' Friday']);
  });
});

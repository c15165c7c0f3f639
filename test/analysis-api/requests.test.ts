import assert from 'node:assert/strict';
import { analysisCore, byQuery, query, textsOf, use, valuesOf } from '../support/explore.ts';

describe('requests of the analysis API', () => {
  let core;
  before(
    async () =>
      (core = await analysisCore([
        { id: 'a', body_t: 'one fox' },
        { id: 'b', body_t: 'two dogs', tags_ss: ['x', 'y'] },
      ])),
  );

  const byId = (...ids) => ({ type: 'documents:byId', documents: ids.map((id) => ({ id })) });
  const loop = { type: 'labelFilter:composite', labelFilters: { inner: use('labelFilter', 'loop') } };
  const without = (dictionary, ...labels) => ({
    type: 'labels:filtered',
    labels: { type: 'labels:direct', labels: labels.map((label) => ({ label })) },
    labelFilter: { type: 'labelFilter:dictionary', exclude: [dictionary] },
  });
  const slow = (durationMs) => ({
    stages: { delay: { type: 'debug:progress', tasks: [{ name: 'Wait', durationMs }] } },
  });
  const start = async (body) => {
    const reply = await core.submit(body, { async: true });
    assert.deepEqual([reply.status, reply.text], [202, '']);
    return reply.headers.get('location').slice(core.api.url.length);
  };

  const FAULTS = [
    ['E001', '{\n  oops }', { line: 2, column: 3, offset: 4 }],
    ['E001', '['.repeat(5000) + ']'.repeat(5000)],
    ['E002', { stages: { a: byQuery('x', { max: 1 }) } }, { pointer: '$.stages.a.max', line: -1 }],
    ['E002', { stages: { a: { type: 'documents:constructor' } } }],
    ['E002', { stages: { a: query('x') } }],
    ['E003', { stages: { a: valuesOf('id', use('documents', 'absent')) } }],
    ['E004', { components: { a: query('x') }, stages: { a: byQuery('x') } }],
    ['E005', { stages: { a: { type: 'documentContent' } } }],
    [
      'E006',
      { stages: { a: byId(0), b: byId(1), c: valuesOf('id') } },
      { matchingStages: ['a', 'b'], matchingComponents: [] },
    ],
    ['E007', { stages: { a: { type: 'documents:reference' } } }],
    ['E008', { output: { stages: ['absent'] } }],
    ['E009', { stages: { a: { type: 'labels:direct' }, b: valuesOf('id', use('documents', 'a')) } }],
    ['E010', { components: { loop } }, { nodeChain: ['$.components.loop', '$.components.loop.labelFilters'] }],
    [
      'E011',
      { stages: { a: { type: 'documents:byQuery', query: null } } },
      { pointer: '$.stages.a.query', constraint: 'NotNull' },
    ],
    ['E012', { stages: { a: byQuery('x', { limit: -1 }) } }, { pointer: '$.stages.a.limit' }],
    ['E014', { stages: { a: { type: 'documents:sample', query: query('x'), samplingRatio: 2 } } }],
    ['E030', []],
    ['E031', { stages: { a: byQuery({ '@var': 'q' }) } }, { variable: 'q', path: '$stages.a.query.query' }],
    ['E032', { variables: { p: { value: 1 } }, stages: { a: byQuery({ '@var': 'q' }) } }],
    ['E034', { variables: { q: { variables: 1 } } }],
    ['E033', { variables: { q: {} } }],
    ['E035', { variables: { q: { value: 1 }, group: { variables: { q: { value: 2 } } } } }],
    [
      'E041',
      {
        stages: {
          a: {
            type: 'documents:byQuery',
            query: { ...query('x'), queryParser: { type: 'queryParser:project', queryParserKey: 'other' } },
          },
        },
      },
    ],
    ['E042', { stages: { a: byQuery('[a TO') } }, { query: '[a TO' }],
    ['E042', { stages: { a: byQuery('fn:maxGaps(fox)') } }],
    ['E042', { stages: { a: byQuery('('.repeat(5000) + 'fox' + ')@1'.repeat(5000)) } }],
    [
      'E043',
      {
        stages: {
          a: {
            type: 'documentPairs:duplicates',
            hashGrouping: {
              features: { type: 'featureSource:words', fields: { type: 'fields:simple', fields: ['n_i'] } },
            },
          },
        },
      },
    ],
    ['E044', { stages: { a: { type: 'labels:fromText', text: 'not learned' } } }],
    ['E060', { stages: { a: { type: 'clusters:cd', matrix: { type: 'matrix:direct', columns: 2 } } } }],
    ['E100', { stages: { a: valuesOf('absent', byId(0)) } }],
    ['E102', { stages: { a: valuesOf('tags_ss', byId(1)) } }],
    ['E111', { stages: { a: byId(1, 1) } }],
    ['E112', { stages: { a: byId(2) } }],
    ['E113', { stages: { a: without({ type: 'dictionary:project', dictionary: 'absent' }) } }],
  ];
  for (const [code, request, details = {}] of FAULTS) {
    it(`reports ${code} for ${JSON.stringify(request).slice(0, 70)}`, async () => {
      const { status, json } = await core.submit(request);
      assert.deepEqual([status, json.status.status, json.log[0].code], [400, 'FAILED', code]);
      for (const [name, value] of Object.entries(details)) assert.deepEqual(json.log[0].details[name], value);
    });
  }

  it('echoes a request with its variables, defaults and references made explicit, which runs alike', async () => {
    const { json } = await core.submit({
      variables: { group: { variables: { words: { value: 'fox' } } } },
      components: { mine: query({ '@var': 'words' }) },
      stages: { found: { type: 'documents:byQuery' }, ids: valuesOf('id') },
      output: { stages: ['ids'], request: true },
    });
    assert.deepEqual(json.result, { ids: { values: ['a'] } });
    assert.deepEqual(json.request.stages.found.query, use('query', 'mine'));
    assert.equal(json.request.stages.found.limit, 10000);
    assert.deepEqual((await core.submit(json.request)).json.result, json.result);
  });

  it("takes Java's POSIX classes in regular expressions", async () => {
    const dictionary = { type: 'dictionary:regex', entries: ['\\p{Upper}+', '[\\p{Digit}.]+\\P{Alpha}'] };
    const { kept } = await core.analyze({ kept: without(dictionary, 'OPEC', 'Opec', '1.5%', '15k') });
    assert.deepEqual(textsOf(kept), ['Opec', '15k']);
  });

  it('reuses a stage until a commit', async () => {
    const isCached = async (rest = {}) => {
      const { json } = await core.submit({ stages: { found: byQuery('cached') }, ...rest });
      return json.status.tasks[0].attributes.some(({ value }) => value === 'cached');
    };
    assert.deepEqual([await isCached(), await isCached(), await isCached({ useCache: false })], [false, true, false]);
    await core.update([{ id: 'c', body_t: 'cached' }]);
    assert.equal((await core.analyze({ found: byQuery('cached') })).found.matches.value, 1);
  });

  it('gives the status of an asynchronous analysis, and then its result', async () => {
    const path = await start(slow(200));
    assert.equal((await core.api.get(`${path}/result`, { timeoutMs: 1 })).status.status, 'PROCESSING');
    const { json, headers } = await core.api.send(`${path}/result`, { download: true });
    assert.deepEqual(json.result, { delay: { completed: true } });
    assert.equal(json.status.tasks[0].tasks[0].status, 'DONE');
    assert.match(headers.get('content-disposition'), /^attachment/);
    assert.deepEqual(Object.keys(await core.api.get(path)), ['status']);
  });

  it('stops deleted analyses, running or queued, so that others get their threads', async () => {
    const paths = [];
    for (let i = 0; i < 5; i++) paths.push(await start(slow(3_600_000)));
    for (const path of paths.reverse())
      assert.equal((await core.api.send(`${path}/`, {}, { method: 'DELETE' })).status, 200);
    const gone = await core.api.send(paths[0]);
    assert.deepEqual([gone.status, gone.text], [404, '']);
    assert.deepEqual(await core.analyze({}), {});
  });

  it('validates without running, and takes only JSON', async () => {
    const validated = await core.api.get('/analysis/validate', { core: core.name }, { body: slow(3_600_000) });
    assert.equal(validated.status.status, 'VALID');
    assert.equal((await core.api.send('/learn', { core: core.name }, { body: '{}', type: 'text/plain' })).status, 415);
  });
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { gzipSync } from 'node:zlib';
import { LIMITS } from '../../src/base/limits.ts';
import { ownServer, sundog } from './support.ts';

const FORM = 'application/x-www-form-urlencoded';
const MB = 2 ** 20;
const flags = (limits) => Object.entries(limits).flatMap((limit) => ['--limit', limit.join('=')]);
const documents = Array.from({ length: 30 }, (_, i) => ({ id: `${i}`, text: 'word', n_i: i }));

describe('limits of size', () => {
  const server = ownServer(() => ({
    args: flags({ bodyBytes: '3MB', formBytes: '1MB', uploadBytes: '12MB', parameters: 50, values: 1000, buckets: 20 }),
    env: { SUNDOG_LIMIT_ROWS: '25', NODE_OPTIONS: '--max-old-space-size=512' },
  }));
  before(() => server.core.update(documents));
  const long = 'x'.repeat(8 * MB);
  const gzipped = {
    body: gzipSync(Buffer.alloc(8 * MB, '\n')),
    type: 'text/csv',
    headers: { 'content-encoding': 'gzip' },
  };

  for (const [what, status, limit, path, options, params] of [
    ['a form', 413, 'formBytes', '/select', { body: `q=${long}`, type: FORM }],
    ['parameters', 400, 'parameters', '/select', { body: 'a&'.repeat(60), type: FORM }],
    ['a JSON request', 413, 'bodyBytes', '/select', { body: { query: long } }],
    ['a JSON document', 413, 'bodyBytes', '/update', { body: [{ id: long }] }],
    ['an XML document', 400, 'bodyBytes', '/update', { body: `<add><doc>${long}`, type: 'text/xml' }],
    ['a CSV row', 400, 'bodyBytes', '/update', { body: `id\n${long}`, type: 'text/csv' }],
    ['an upload', 413, 'uploadBytes', '/update', { body: Buffer.alloc(13 * MB, '\n'), type: 'text/csv' }],
    ['a packed body', 413, 'unpackRatio', '/update', gzipped],
    ['JSON values', 400, 'values', '/update', { body: [{ id: 'a', n_is: Array(2000).fill(1) }] }],
    ['XML elements', 400, 'values', '/update', { body: '<a/>'.repeat(2000).replace('/', ''), type: 'text/xml' }],
    ['CSV values', 400, 'values', '/update', { body: ','.repeat(2000), type: 'text/csv' }],
    ['nesting', 400, 'queryDepth', '/select', {}, { q: `${'('.repeat(200)}a${')'.repeat(200)}` }],
    ['results', 400, 'rows', '/select', {}, { q: '*:*', rows: 26 }],
  ]) {
    it(`refuses too much of ${what}, and names the limit`, async () => {
      assert.match(await server.core.error(status, path, params, options), new RegExp(`limit ${limit}`));
    });
  }

  it('counts what is held at once or returned, not what is asked for', async () => {
    await server.core.update(Array(20).fill(documents).flat());
    assert.equal((await server.core.ids({ q: 'n_i:[1 TO 25]', rows: 2 ** 31 - 1 })).length, 25);
    assert.match(await server.core.error(400, '/select', { q: '*:*', facet: true, 'facet.field': 'id' }), /20 buckets/);
  });

  it('decodes a long form as it does a short one', async () => {
    const body = `q=id:1&echoParams=explicit&pad=a+%C3%a9%2B${'x'.repeat(MB / 2)}`;
    assert.equal(
      (await server.core.get('/select', {}, { body, type: FORM })).responseHeader.params.pad.slice(0, 5),
      'a é+x',
    );
  });

  it('lists every limit in the docs, and knows no others', () => {
    const page = readFileSync(new URL('../../docs/operations.md', import.meta.url), 'utf8');
    assert.deepEqual(
      Object.keys(LIMITS).filter((name) => !page.includes(`| \`${name}\``)),
      [],
    );
    assert.throws(() => sundog('start', '--limit', 'row=1'), /no limit named "row".*rows/);
  });
});

describe('runaway searches', () => {
  // Java's patterns backtrack, so this config's filter needs ages for a run of letters, and checks no deadline meanwhile.
  const files = {
    'managed-schema.xml': `<schema name="s" version="1.7"><uniqueKey>id</uniqueKey>
      <fieldType name="string" class="solr.StrField"/><fieldType name="long" class="solr.LongPointField"/>
      <fieldType name="trap" class="solr.TextField"><analyzer><tokenizer name="keyword"/>
        <filter name="patternReplace" pattern="^(a+)+\\1b$"/></analyzer></fieldType>
      <field name="id" type="string"/><field name="text" type="trap"/><field name="_version_" type="long"/></schema>`,
  };
  const server = ownServer(() => ({ args: flags({ stallMs: 400, searchMs: 1600, queuedSearches: 1 }) }), files);
  const runaway = { q: `{!field f=text}${'a'.repeat(60)}` };

  it('are ended by force, in the main thread and then in a worker, and others go on', async () => {
    await server.core.update([{ id: '1' }]);
    assert.match(await server.core.error(503, '/select', runaway), /limit searchMs=1600/);
    assert.match(server.output(), /held up the main thread/);
    assert.deepEqual(await server.core.ids({ q: 'id:1' }), ['1']);
  });

  it('do not take with them the searches that share their thread', async () => {
    const [, ids] = await Promise.all([server.core.error(503, '/select', runaway), server.core.ids({ q: 'id:1' })]);
    assert.deepEqual(ids, ['1']);
  });

  it('fill only a bounded queue', async () => {
    const options = { body: `q=${runaway.q}&pad=${'x'.repeat(200_000)}`, type: FORM };
    const count = Math.max(availableParallelism(), 2) + 2;
    const replies = await Promise.all(Array.from({ length: count }, () => server.core.send('/select', {}, options)));
    assert.deepEqual(new Set(replies.map(({ status }) => status)), new Set([429, 503]));
    assert.ok(replies.every(({ headers }) => headers.get('retry-after') === '1'));
  });
});

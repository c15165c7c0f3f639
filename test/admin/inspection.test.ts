import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { configXml, createCore, sharedServer } from '../support/server.ts';

describe('admin handlers', () => {
  let server, core;
  before(async () => {
    server = await sharedServer();
    const handlers = `<requestHandler name="/admin/" class="solr.admin.AdminHandlers"/>
      <requestHandler name="/files" class="solr.admin.ShowFileRequestHandler">
        <lst name="invariants"><str name="hidden">private.txt</str></lst>
      </requestHandler>`;
    const files = { 'solrconfig.xml': configXml(handlers), 'private.txt': 'x', 'lang/page.html': '<b>' };
    core = await createCore(files, [
      { id: 'a', text: 'red wool', size_i: 1 },
      { id: 'b', text: 'red silk' },
    ]);
    await core.update([{ id: 'c', text: 'red wool hat' }]);
  });

  it('give the home and the schema in system info', async () => {
    assert.equal((await server.get('/admin/info/system')).solr_home, server.home);
    assert.equal((await core.get('/admin/system')).core.schema, 'test');
  });

  it("serve Solr 4's pages under a core", async () => {
    assert.ok((await core.get('/admin/threads')).system.threadDump.some(({ name }) => name === 'update'));
    assert.deepEqual((await core.get('/admin/properties', { name: 'PATH' }))['system.properties'], { PATH: null });
  });

  it('sum up terms across segments in Luke', async () => {
    const { text } = (await core.get('/admin/luke', { fl: 'text', numTerms: 2 })).fields;
    assert.deepEqual([text.docs, text.distinct, text.topTerms], [3, 4, ['red', 3, 'wool', 2]]);
    assert.deepEqual(text.histogram, ['1', 2, '2', 1, '4', 1]);
    assert.equal((await core.get('/admin/luke')).fields.size_i.dynamicBase, '*_i');
    const { segments } = await core.get('/admin/segments');
    assert.deepEqual(
      Object.values(segments).map(({ size }) => size),
      [2, 1],
    );
  });

  it('show a document and the schema in Luke', async () => {
    assert.deepEqual((await core.get('/admin/luke', { id: 'c' })).doc.solr, { id: 'c', text: ['red wool hat'] });
    assert.match(await core.error(404, '/admin/luke', { id: 'zz' }), /zz/);
    const { fields, types } = (await core.get('/admin/luke', { show: 'schema' })).schema;
    assert.equal(fields.text.flags, 'ITS--M------------');
    assert.deepEqual(Object.keys(types.text.indexAnalyzer.filters), ['LowerCaseFilterFactory']);
  });

  it('show config files, but none that is hidden or outside, and none as a page', async () => {
    assert.deepEqual(Object.keys((await core.get('/files')).files), ['lang', 'managed-schema.xml', 'solrconfig.xml']);
    const page = await core.send('/files', { file: 'lang/page.html', contentType: 'text/html' });
    assert.deepEqual([page.text, page.headers.get('content-type').split(';')[0]], ['<b>', 'text/plain']);
    await core.error(403, '/files', { file: 'lang/../private.txt' });
    await core.error(400, '/files', { file: '../core.properties' });
    writeFileSync(join(server.home, 'outside.txt'), 'x');
    symlinkSync(join(server.home, 'outside.txt'), join(server.home, core.name, 'conf', 'link.txt'));
    await core.error(403, '/files', { file: 'link.txt' });
  });

  it('keep the warnings of the log, and take levels', async () => {
    const since = Date.now() - 1;
    const fail = (async) => server.get('/admin/cores', { action: 'RELOAD', core: 'absent', async });
    await fail('heard');
    await server.get('/admin/info/logging', { set: 'core:ERROR' });
    await fail('unheard');
    const { history } = await server.get('/admin/info/logging', { set: 'core:unset', since });
    assert.deepEqual(
      history.docs.map(({ message }) => message.split(' ')[2]),
      ['heard'],
    );
    assert.match(await server.error(400, '/admin/info/logging', { set: 'core:LOUD' }), /LOUD/);
  });
});

describe('metrics', () => {
  let server, core, registry;
  before(async () => {
    server = await sharedServer();
    core = await createCore({}, [{ id: 'a', text: 'wool' }]);
    registry = `solr.core.${core.name}`;
    for (let i = 0; i < 3; i++) await core.select({ q: '*:*', fq: 'text:wool' });
    await core.error(400, '/select', { q: 'nope:1' });
    await core.update([{ id: 'b' }, { id: 'c' }], {});
  });

  it('count requests, errors, filters and updates', async () => {
    const metrics = (await server.get('/admin/metrics', { registry })).metrics[registry];
    assert.equal(metrics['QUERY./select.requests'], 4);
    assert.equal(metrics['QUERY./select.clientErrors'].count, 1);
    const { min_ms, median_ms, max_ms } = metrics['QUERY./select.requestTimes'];
    assert.ok(0 < min_ms && min_ms <= median_ms && median_ms <= max_ms);
    const { lookups, inserts } = metrics['CACHE.searcher.filterCache'];
    assert.deepEqual([lookups, inserts], [3, 1]);
    assert.equal(metrics['UPDATE.updateHandler.docsPending'], 2);
    assert.equal(metrics['UPDATE.updateHandler.cumulativeAdds'].count, 3);
  });

  it('can be chosen by name, pattern and property', async () => {
    const chosen = async (params) => (await server.get('/admin/metrics', params)).metrics;
    const expected = { [registry]: { 'QUERY./select.errors': { count: 1 } } };
    assert.deepEqual(await chosen({ registry, prefix: 'QUERY./select.e', property: 'count' }), expected);
    assert.deepEqual(await chosen({ expr: `${registry}:.*select.errors:c.*` }), expected);
    const key = `${registry}:QUERY./select.requestTimes:count`;
    assert.deepEqual(await chosen({ key }), { [key]: 4 });
  });

  it('are the same in mbeans and for Prometheus', async () => {
    const beans = (await core.get('/admin/mbeans', { stats: true, cat: 'QUERY', key: '/select' }))['solr-mbeans'];
    assert.equal(beans[1]['/select'].stats['QUERY./select.errors.count'], 1);
    const lines = (await server.send('/admin/metrics', { wt: 'prometheus' })).text.trimEnd().split('\n');
    assert.ok(
      lines.includes(
        `solr_metrics_core_requests_total{category="QUERY",core="${core.name}",handler="/select",type="requests"} 4`,
      ),
    );
    assert.deepEqual(
      lines.filter((line) => !/^(# TYPE \w+ \w+|\w+(\{.+\})? [\d.e+-]+)$/.test(line)),
      [],
    );
    const series = lines.map((line) => line.slice(0, line.lastIndexOf(' ')));
    assert.equal(new Set(series).size, series.length);
  });
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { configXml, schemaXml, sharedServer } from '../support/server.ts';
import { dataConfig, IMPORT_HANDLER, importingCore } from './support.ts';

const FILES = '<dataSource type="FileDataSource" basePath="conf"/>';
const lines = (attributes = '', transformer = 'RegexTransformer') =>
  `<entity name="line" processor="LineEntityProcessor" url="lines.txt" transformer="${transformer}" ${attributes}>
    <field column="rawLine" regex="(\\w+) ?(.+)?" groupNames="id,count_l"/></entity>`;
const idsOf = async (core) => (await core.documents()).map(({ id }) => id);

describe('importing files', () => {
  it('reads the XML files of a folder, with transformers', async () => {
    const config = dataConfig(
      FILES,
      `
      <entity name="f" processor="FileListEntityProcessor" baseDir="conf/in" fileName="\\.xml$" excludes="old" recursive="true" newerThan="'NOW-1DAY'" rootEntity="false">
        <field column="file" name="file_s"/>
        <entity name="x" processor="XPathEntityProcessor" url="\${f.fileAbsolutePath}" forEach="/feed/item"
            transformer="TemplateTransformer,RegexTransformer,DateFormatTransformer,NumberFormatTransformer,HTMLStripTransformer">
          <field column="key" xpath="/feed/item/@key"/><field column="id" template="item-\${x.key}"/>
          <field column="feed_s" xpath="/feed/title" commonField="true"/>
          <field column="name_s" xpath="/feed/item/name[@lang='fr']" flatten="true"/>
          <field column="tags_ss" xpath="//tags" splitBy=",\\s*"/>
          <field column="seen_dt" xpath="/feed/item/date" dateTimeFormat="dd.MM.yyyy hh:mm Z"/>
          <field column="price_d" xpath="/feed/item/price" formatStyle="number" locale="de-DE"/>
          <field column="note_s" xpath="/feed/item/note" stripHTML="true"/>
        </entity>
      </entity>`,
    );
    const core = await importingCore(config, {
      'in/a.xml': `<feed xmlns:dc="urn:dc"><title>Sky</title><item key="1"><name lang="en">No</name><name lang="fr">Arc <i>circumzénithal</i></name>
        <tags>ice, light</tags><dc:date>3.2.2024 14:30 +0100</dc:date><price>1.234,5</price><note><![CDATA[<b>a</b>&amp;b]]></note></item></feed>`,
      'in/deep/b.xml': Buffer.from(
        '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE feed [<!ENTITY end "t&#xe9;">]><feed><title>Mé&end;</title><item key="2"/></feed>',
        'latin1',
      ),
      'in/old.xml': 'not XML',
    });
    await core.run();
    assert.deepEqual(await core.documents(), [
      {
        id: 'item-1',
        file_s: 'a.xml',
        feed_s: 'Sky',
        name_s: 'Arc circumzénithal',
        tags_ss: ['ice', 'light'],
        seen_dt: '2024-02-03T13:30:00Z',
        price_d: 1234.5,
        note_s: 'a&b',
      },
      { id: 'item-2', file_s: 'b.xml', feed_s: 'Mété' },
    ]);
  });

  it('follows the pages of a feed, and extracts the documents that they name', async () => {
    const pages = {
      '/first': '<page><more>true</more><next>/second</next><item><id>a</id></item></page>',
      '/second': '<page><item><id>b</id></item></page>',
      '/a': readFileSync(new URL('../extract/files/report.docx', import.meta.url)),
    };
    const site = createServer(({ url }, reply) => reply.writeHead(pages[url] ? 200 : 404).end(pages[url])).listen(
      0,
      '127.0.0.1',
    );
    await once(site, 'listening');
    const core = await importingCore(
      dataConfig(
        `<dataSource type="URLDataSource" baseUrl="http://127.0.0.1:${site.address().port}"/>`,
        `
      <entity name="x" processor="XPathEntityProcessor" url="/first" forEach="/page/item">
        <field column="$hasMore" xpath="/page/more"/><field column="$nextUrl" xpath="/page/next"/><field column="id" xpath="/page/item/id"/>
        <entity name="t" processor="TikaEntityProcessor" url="/\${x.id}" onError="continue"><field column="title" name="title_s" meta="true"/></entity>
      </entity>`,
      ),
    );
    const messages = await core.run().finally(() => site.close());
    assert.deepEqual(await core.documents(), [{ id: 'a', title_s: 'Halo log' }, { id: 'b' }]);
    assert.deepEqual(await core.ids({ q: 'crystals' }), ['a']);
    assert.match(messages.Warnings, /Entity "t".*\/b answered with status 404/);
  });

  it('makes child documents of XML in a field of a posted body', async () => {
    const sources =
      '<dataSource type="ContentStreamDataSource"/><dataSource name="field" type="FieldReaderDataSource"/>';
    const core = await importingCore(
      dataConfig(
        sources,
        `
      <entity name="p" processor="XPathEntityProcessor" useSolrAddSchema="true">
        <entity name="c" child="true" dataSource="field" dataField="p.parts" processor="XPathEntityProcessor" forEach="/parts/part"><field column="id" xpath="/parts/part"/></entity>
      </entity>`,
      ),
      { 'managed-schema.xml': schemaXml('<field name="_root_" type="string"/>') },
    );
    const body =
      '<add><doc><field name="id">kit</field><field name="parts"><![CDATA[<parts><part>lens</part></parts>]]></field></doc></add>';
    await core.get('/dataimport', { command: 'full-import', wt: 'json' }, { body, type: 'text/xml' });
    assert.deepEqual(await core.ids({ q: '_root_:kit' }), ['lens', 'kit']);
  });

  it('previews without changing the index, and cleans only what preImportDeleteQuery names', async () => {
    const config = dataConfig(FILES, lines('omitLineRegex="^#" preImportDeleteQuery="-kind_s:&quot;by hand&quot;"'));
    const core = await importingCore(config, { 'lines.txt': '# note\r\na 1\r\nb 2' }, [
      { id: 'kept', kind_s: 'by hand' },
      { id: 'stale' },
    ]);
    const { documents } = await core.get('/dataimport', { command: 'full-import', debug: true, start: 1 });
    assert.deepEqual(documents, [{ id: ['b'], count_l: ['2'] }]);
    await core.update({ commit: {} });
    assert.deepEqual(await idsOf(core), ['kept', 'stale']);
    await core.run();
    assert.deepEqual(await idsOf(core), ['a', 'b', 'kept']);
  });

  for (const [kind, schema] of [
    ['with', schemaXml()],
    ['without', schemaXml().replace(/<field name="_version_".*/, '')],
  ]) {
    it(`loses no document to a failure or a rejected row, ${kind} _version_ and under autoCommit`, async () => {
      const commits = '<updateHandler><autoCommit><maxDocs>1</maxDocs></autoCommit></updateHandler>';
      const files = { 'managed-schema.xml': schema, 'solrconfig.xml': configXml(commits + IMPORT_HANDLER) };
      const core = await importingCore(dataConfig(FILES, lines()), files, [{ id: 'a' }, { id: 'stale' }]);
      const importing = (text) => (writeFileSync(join(core.conf, 'lines.txt'), text), core.run());
      const failed = await importing(Buffer.from(`${'new 1\n'.repeat(12_000)}caf\xe9\n`, 'latin1'));
      assert.match(failed.Error, /Entity "line": The text at line 12001 is not valid UTF-8/);
      await core.update({ commit: {} });
      assert.deepEqual(await idsOf(core), ['a', 'stale']);
      const partial = await importing('a many\nb 2');
      assert.deepEqual([partial['Total Documents Failed'], await idsOf(core)], ['1', ['a', 'b', 'stale']]);
      await importing('a 1\nb 2');
      assert.deepEqual(await idsOf(core), ['a', 'b']);
    });
  }

  it('names what is wrong in a command or a config', async () => {
    const core = await importingCore(dataConfig(FILES, lines('', 'com.example.Own')));
    assert.match(await core.error(400, '/dataimport', { command: 'import' }), /Unknown command "import"/);
    assert.match(
      await core.error(400, '/dataimport', { command: 'full-import', entity: 'lines' }),
      /no top-level entity "lines"/,
    );
    assert.match((await core.run()).Error, /Entity "line": The transformer com.example.Own is not supported/);
  });

  it('needs the operator to allow configs in requests, scripts and paths outside the home', async () => {
    const script = `<script>function twice(row) {
      var list = new java.util.ArrayList(); list.add(row.get('id')); list.add('x'); row.put('both_ss', list); return row.get('id') == 'b' ? null : row }</script>`;
    const scripted = dataConfig(FILES + script, lines('', 'RegexTransformer,script:twice'));
    const core = await importingCore(scripted, { 'lines.txt': 'a\nb' });
    assert.match(await core.error(403, '/dataimport', { command: 'full-import' }), /allowImportScripts/);
    assert.match(
      await core.error(403, '/dataimport', { command: 'full-import', dataConfig: scripted }),
      /allowDataConfigParam/,
    );
    const solrXml = join((await sharedServer()).home, 'solr.xml');
    writeFileSync(
      solrXml,
      '<solr><bool name="allowImportScripts">true</bool><bool name="allowDataConfigParam">true</bool></solr>',
    );
    try {
      await core.run();
      assert.deepEqual(await core.documents(), [{ id: 'a', both_ss: ['a', 'x'] }]);
      const outside = dataConfig(
        FILES,
        '<entity name="e" processor="PlainTextEntityProcessor" url="${dih.request.path}"/>',
      );
      assert.match(
        (await core.run('full-import', { dataConfig: outside, path: '../../../absent.txt' })).Error,
        /absent.txt" must lie inside .*allowPaths/,
      );
    } finally {
      rmSync(solrXml);
    }
  });
});

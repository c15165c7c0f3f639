import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { findMariadb, findPostgres } from '../../scripts/databases.js';
import { startMariadb, startPostgres, startSqlite } from './database-servers.ts';
import { dataConfig, importingCore } from './support.ts';

const AWKWARD = "x' OR '1'='1";
const TABLES = `
  CREATE TABLE maker (code VARCHAR(20), name VARCHAR(40));
  CREATE TABLE item (id INT, name VARCHAR(40), maker VARCHAR(20), price DECIMAL(8, 2), serial BIGINT, changed TIMESTAMP NULL);
  CREATE TABLE tag (item INT, tag VARCHAR(20), changed TIMESTAMP NULL);
  CREATE TABLE gone (id INT, changed TIMESTAMP NULL);
  INSERT INTO maker VALUES ('a', 'Alpha'), ('${AWKWARD.replaceAll("'", "''")}', 'Quoted');
  INSERT INTO item VALUES (1, 'Prism гало', 'a', 12.5, 4000000000, '2020-01-02 03:04:05'),
    (2, 'Lens', '${AWKWARD.replaceAll("'", "''")}', NULL, NULL, '2020-01-02 03:04:05'), (3, 'Filter', NULL, 3, 3, '2020-01-02 03:04:05');
  INSERT INTO tag VALUES (1, 'glass', '2020-01-02 03:04:05'), (1, 'optics', '2020-01-02 03:04:05')`;
const SINCE = "changed > '${dataimporter.last_index_time}'";
const LATER = "'2037-01-01 00:00:00'";
const ENTITIES = `
  <entity name="item" pk="id" query="SELECT * FROM item" deltaQuery="SELECT id FROM item WHERE ${SINCE}"
      deltaImportQuery="SELECT * FROM item WHERE id = '\${dih.delta.id}'" deletedPkQuery="SELECT id FROM gone WHERE ${SINCE}">
    <field column="NAME" name="name_s"/><field column="price" name="price_d"/><field column="serial" name="serial_l"/>
    <entity name="tag" query="SELECT tag AS tags_ss FROM tag WHERE item = \${item.ID} ORDER BY tag"
      deltaQuery="SELECT item FROM tag WHERE ${SINCE}" parentDeltaQuery="SELECT id FROM item WHERE id = \${tag.item}"/>
    <entity name="maker" query="SELECT name AS maker_s FROM maker WHERE code = '\${item.maker}'"/>
    <entity name="cached" query="SELECT code, name AS cached_s FROM maker" cacheImpl="SortedMapBackedCache" cacheKey="code" cacheLookup="item.maker"/>
  </entity>`;
const PRISM = {
  id: '1',
  name_s: 'Prism гало',
  price_d: 12.5,
  serial_l: 4e9,
  tags_ss: ['glass', 'optics'],
  maker_s: 'Alpha',
  cached_s: 'Alpha',
};
const LENS = { id: '2', name_s: 'Lens', maker_s: 'Quoted', cached_s: 'Quoted' };
const counting = (last) => `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i &lt; ${last})`;

for (const [product, program, start] of [
  ['PostgreSQL', findPostgres(), startPostgres],
  ['MariaDB', findMariadb(), startMariadb],
  ['SQLite', 'built in', startSqlite],
]) {
  describe(`importing from ${product}`, () => {
    let database;
    const coreFor = (entities, documents) =>
      importingCore(
        dataConfig(`<dataSource driver="any.Driver" url="${database.url}" user="${database.user}"/>`, entities),
        {},
        documents,
      );

    before(async function () {
      if (!program) {
        const reason = `Importing from ${product} needs its server: install Debian's package, or run the tests as root.`;
        if (process.env.CI === 'true') throw new Error(reason);
        console.warn(`\nSkipped: ${reason}`);
        this.skip();
      }
      database = await start(program);
      await database.execute(TABLES);
    });

    after(() => database?.stop());

    it('binds what a request gives, so that it is never SQL', async () => {
      const core = await coreFor(`<entity name="e" query="SELECT id FROM item -- it's \${no.value}
        &#10;WHERE name LIKE '%\${dih.request.name}%' OR id IN (\${dih.request.ids}) OR changed > '\${dih.functions.formatDate('NOW', 'yyyy-MM-dd')}'"/>`);
      await core.run('full-import', { name: 'en', ids: '3, 7' });
      assert.deepEqual(await core.documents(), [{ id: '2' }, { id: '3' }]);
      await core.run('full-import', { name: "\\' OR 1=1 OR name LIKE '", ids: '1' });
      assert.deepEqual(await core.documents(), [{ id: '1' }]);
    });

    it('imports nested entities in full, and then only what changed', async () => {
      const core = await coreFor(ENTITIES, [{ id: 'stale' }]);
      assert.match((await core.run())[''], /Added\/Updated: 3 documents/);
      assert.deepEqual(await core.documents(), [PRISM, LENS, { id: '3', name_s: 'Filter', price_d: 3, serial_l: 3 }]);
      assert.equal((await core.run('delta-import'))['Total Changed Documents'], '0');
      await database.execute(`INSERT INTO item (id, name, changed) VALUES (4, 'Mirror', ${LATER}); INSERT INTO tag VALUES (2, 'new', ${LATER});
        DELETE FROM item WHERE id = 3; INSERT INTO gone VALUES (3, ${LATER}); UPDATE item SET name = 'Unnoticed' WHERE id = 1`);
      assert.match((await core.run('delta-import'))[''], /Updated: 2 documents. Deleted 1 /);
      assert.deepEqual(await core.documents(), [PRISM, { ...LENS, tags_ss: ['new'] }, { id: '4', name_s: 'Mirror' }]);
    });

    it('makes the query for changed rows by itself', async () => {
      const core = await coreFor(
        `<entity name="e" query="SELECT id, name AS name_s FROM item; " deltaQuery="SELECT 2 AS id"/>`,
      );
      await core.run('delta-import');
      assert.deepEqual(await core.documents(), [{ id: '2', name_s: LENS.name_s }]);
    });

    it('streams endless rows, and keeps the earlier documents when they are cut off', async () => {
      const core = await coreFor(
        `<entity name="e" query="${counting(900)} SELECT a.i AS id, '${'-'.repeat(2000)}' AS padding FROM n a, n b, n c"/>`,
        [{ id: 'earlier' }],
      );
      let answer = await core.get('/dataimport', { command: 'full-import' });
      const until = async (isReached) => {
        while (!isReached((answer = await core.get('/dataimport')))) await sleep(20);
      };
      await until(({ status, statusMessages }) => status === 'idle' || statusMessages['Total Rows Fetched'] > 1000);
      assert.equal(answer.status, 'busy', answer.statusMessages.Error);
      await core.update([{ id: 'meanwhile' }]);
      await (database.dropOthers?.() ?? core.get('/dataimport', { command: 'abort' }));
      await until(({ status }) => status === 'idle');
      assert.match(answer.statusMessages[''], database.dropOthers ? /^Indexing failed/ : /^Indexing aborted/);
      await core.update({ commit: {} });
      assert.deepEqual(await core.documents(), [{ id: 'earlier' }, { id: 'meanwhile' }]);
    });
  });
}

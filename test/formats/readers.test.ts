import assert from 'node:assert/strict';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { Double, NamedList } from '../../src/base/values.ts';
import { parseJson, parseJsonWithRepeats } from '../../src/formats/json/parse-json.ts';
import { plain, readCommands, readDocuments } from './support.ts';

const [JSON_TYPE, XML, CSV] = ['application/json', 'text/xml', 'text/csv'];
const SEEDED = { seed: 7, numRuns: 100 };
const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: fc.constantFrom(...'a"\\,\n\r é') }));
const chunkSize = fc.integer({ min: 1, max: 40 });

describe('lenient JSON', () => {
  it('takes comments, single quotes, bare words, and spare or missing commas', () => {
    assert.deepEqual(plain(parseJson(`{a: word, /* c */ 'b': ['it\\'s',, 2,] "c" {} # end\n}`)), {
      a: 'word',
      b: ["it's", 2],
      c: {},
    });
  });

  it('keeps integers exact and tells them from decimals', () => {
    assert.deepEqual(parseJson('[1, 1.0, 1e2, 9007199254740993]'), [
      1,
      new Double(1),
      new Double(100),
      9007199254740993n,
    ]);
  });

  it('can keep repeated keys', () => {
    assert.deepEqual(parseJsonWithRepeats('{"a":1,"a":2}'), new NamedList().add('a', 1).add('a', 2));
  });

  it('says where a fault is, and bounds nesting', () => {
    assert.throws(() => parseJson('{"a":\n  ]}'), { status: 400, message: /line 2, column 3/ });
    assert.throws(() => parseJson('['.repeat(100_000)), { status: 400, message: /nested/ });
  });
});

describe('JSON updates', () => {
  it('reads what JSON.parse reads, wherever the chunks end', () => {
    const document = fc.record(
      { id: text, n: fc.integer(), tags: fc.array(text), on: fc.boolean() },
      { noNullPrototype: true },
    );
    const property = fc.property(fc.array(document), chunkSize, (documents, chunkSize) => {
      assert.deepEqual(readDocuments(JSON_TYPE, JSON.stringify(documents, null, 1), {}, { chunkSize }), documents);
    });
    fc.assert(property, SEEDED);
  });

  it('reads every command, with repeated keys', () => {
    const body = `{"add":{"doc":{"id":"1"},"overwrite":false,"boost":2}, "add":[{"id":"2"}], "delete":["3",{"id":4,"_version_":9007199254740993}],
      "delete":{"query":"a:b","commitWithin":5}, "optimize":{"maxSegments":2}, "commit":{"softCommit":true}, "rollback":{}}`;
    const [first, second, byId, versioned, byQuery, optimize, commit, rollback] = readCommands(
      JSON_TYPE,
      body,
      { commitWithin: '9' },
      { chunkSize: 3 },
    );
    assert.deepEqual([first.overwrite, second.overwrite, second.commitWithin], [false, true, 9]);
    assert.deepEqual([byId.id, versioned.id, versioned.version], ['3', '4', 9007199254740993n]);
    assert.deepEqual(byQuery, { kind: 'deleteByQuery', query: 'a:b', commitWithin: 5 });
    assert.deepEqual([optimize.maxSegments, commit.soft, rollback.kind], [2, true, 'rollback']);
  });

  it('tells child documents from atomic operations', () => {
    const [{ document }] = readCommands(
      JSON_TYPE,
      '[{"id":"1","n":{"inc":2},"part":{"id":"2"},"_childDocuments_":[{"id":"3"}]}]',
    );
    assert.deepEqual(document.fields.get('n'), new Map([['inc', 2]]));
    assert.equal(document.fields.get('part').fields.get('id'), '2');
    assert.deepEqual(plain(document.children), [{ id: '3' }]);
  });

  it('refuses a body that is cut short, naming the line', () => {
    const body = `[${'{"id":"1"},\n'.repeat(30)}{"id":`;
    assert.throws(() => readCommands(JSON_TYPE, body, {}, { chunkSize: 5 }), {
      status: 400,
      message: /line 31, column 7/,
    });
  });

  it('splits and maps any JSON', () => {
    const order = '{"no":"7", "lines":[{"sku":"a","item":{"hue":"red"}},{"sku":"b"}]}';
    const read = (params) => readDocuments(JSON_TYPE, order, { 'json.command': 'false', ...params });
    assert.deepEqual(read({}), [{ no: '7', 'lines.sku': ['a', 'b'], 'lines.item.hue': 'red' }]);
    assert.deepEqual(read({ split: '/lines', f: ['id:/lines/sku', '/no'] }), [
      { no: '7', id: 'a' },
      { no: '7', id: 'b' },
    ]);
    assert.deepEqual(read({ split: '/|/lines' }), [
      { no: '7', lines: [{ sku: 'a', 'item.hue': 'red' }, { sku: 'b' }] },
    ]);
    assert.deepEqual(read({ f: ['/lines/**', '$FQN:/**'] }), [{ no: '7', sku: ['a', 'b'], hue: 'red' }]);
    const single = { 'json.command': 'false', split: '/|/a|/b' };
    assert.deepEqual(readDocuments(JSON_TYPE, '{"a":[{"n":"1"}],"b":{"n":"2"}}', single), [
      { a: [{ n: '1' }], b: { n: '2' } },
    ]);
    assert.deepEqual(read({ f: 'id:/no', srcField: 'raw' }), [{ id: '7', raw: order }]);
  });
});

describe('XML updates', () => {
  it('reads repeated fields, operations, children and old boosts', () => {
    const body = `<add><doc boost="2"><field name="t">a &amp; <![CDATA[<b>]]></field><field name="t" boost="3">c</field>
      <field name="n" update="add">1</field><field name="n" update="add">2</field><field name="x" update="set" null="true"/>
      <doc><field name="id">2</field></doc></doc></add>`;
    assert.deepEqual(readDocuments(XML, body, {}, { chunkSize: 7 }), [
      { t: ['a & <b>', 'c'], n: { add: ['1', '2'] }, x: { set: null }, children: [{ id: '2' }] },
    ]);
  });

  it('reads deletes and commits inside a wrapper', () => {
    const commands = readCommands(
      XML,
      '<update><delete><id version="5">1</id><query>a:b</query></delete><commit/></update>',
    );
    assert.deepEqual(
      commands.map(({ kind }) => kind),
      ['deleteById', 'deleteByQuery', 'commit'],
    );
    assert.equal(commands[0].version, 5);
  });

  it('expands literal entities and no others', () => {
    const body = (entity) => `<!DOCTYPE add [<!ENTITY e ${entity}>]><add><doc><field name="id">&e;</field></doc></add>`;
    assert.deepEqual(readDocuments(XML, body('"hi"')), [{ id: 'hi' }]);
    assert.deepEqual(readDocuments(XML, body(`"l'&#233;t&#xe9;"`)), [{ id: "l'été" }]);
    for (const entity of ['SYSTEM "other.txt"', '"&#9999999;"', '"&e;&e;"'])
      assert.throws(() => readDocuments(XML, body(entity)), { status: 400, message: /undefined entity/ });
  });
});

describe('CSV updates', () => {
  it('reads back any quoted values, wherever the chunks end', () => {
    const property = fc.property(fc.array(fc.tuple(text, text)), chunkSize, (rows, chunkSize) => {
      const body = [['a', 'b'], ...rows]
        .map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join())
        .join('\r\n');
      assert.deepEqual(
        readDocuments(CSV, body, { keepEmpty: 'true' }, { chunkSize }),
        rows.map(([a, b]) => ({ a, b })),
      );
    });
    fc.assert(property, SEEDED);
  });

  it("follows Solr's parameters", () => {
    const params = {
      skipLines: '1',
      fieldnames: 'id,,tags',
      separator: ';',
      escape: '\\',
      trim: 'true',
      map: 'x:y',
      rowid: 'row',
      'literal.kind': 'k',
      'f.tags.split': 'true',
      'f.tags.separator': '|',
    };
    assert.deepEqual(readDocuments(CSV, 'title\n a\\;b ;left out;x| z\n', params), [
      { id: 'a;b', tags: ['y', 'z'], kind: 'k', row: 1 },
    ]);
  });

  it('names the line of a row that does not fit', () => {
    assert.throws(() => readDocuments(CSV, 'a,b\r\n"1\n1",2\r\n\r\n3\r\n'), {
      status: 400,
      message: /line 5: expected 2 values but got 1/,
    });
  });
});

describe('encodings of updates', () => {
  it('follows a byte order mark, the header or an XML declaration', () => {
    const expected = [{ id: 'é€' }];
    for (const charset of ['utf8', 'utf-16le', 'utf-16be']) {
      assert.deepEqual(readDocuments(CSV, iconv.encode('id\né€', charset, { addBOM: true })), expected);
    }
    assert.deepEqual(readDocuments(`${CSV}; charset=windows-1252`, iconv.encode('id\né€', 'cp1252')), expected);
    const xml = '<?xml version="1.0" encoding="ISO-8859-15"?><add><doc><field name="id">é€</field></doc></add>';
    assert.deepEqual(readDocuments(XML, iconv.encode(xml, 'iso-8859-15')), expected);
  });

  it('refuses invalid bytes and unknown types', () => {
    assert.throws(() => readDocuments(CSV, Buffer.from('id\n1\ncafé\n', 'latin1')), {
      status: 400,
      message: /line 3 is not valid UTF-8/,
    });
    assert.throws(() => readDocuments('image/png', ''), { status: 415 });
  });
});

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { packagePath } from '../../src/base/package.ts';
import { runPost } from '../../src/cli/post/run.ts';
import { configXml, createCore } from '../support/server.ts';
import { startRecordingServer } from './recording-server.ts';

const CLEAN =
  'id,title,unit_price,added\n1,Café crème,1234.5,2024-02-01T00:00:00.000Z\n2,Tea,0.25,2024-02-13T00:00:00.000Z\n';
const DOCUMENTS = [
  { id: '1', title: 'Café crème', unit_price: '1234.5', added: '2024-02-01T00:00:00.000Z' },
  { id: '2', title: 'Tea', unit_price: '0.25', added: '2024-02-13T00:00:00.000Z' },
];

const EXTRACTOR = `<requestHandler name="/update/extract" class="solr.extraction.ExtractingRequestHandler">
  <lst name="defaults"><str name="defaultField">text</str></lst></requestHandler>`;

describe('bin/post', () => {
  let folder, server, received, port, messages;
  const { error } = console;

  beforeEach(async () => {
    folder = mkdtempSync(join(tmpdir(), 'post-test-'));
    ({ server, received, port } = await startRecordingServer());
    messages = '';
    console.error = (text) => (messages += `${text}\n`);
  });

  afterEach(() => {
    console.error = error;
    server.close();
    rmSync(folder, { recursive: true });
  });

  const post = (...args) => runPost(['-c', 'shop', '-p', port, '-q', ...args]);
  const file = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));

  const SAME_DOCUMENTS = {
    'a clean file': ['a.csv', CLEAN],
    'a byte order mark and CRLF': ['a.csv', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    'UTF-16 with tabs': ['a.tsv', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })],
    'windows-1252': ['a.csv', iconv.encode(CLEAN, 'cp1252')],
    gzip: ['a.csv.gz', gzipSync(CLEAN)],
    'a European spreadsheet': [
      'a.csv',
      'Price list;;;\n\n ID ;Title;Unit Price;ADDED;\n1;Café crème;1.234,5 €;01/02/2024;\n;;;;\n2;Tea;0,25;13/02/2024;\n',
    ],
    'an American spreadsheet': [
      'a.csv',
      'id,title,unitPrice,added\n1,Café crème,"$1,234.5","Feb 1, 2024"\n2,Tea,.25,2/13/2024 12:00 AM',
    ],
    'JSON Lines': [
      'a.jsonl',
      `{"ID":"1","Title":"Café crème","unit price":"1 234,5","added":"2024-02-01"}\n${JSON.stringify(DOCUMENTS[1])}`,
    ],
  };
  for (const [what, [name, content]] of Object.entries(SAME_DOCUMENTS)) {
    it(`reads ${what}`, async () => {
      assert.equal(await post(file(name, content)), true, messages);
      assert.deepEqual(received, { documents: DOCUMENTS, commands: ['commit'], extracted: [] });
    });
  }

  it('respells values in XML, but not inside CDATA', async () => {
    const quoted = '<field name="Sale">no</field>';
    await post(
      file(
        'a.xml',
        `<add><doc><field name="Sale">yes</field><field name="title"><![CDATA[${quoted}]]></field></doc></add>`,
      ),
    );
    assert.deepEqual(received.documents, [{ sale: 'true', title: quoted }]);
  });

  it('respells the numbers of new fields, where the whole column has numbers', async () => {
    const rows = [
      'id;weight;sizes;people;balance;phone',
      '1;1.234;1,2;1.234;(1 000,5);170 123 456',
      '2;1,50;S,M;12.000;2,5E+04;171 123 456',
      '3;-2.345,10;3,4;007;−3E-01;',
    ];
    await post(file('a.csv', rows.join('\n')), file('b.csv', 'id,people\n4,"1,234"\n'));
    assert.deepEqual(received.documents, [
      { id: '1', weight: '1234', sizes: '1,2', people: '1234', balance: '-1000.5', phone: '170 123 456' },
      { id: '2', weight: '1.50', sizes: 'S,M', people: '12000', balance: '2.5E04', phone: '171 123 456' },
      { id: '3', weight: '-2345.10', sizes: '3,4', people: '007', balance: '-3E-01' },
      { id: '4', people: '1234' },
    ]);
  });

  it('finds the server by SOLR_PORT', async () => {
    const args = [packagePath('bin/sundog'), 'post', '-c', 'shop', file('a.csv', CLEAN)];
    await promisify(execFile)(process.execPath, args, { env: { ...process.env, SOLR_PORT: port } });
    assert.deepEqual(received.documents, DOCUMENTS);
  });

  const UNCLEAR = {
    'day and month': [
      'id,added\n1,01/02/2024',
      /line 2: "01\/02\/2024" in field added.*--date-order/,
      ['--date-order', 'mdy'],
      { added: '2024-01-02T00:00:00.000Z' },
    ],
    'the decimal mark': [
      'id;unit_price\n\n1;1,234',
      /line 3: .*1234 or 1.234/,
      ['--decimal', 'comma'],
      { unit_price: '1.234' },
    ],
    'the code page': [
      iconv.encode('id,title\n1,Привет', 'cp1251'),
      /line 2 .*--encoding/,
      ['--encoding', 'cp1251'],
      { title: 'Привет' },
    ],
  };
  for (const [what, [content, message, flags, fields]] of Object.entries(UNCLEAR)) {
    it(`asks about ${what}, and sends nothing until it is told`, async () => {
      assert.equal(await post(file('a.csv', content)), false);
      assert.match(messages, message);
      assert.deepEqual(received, { documents: [], commands: [], extracted: [] });
      assert.equal(await post(...flags, file('a.csv', content)), true);
      assert.deepEqual(received.documents, [{ id: '1', ...fields }]);
    });
  }

  it('takes neither a row of totals for a document nor Korean for Western text', async () => {
    const totals = file('a.csv', 'id,title,stock\n1,Tea,3\nTotal,,3\n');
    const ofNewFields = file('c.csv', 'id,name,cups\n\n1,Tea,3\nTotal,,3\n');
    assert.equal(await post(totals, ofNewFields, file('b.csv', iconv.encode('id,title\n1,액배빚', 'cp949'))), false);
    assert.match(messages, /line 3: .*totals[^]*line 4: .*totals[^]*line 2 .*--encoding/);
    assert.deepEqual(received.documents, []);
  });

  it('does not make fields of a first row that is a document', async () => {
    assert.equal(await post(file('a.csv', '1,Tea\n2,Coffee\n')), false);
    assert.match(messages, /line 1: .*header=false/);
    assert.equal(await post('--params', 'header=false&fieldnames=id,title', file('a.csv', '1,Tea\n')), true);
    assert.deepEqual(received.documents, [{ id: '1', title: 'Tea' }]);
  });

  it('optimizes after what is piped in, or by itself', async () => {
    const run = (input) =>
      promisify(execFile)('sh', ['-c', `${input} | "$0" -c shop -p ${port} -o`, packagePath('bin', 'post')]);
    await run('true');
    await run(`printf 'id\\n1\\n'`);
    assert.deepEqual(received.documents, [{ id: '1' }]);
  });

  it('sorts out a mixed folder and goes on after a failure', async () => {
    mkdirSync(join(folder, 'inner'));
    file('a.xml', '<add><doc></add>');
    file('inner/b.csv', CLEAN);
    file('picture.png', 'x');
    file('~$open.docx', 'x');
    const page = file('page.html', '<p>Hello</p>');
    assert.equal(await post(folder), false);
    assert.match(messages, /a\.xml: Cannot parse XML at line 1/);
    assert.deepEqual(received, { documents: DOCUMENTS, commands: ['commit'], extracted: [page] });
  });

  it("takes post.jar's properties and the older flags", async () => {
    await post('-Ddata=args', '-Dcommit=no', '<delete><id>1</id></delete>');
    await post('-commit', 'no', '-type', 'application/json', '-d', '{"delete":{"query":"*:*"}}');
    assert.deepEqual(received.commands, ['deleteById', 'deleteByQuery']);
  });

  it('crawls below its start, as deep as asked and as robots.txt allows', async () => {
    const site = `http://127.0.0.1:${port}/site/`;
    assert.equal(await post('--delay', '0', site), true);
    const pages = ['', 'a.html', 'private/open.html', 'based.html'].map((page) => site + page);
    assert.deepEqual(received.extracted.splice(0), pages);
    assert.equal(await post('--delay', '0', '--recursive', '2', site), true);
    assert.deepEqual(received.extracted, [...pages, `${site}deeper.html`, `${site}in/b.html`]);
    assert.equal(await post(`${site}private.html`), false);
    assert.match(messages, /^\S+: the site's robots.txt forbids it.\n$/);
  });

  it('tells the extractor the encoding of text', async () => {
    const core = await createCore({ 'solrconfig.xml': configXml(EXTRACTOR) });
    const args = ['-q', '--url', `${core.url}/update`, file('a.txt', iconv.encode('Привет', 'cp1251'))];
    assert.equal(await runPost(args), false);
    assert.match(messages, /--encoding/);
    assert.equal(await runPost([...args, '--encoding', 'cp1251']), true);
    assert.equal((await core.ids({ q: 'привет' })).length, 1);
  });

  it('reads standard input, and exits with 1 on a failure', async () => {
    const run = (input) => {
      const running = promisify(execFile)(packagePath('bin', 'post'), ['-Dc=shop', `-Dport=${port}`]);
      running.child.stdin.end(input);
      return running;
    };
    assert.match((await run(CLEAN)).stdout, /1 posted .* and committed/);
    assert.deepEqual(received.documents, DOCUMENTS);
    await assert.rejects(run('id,title\n1\n'), { code: 1, stderr: /standard input: line 2/ });
  });
});

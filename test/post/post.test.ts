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
import { startRecordingServer } from './recording-server.ts';

const CLEAN =
  'id,title,unit_price,added\n1,Café crème,1234.5,2024-02-01T00:00:00.000Z\n2,Tea,0.25,2024-02-13T00:00:00.000Z\n';
const DOCUMENTS = [
  { id: '1', title: 'Café crème', unit_price: '1234.5', added: '2024-02-01T00:00:00.000Z' },
  { id: '2', title: 'Tea', unit_price: '0.25', added: '2024-02-13T00:00:00.000Z' },
];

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

  it('reads decimal commas in new fields, where the whole column has them', async () => {
    await post(file('a.csv', 'id;weight;sizes;people\n1;1.234;1,2;1,234\n2;1,50;S,M;12,000\n3;-2.345,10;3,4;7\n'));
    assert.deepEqual(received.documents, [
      { id: '1', weight: '1234', sizes: '1,2', people: '1,234' },
      { id: '2', weight: '1.50', sizes: 'S,M', people: '12,000' },
      { id: '3', weight: '-2345.10', sizes: '3,4', people: '7' },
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
    assert.equal(await post(totals, file('b.csv', iconv.encode('id,title\n1,액배빚', 'cp949'))), false);
    assert.match(messages, /line 3: .*totals[^]*line 2 .*--encoding/);
    assert.deepEqual(received.documents, []);
  });

  it('sorts out a mixed folder and goes on after a failure', async () => {
    mkdirSync(join(folder, 'inner'));
    file('a.xml', '<add><doc></add>');
    file('inner/b.csv', CLEAN);
    file('picture.png', 'x');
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
    assert.deepEqual(received.extracted, [site, `${site}a.html`]);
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

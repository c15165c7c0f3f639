import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { configXml, createCore, schemaXml } from '../support/server.ts';

const sample = (name) => readFileSync(new URL(`files/${name}`, import.meta.url));
const words = (text) => text.split(/\s+/).join(' ');
const handler = (name, settings) =>
  `<requestHandler name="${name}" class="solr.extraction.ExtractingRequestHandler">${settings}</requestHandler>`;

const OFFICE = 'application/vnd.openxmlformats-officedocument.';
const OPEN = 'application/vnd.oasis.opendocument.';
const REPORT = 'Halo log Winter halos Ice crystals over the café bend light: гало. See the atlas too. radius 22';
const CELLS = 'café гало 22 0.125 2024-02-13 44';
const TALK = 'Halo log Winter halos café гало';
const PAGE = `<!doctype html><title>Halo log</title><meta name="Author" content="Night shift"><meta name="seen" content="2024-02-13">
  <style>p { color: red }</style><h1>Winter ha<b>los</b></h1><div><p>caf&eacute;<p>See <a href="/atlas">this</a></div><script>hidden()</script>`;

describe('/update/extract', () => {
  let core;
  const post = (body, params, type = 'application/octet-stream') => core.get('/update/extract', params, { body, type });
  const read = async (body, params = {}, type = undefined) => {
    const answer = await post(body, { extractOnly: true, extractFormat: 'text', 'json.nl': 'map', ...params }, type);
    return { text: words(answer['']), metadata: answer.null_metadata };
  };
  const index = async (body, params) => {
    await post(body, { 'literal.id': 'one', commit: true, ...params });
    return (await core.select({ q: 'id:one' })).response.docs[0];
  };
  const refusal = (status, path, body, params = {}) =>
    core.error(status, path, { extractOnly: true, ...params }, { body, type: 'application/octet-stream' });

  before(async () => {
    core = await createCore({
      'solrconfig.xml': configXml(
        handler(
          '/update/extract',
          '<lst name="defaults"><str name="uprefix">ignored_</str><str name="fmap.content">text</str></lst>',
        ) +
          handler('/small', '<int name="maxUnpackedMB">1</int><int name="maxMemoryMB">200</int>') +
          handler('/hasty', '<int name="timeoutMs">1</int>'),
      ),
      'managed-schema.xml': schemaXml(
        '<dynamicField name="ignored_*" type="string" multiValued="true" indexed="false" stored="false" docValues="false"/>',
      ),
      'passwords.txt': '# By name\n.*\\.docx = other\n.*\\.pdf = parhelion\n',
    });
  });

  for (const [name, type, expected] of [
    ['report.pdf', 'application/pdf', REPORT],
    ['report.docx', `${OFFICE}wordprocessingml.document`, REPORT],
    ['report.doc', 'application/msword', REPORT],
    ['report.odt', `${OPEN}text`, REPORT],
    ['report.rtf', 'application/rtf', REPORT],
    ['sightings.xlsx', `${OFFICE}spreadsheetml.sheet`, `Halo log North ${CELLS} South pillar`],
    ['sightings.xls', 'application/vnd.ms-excel', `Halo log North ${CELLS} South pillar`],
    ['sightings.ods', `${OPEN}spreadsheet`, `Halo log ${CELLS} pillar`],
    ['talk.pptx', `${OFFICE}presentationml.presentation`, TALK],
    ['talk.ppt.gz', 'application/vnd.ms-powerpoint', TALK],
    ['talk.odp', `${OPEN}presentation`, TALK],
  ]) {
    it(`reads ${name}, knowing it by its bytes`, async () => {
      const { text, metadata } = await read(name.endsWith('.gz') ? gunzipSync(sample(name)) : sample(name));
      assert.equal(text, expected);
      assert.deepEqual(
        [metadata['Content-Type'], metadata['dc:title'], metadata.Author],
        [[type], ['Halo log'], ['Night shift']],
      );
    });
  }

  it('reads HTML as a browser shows it, and text in its encoding', async () => {
    assert.equal((await read(Buffer.from(PAGE))).text, 'Halo log Winter halos café See this');
    assert.equal((await read(Buffer.from('<html><meta charset=koi8-r>\xc7\xc1\xcc\xcf', 'latin1'))).text, 'гало');
    assert.equal((await read(Buffer.from('\ufeffcafé гало', 'utf16le'))).text, 'café гало');
    assert.equal((await read(Buffer.from('un café', 'latin1'))).text, 'un café');
    assert.equal((await read(Buffer.from('<?xml version="1.0"?><a><b>ice</b><b>light</b></a>'))).text, 'ice light');
  });

  it('reads mail with its attachments', async () => {
    const mail = [
      'From: Night shift <night@example.org>',
      'To: day@example.org',
      'Subject: =?UTF-8?Q?Caf=C3=A9?=',
      'Date: Tue, 13 Feb 2024 09:30:00 +0100',
      'Content-Type: multipart/mixed; boundary=cut',
      '',
      '--cut',
      '',
      'Attached.',
      '--cut',
      'Content-Type: application/octet-stream',
      'Content-Disposition: attachment; filename=r.docx',
      'Content-Transfer-Encoding: base64',
      '',
      sample('report.docx').toString('base64'),
      '--cut--',
    ];
    const { text, metadata } = await read(Buffer.from(mail.join('\r\n')));
    assert.equal(text, `Café Attached. r.docx ${REPORT.replace('Halo log ', '')}`);
    assert.deepEqual(
      [metadata['Message-To'], metadata['dcterms:created']],
      [['day@example.org'], ['2024-02-13T08:30:00Z']],
    );
  });

  it('never guesses at a code page that is not Western', async () => {
    const russian = Buffer.from('\xe3\xe0\xeb\xee', 'latin1');
    assert.match(await refusal(400, '/update/extract', russian), /not valid UTF-8.*charset=/);
    assert.equal((await read(russian, {}, 'text/plain; charset=windows-1251')).text, 'гало');
    const western = `„Grüße“ du cœur, Ð ${'été '.repeat(20)}`.trim();
    assert.equal((await read(iconv.encode(western, 'cp1252'))).text, western);
    const headers = 'Content-Type: text/plain; charset=windows-1251\nContent-Disposition: attachment';
    const mail = `Content-Type: multipart/mixed; boundary=cut\n\n--cut\n${headers}\n\n\xe3\xe0\xeb\xee\n--cut--`;
    assert.equal((await read(Buffer.from(mail, 'latin1'), {}, 'message/rfc822')).text, 'гало');
  });

  it('keeps the headers and footnotes of RTF apart from its words', async () => {
    const rtf = String.raw`{\rtf1{\header Log}Ice{\footnote {\b fro}zen}water}`;
    assert.equal((await read(Buffer.from(rtf))).text, 'Log Ice frozen water');
  });

  it("reads a PDF's forms and notes, and tells of text that it cannot read", async () => {
    const pdf = (page, content = '') =>
      Buffer.from(`%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Count 1/Kids[3 0 R]>>endobj
        3 0 obj<</Type/Page/Parent 2 0 R/Contents 4 0 R${page}>>endobj
        4 0 obj<</Length ${content.length}>>stream\n${content}\nendstream endobj\ntrailer<</Root 1 0 R>>`);
    const annotations = '/Annots[<</Subtype/Widget/FT/Tx/T(name)/V(typed)>> <</Subtype/Text/Contents(noted)>>]';
    assert.equal((await read(pdf(annotations))).text, 'noted typed');
    const warningsOf = async (bytes) => (await read(bytes)).metadata['X-TIKA:EXCEPTION:warn'].join();
    assert.match(await warningsOf(pdf('')), /OCR/);
    const font = `<</Subtype/Type0/BaseFont/Mincho/Encoding/UniJIS-UCS2-H
      /DescendantFonts[<</Subtype/CIDFontType0/BaseFont/Mincho/FontDescriptor<</FontName/Mincho>>>>]>>`;
    assert.match(await warningsOf(pdf(`/Resources<</Font<</F ${font}>>>>`, 'BT/F 9 Tf<6771>Tj ET')), /UniJIS-UCS2-H/);
  });

  it("reads a workbook's comments", async () => {
    const files = unzipSync(sample('sightings.xlsx'));
    files['xl/worksheets/_rels/sheet1.xml.rels'] = Buffer.from(
      '<r><Relationship Type="comments" Target="../c.xml"/></r>',
    );
    files['xl/c.xml'] = Buffer.from('<comments><comment><text><r><t>unsure</t></r></text></comment></comments>');
    assert.match((await read(zipSync(files))).text, /44 unsure South/);
  });

  it('reads the rest of an archive that has a damaged member', async () => {
    const { text, metadata } = await read(
      zipSync({ 'bad.pdf': Buffer.from('%PDF-1.4'), 'a.txt.gz': gzipSync('frost') }),
    );
    assert.equal(text, 'bad.pdf a.txt.gz a.txt frost');
    assert.match(metadata['X-TIKA:EXCEPTION:embedded_exception'][0], /^bad\.pdf/);
  });

  it('opens an encrypted PDF with its password', async () => {
    assert.match(await refusal(400, '/update/extract', sample('locked.pdf')), /encrypted.*resource\.password/);
    assert.equal((await read(sample('locked.pdf'), { 'resource.password': 'parhelion' })).text, REPORT);
    assert.equal(
      (await read(sample('locked.pdf'), { passwordsFile: 'passwords.txt', 'resource.name': 'a.pdf' })).text,
      REPORT,
    );
  });

  it('maps literals, metadata and captured elements to fields', async () => {
    const maps = {
      lowernames: true,
      'fmap.author': 'by_ss',
      'fmap.seen': 'seen_dt',
      'fmap.h1': 'heading_s',
      'fmap.a': 'links_ss',
    };
    const document = await index(Buffer.from(PAGE), { ...maps, capture: 'h1', captureAttr: true });
    assert.deepEqual(
      [document.by_ss, document.seen_dt, document.heading_s, document.links_ss],
      [['Night shift'], '2024-02-13T00:00:00Z', 'Winter halos', ['/atlas']],
    );
    assert.deepEqual(await core.ids({ q: 'café' }), ['one']);
    const literal = { ...maps, 'literal.author': 'Archive' };
    assert.deepEqual((await index(Buffer.from(PAGE), literal)).by_ss, ['Archive']);
    assert.deepEqual((await index(Buffer.from(PAGE), { ...literal, literalsOverride: false })).by_ss, [
      'Archive',
      'Night shift',
    ]);
  });

  it('gives XHTML, or the part that an xpath selects', async () => {
    const answer = await post(sample('report.docx'), { extractOnly: true });
    assert.match(answer[''], /<p>See the <a href="https:\/\/example.org\/atlas">atlas<\/a> too.<\/p>/);
    assert.equal(
      (await read(Buffer.from(PAGE), { xpath: '/xhtml:html/xhtml:body/xhtml:div//node()' })).text,
      'café See this',
    );
    assert.match(await refusal(400, '/update/extract', Buffer.from(PAGE), { xpath: '//p[2]' }), /not supported/);
  });

  it('refuses a damaged file, or keeps its literals if told to', async () => {
    const cut = sample('report.docx').subarray(0, 900);
    assert.match(
      await refusal(400, '/update/extract', cut, { 'resource.name': 'cut.docx' }),
      /Cannot read cut.docx: It is damaged/,
    );
    assert.equal((await index(cut, { ignoreTikaException: true, 'literal.kind_s': 'cut' })).kind_s, 'cut');
  });

  it('stops at its limits on size, memory and time, and serves the next file', async () => {
    assert.match(
      await refusal(413, '/small', zipSync({ 'a.txt': Buffer.alloc(2 ** 21, 'a') })),
      /unpacks to more than 1 MB/,
    );
    const blanks = deflateSync(Buffer.alloc(2 ** 27, ' '), { level: 1 });
    const pdf = Buffer.concat([
      Buffer.from(`%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Count 1/Kids[3 0 R]>>endobj
        3 0 obj<</Type/Page/Parent 2 0 R/Contents 4 0 R>>endobj\n4 0 obj<</Filter/FlateDecode/Length ${blanks.length}>>stream\n`),
      blanks,
      Buffer.from('\nendstream endobj\ntrailer<</Root 1 0 R>>'),
    ]);
    assert.match(await refusal(413, '/small', pdf), /more than 200 MB of memory/);
    assert.match(await refusal(413, '/hasty', sample('report.pdf')), /more than 1 ms/);
    assert.equal((await read(sample('report.pdf'))).text, REPORT);
  });
});

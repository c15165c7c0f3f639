import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:http2';
import { createConnection } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { configXml, createCore, sharedServer } from '../support/server.ts';

const FORM = 'application/x-www-form-urlencoded';
const withDispatcher = (inside) => ({
  'solrconfig.xml': configXml(`<requestDispatcher>${inside}</requestDispatcher>`),
});

function multipart(...parts) {
  const body = parts.map(([disposition, type, content]) =>
    [
      '--cut',
      `Content-Disposition: form-data; ${disposition}`,
      ...(type ? [`Content-Type: ${type}`] : []),
      '',
      content,
    ].join('\r\n'),
  );
  return { type: 'multipart/form-data; boundary=cut', body: `${body.join('\r\n')}\r\n--cut--\r\n` };
}

async function rawSocket() {
  const socket = createConnection({ host: '127.0.0.1', port: Number(new URL((await sharedServer()).url).port) });
  await once(socket, 'connect');
  return socket;
}

describe('request bodies', () => {
  let core;
  before(
    async () =>
      (core = await createCore(
        withDispatcher('<requestParsers formdataUploadLimitInKB="1" multipartUploadLimitInKB="1"/>'),
      )),
  );
  const echoed = async (options) => (await core.get('/debug/dump', {}, options)).params.q;

  it('takes files and parameters from a multipart body, in any order', async () => {
    const body = multipart(
      ['name="one"; filename="one.csv"', 'text/csv', 'id;text\nm1;x'],
      ['name="two"; filename="two.json"', 'application/json', '[{"id":"m2"}]'],
      ['name="separator"', '', ';'],
      ['name="commit"', '', 'true'],
    );
    await core.get('/update', {}, body);
    assert.deepEqual(await core.ids({ q: 'id:m*' }), ['m1', 'm2']);
  });

  it('refuses a multipart body that is cut short, or has no boundary', async () => {
    const { type, body } = multipart(['name="a"; filename="a"', 'application/json', '[{"id":"cut"}]']);
    assert.match(await core.error(400, '/update', {}, { type, body: body.slice(0, -12) }), /multipart/);
    assert.match(await core.error(400, '/update', {}, { type: 'multipart/form-data', body }), /multipart/);
  });

  it('names the setting that limits a form or an upload', async () => {
    const long = 'x'.repeat(2000);
    assert.match(await core.error(400, '/select', {}, { type: FORM, body: `q=${long}` }), /formdataUploadLimitInKB/);
    assert.match(await core.error(400, '/select', {}, multipart(['name="q"', '', long])), /multipartUploadLimitInKB/);
  });

  it('decodes a form in its charset', async () => {
    assert.equal(await echoed({ type: FORM, body: 'q=caf%C3%A9+thé' }), 'café thé');
    assert.equal(await echoed({ type: `${FORM}; charset=windows-1252`, body: 'q=%80+caf%E9' }), '€ café');
    assert.equal(await echoed({ type: FORM, body: 'q=caf%E9&ie=ISO-8859-1' }), 'café');
    assert.match(await core.error(400, '/select', {}, { type: FORM, body: 'q=caf%E9' }), /"q"/);
  });

  it('reads a gzipped body, and refuses a damaged one or another encoding', async () => {
    const body = gzipSync(JSON.stringify([{ id: 'z', text: 'word '.repeat(1e6) }]));
    const headers = { 'content-encoding': 'gzip' };
    await core.get('/update', { commit: true }, { body, headers });
    assert.deepEqual(await core.ids({ q: 'word' }), ['z']);
    assert.match(await core.error(400, '/update', {}, { body: body.subarray(0, 50), headers }), /could not be read/);
    assert.match(await core.error(415, '/update', {}, { body, headers: { 'content-encoding': 'br' } }), /"br"/);
  });

  it('takes stream.body only where it is enabled, and no stream.file by default', async () => {
    const params = { 'stream.body': '[{"id":"s"}]', commit: true };
    assert.match(await core.error(400, '/update', params), /enableStreamBody/);
    const open = await createCore(
      withDispatcher('<requestParsers enableStreamBody="true" enableRemoteStreaming="true"/>'),
    );
    await open.get('/update', params);
    assert.deepEqual(await open.ids({ q: '*:*' }), ['s']);
    assert.match(await open.error(400, '/update', { 'stream.file': 'docs.json' }), /Remote Streaming/);
  });
});

describe('answers', () => {
  let core;
  before(async () => {
    const caching = withDispatcher('<httpCaching><cacheControl>max-age=30</cacheControl></httpCaching>');
    core = await createCore(caching, [
      { id: 'small' },
      { id: 'medium', text: 'a '.repeat(2000) },
      { id: 'large', text: 'b '.repeat(90_000) },
    ]);
  });
  const search = (headers, q = 'id:small', method = 'GET') => core.send('/select', { q }, { headers, method });

  it('gzips what is large, for clients that accept it', async () => {
    const encodings = [];
    for (const [id, accepted] of [
      ['small', 'gzip'],
      ['medium', 'gzip'],
      ['large', 'br, gzip'],
      ['large', 'gzip;q=0'],
    ]) {
      const { headers, json } = await search({ 'accept-encoding': accepted }, `id:${id}`);
      assert.equal(json.response.docs[0].id, id);
      encodings.push(headers.get('content-encoding'));
    }
    assert.deepEqual(encodings, [null, 'gzip', 'gzip', null]);
  });

  it('answers 304 and 412 by tag and by date, until a commit', async () => {
    const { headers } = await search();
    assert.equal(headers.get('cache-control'), 'max-age=30');
    const status = async (name, value) => (await search({ [name]: value })).status;
    assert.equal(await status('if-none-match', `"other", ${headers.get('etag')}`), 304);
    assert.equal(await status('if-modified-since', headers.get('last-modified')), 304);
    assert.equal(await status('if-match', '"other"'), 412);
    assert.equal(await status('if-unmodified-since', new Date(0).toUTCString()), 412);
    await core.update([{ id: 'new' }]);
    assert.equal(await status('if-none-match', headers.get('etag')), 200);
  });

  it('lets no cache keep an error or a real-time get', async () => {
    assert.equal((await search({}, 'nope:1')).headers.get('cache-control'), 'no-cache, no-store');
    assert.equal((await core.send('/get', { id: 'small' })).headers.get('etag'), null);
  });

  it("lets no cache keep a commit or a core's state", async () => {
    for (const path of ['/update', '/admin/luke', '/admin/segments', '/nowhere']) {
      assert.equal((await core.send(path, { commit: true })).headers.get('cache-control'), 'no-cache, no-store', path);
    }
  });

  it('forgives a doubled slash and needless escapes', async () => {
    assert.equal((await core.get('//sel%65ct/', { q: 'id:small' })).response.numFound, 1);
  });

  it('takes raw UTF-8 in a URL', async () => {
    const socket = await rawSocket();
    socket.write(`GET /solr/${core.name}/debug/dump?q=café HTTP/1.1\r\nHost: localhost\r\n\r\n`);
    assert.match(await text(socket), /^HTTP\/1.1 200 .*"q":"café"/s);
  });

  it('answers what is not HTTP, and unknown paths, in JSON', async () => {
    const reply = await text((await rawSocket()).end('GET /solr/x/select?q=two words HTTP/1.1\r\n\r\n'));
    assert.match(reply, /^HTTP\/1.1 400 .*"msg":"The request is not valid HTTP/s);
    assert.equal((await (await fetch(new URL('/nowhere', core.url))).json()).error.code, 404);
  });
});

describe('HTTP/2 without TLS', () => {
  async function exchange(session, path, body) {
    const posting = body && { ':method': 'POST', 'content-type': 'application/json' };
    const stream = session.request({ ':path': path, ...posting });
    if (body) stream.end(JSON.stringify(body));
    return JSON.parse(await text(stream));
  }

  it('serves large and concurrent requests on the same port', async () => {
    const core = await createCore();
    const { origin, pathname } = new URL(core.url);
    const session = connect(origin);
    try {
      const documents = Array.from({ length: 50 }, (_, i) => ({ id: `d${i}`, text: `w${i} `.repeat(25_000) }));
      await exchange(session, `${pathname}/update?commit=true`, documents);
      const answers = await Promise.all(documents.map((_, i) => exchange(session, `${pathname}/select?q=w${i}`)));
      assert.deepEqual(
        answers.map(({ response }) => response.docs[0].text[0]),
        documents.map((one) => one.text),
      );
      assert.equal((await exchange(session, `${pathname}/nope`, documents)).error.code, 404);
    } finally {
      session.close();
    }
  });

  it('knows a preface that comes in pieces', async () => {
    const socket = await rawSocket();
    socket.write('PRI * HTTP/2.0\r\n');
    await sleep(20);
    const [EMPTY_SETTINGS, SETTINGS_TYPE] = ['\0\0\0\x04\0\0\0\0\0', 4];
    socket.write(`\r\nSM\r\n\r\n${EMPTY_SETTINGS}`);
    const [frame] = await once(socket, 'data');
    socket.destroy();
    assert.equal(frame[3], SETTINGS_TYPE);
  });
});

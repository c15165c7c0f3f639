import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:http2';
import { request as httpsRequest } from 'node:https';
import { join } from 'node:path';
import { configXml, temporaryDirectory, writeConfigset } from '../support/server.ts';
import { makeCertificate, openssl } from '../support/tls.ts';
import { eventually, ownServer, rawRequest } from './support.ts';

describe('what requests may reach', () => {
  const source = createServer((request, reply) => {
    if (request.url === '/feed/moved') reply.writeHead(302, { location: '/private' });
    reply.end('[{"id":"url"}]');
  });
  let outside, sourceUrl;
  const server = ownServer(
    async (home) => {
      outside = temporaryDirectory();
      mkdirSync(join(outside, 'shared'));
      writeFileSync(join(outside, 'shared', 'docs.csv'), 'id\nfile\n');
      writeFileSync(join(outside, 'private.csv'), 'id\nprivate\n');
      symlinkSync(join(outside, 'private.csv'), join(outside, 'shared', 'link.csv'));
      symlinkSync(outside, join(home, 'way-out'));
      await once(source.listen(0, '127.0.0.1'), 'listening');
      sourceUrl = `http://127.0.0.1:${source.address().port}`;
      const SOLR_OPTS = `-Xss256k -Dsolr.allowPaths="${outside}/shared" -Dslow=0`;
      return {
        args: ['--allow-origin', 'https://shop.example', '--allow-host', 'search.example', '--log-format', 'json'],
        env: { SOLR_ENABLE_REMOTE_STREAMING: 'true', SOLR_ALLOW_URLS: `${sourceUrl}/feed`, SOLR_OPTS },
      };
    },
    {
      'solrconfig.xml': configXml().replace(
        '<query>',
        '<query><slowQueryThresholdMillis>${slow}</slowQueryThresholdMillis>',
      ),
    },
  );
  after(() => {
    source.close();
    rmSync(outside, { recursive: true });
  });
  const select = (headers, method) => rawRequest(`${server.url}/core/select?q=a`, { headers, method });

  it("refuses other sites' pages, and names that are not its own", async () => {
    const { origin } = new URL(server.url);
    for (const [status, headers] of [
      [403, { host: 'rebound.example:8983' }],
      [403, { host: '127.0.0.1.rebound.example' }],
      [403, { origin: 'https://other.example' }],
      [403, { origin: 'null' }],
      [403, { referer: 'http://other.example/page' }],
      [403, { 'sec-fetch-site': 'cross-site' }],
      [403, { 'sec-fetch-site': 'same-site', origin: 'http://localhost:3000' }],
      [200, { host: 'localhost:1' }],
      [200, { host: '[::1]:8983' }],
      [200, { host: 'Search.example' }],
      [200, { origin }],
      [200, { 'sec-fetch-site': 'none' }],
    ]) {
      assert.equal((await select(headers)).statusCode, status, JSON.stringify(headers));
    }
  });

  it('answers an allowed site with CORS headers', async () => {
    const headers = { origin: 'https://shop.example', 'sec-fetch-site': 'cross-site' };
    assert.equal((await select(headers, 'OPTIONS')).statusCode, 204);
    assert.equal((await select(headers)).headers['access-control-allow-origin'], headers.origin);
  });

  it('reads stream.file and stream.url only where allowed', async () => {
    const { core } = server;
    await core.get('/update', { 'stream.file': join(outside, 'shared', 'docs.csv') });
    await core.get('/update', { 'stream.url': `${sourceUrl}/feed/docs`, commit: true });
    for (const file of ['shared/link.csv', 'shared/../private.csv', join(server.home, 'core', 'core.properties')]) {
      await core.error(403, '/update', { 'stream.file': file.startsWith('/') ? file : `${outside}/${file}` });
    }
    for (const url of [`${sourceUrl}/feeds`, `${sourceUrl}/feed/../private`, `file://${outside}/private.csv`]) {
      await core.error(403, '/update', { 'stream.url': url });
    }
    assert.match(await core.error(400, '/update', { 'stream.url': `${sourceUrl}/feed/moved` }), /redirect/);
    assert.deepEqual(await core.ids({ q: '*:*' }), ['file', 'url']);
  });

  it('follows no link out of the home, and no shards', async () => {
    const create = { action: 'CREATE', name: 'x', instanceDir: 'way-out/x', configSet: '_default' };
    assert.match(await server.root.error(400, '/solr/admin/cores', create), /must lie inside/);
    assert.match(await server.core.error(400, '/select', { q: 'a', shards: `${sourceUrl}/feed` }), /cloud mode/);
  });

  it('lets no config lead out of the home either', async () => {
    writeConfigset(join(server.home, 'y'), { 'solrconfig.xml': configXml('<dataDir>${where}</dataDir>') });
    const create = { action: 'CREATE', name: 'y', 'property.where': join(outside, 'y') };
    assert.match(await server.root.error(400, '/solr/admin/cores', create), /dataDir .* must lie inside/);
    const healthcheckFile = join(outside, 'private.csv');
    const body = { 'add-requesthandler': { name: '/check', class: 'solr.PingRequestHandler', healthcheckFile } };
    await server.root.get('/solr/other/config', {}, { body });
    assert.match(await server.root.error(400, '/solr/other/check', { action: 'disable' }), /outside the core/);
  });

  it('logs slow queries, as JSON if asked, and counts refusals', async () => {
    await server.core.select({ q: 'two\nlines' });
    await eventually(() => server.output().includes('lines'));
    const entry = JSON.parse(
      server
        .output()
        .split('\n')
        .find((line) => line.includes('lines')),
    );
    assert.deepEqual([entry.level, entry.logger, entry.core], ['WARN', 'slow', 'core']);
    assert.match(entry.message, /path=\/select params=\{q=two\nlines\} status=0 QTime=\d+/);
    await select({ origin: 'null' });
    const { text } = await server.root.send('/solr/admin/metrics', { wt: 'prometheus' });
    assert.match(text, /^solr_metrics_node_container_refused_403 [1-9]/m);
  });
});

describe("TLS from Solr's key store, with client certificates", () => {
  let pem;
  const server = ownServer((home) => {
    const [cert, key] = makeCertificate(home);
    const store = join(home, 'store.p12');
    openssl('pkcs12 -export -passout pass:secret', '-in', cert, '-inkey', key, '-out', store);
    pem = { cert: readFileSync(cert), key: readFileSync(key) };
    return {
      args: ['--tls-client-ca', cert],
      env: { SOLR_SSL_KEY_STORE: store, SOLR_SSL_KEY_STORE_PASSWORD: 'secret' },
    };
  });

  it('admits only a client that has one', async () => {
    const ask = (options) => rawRequest(`${server.url}/core/select?q=a`, { ca: pem.cert, ...options }, httpsRequest);
    assert.equal((await ask(pem)).statusCode, 200);
    await assert.rejects(ask({}), /certificate required|ECONNRESET|hang up/);
  });
});

describe('a server on all addresses', () => {
  const server = ownServer(() => ({ env: { SOLR_JETTY_HOST: '0.0.0.0', SOLR_IP_ALLOWLIST: '127.0.0.1' } }));

  it('warns that it has no authentication', async () => {
    await eventually(() => server.output().includes('WARN'));
    assert.match(server.output(), /listens on 0.0.0.0 without authentication/);
  });
});

describe('TLS', () => {
  let ca;
  const server = ownServer((home) => {
    const [cert, key] = makeCertificate(home);
    ca = readFileSync(cert);
    writeFileSync(join(home, 'other', 'conf', 'solrconfig.xml'), '<broken');
    return {
      args: ['--tls-cert', cert, '--tls-key', key],
      env: { SOLR_IP_ALLOWLIST: '127.0.0.0/8', SOLR_IP_DENYLIST: '127.0.0.2' },
    };
  });
  const statusOf = async (path, options) =>
    (await rawRequest(server.url + path, { ca, ...options }, httpsRequest)).statusCode;

  it('serves HTTP/1.1 and, by ALPN, HTTP/2', async () => {
    assert.equal(await statusOf('/core/select?q=a'), 200);
    const session = connect(new URL(server.url).origin, { ca });
    const [headers] = await once(session.request({ ':path': '/solr/core/select?q=a' }).resume(), 'response');
    assert.deepEqual([session.alpnProtocol, headers[':status']], ['h2', 200]);
    session.close();
  });

  it('drops a connection from a denied address', async function () {
    // Only Linux has all of 127.0.0.0/8.
    if (process.platform !== 'linux') this.skip();
    await assert.rejects(statusOf('/core/select?q=a', { localAddress: '127.0.0.2' }), /ECONNRESET|disconnected/);
  });

  it('fails the strict health check while a core is broken', async () => {
    assert.equal(await statusOf('/admin/info/health'), 200);
    assert.equal(await statusOf('/admin/info/health?requireHealthyCores=true'), 503);
  });
});

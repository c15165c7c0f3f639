// A real server in a temporary home, for tests that go through HTTP.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A schema with the usual types and dynamic fields, plus any further declarations. */
export function schemaXml(declarations = '') {
  const types = { i: 'Int', l: 'Long', f: 'Float', d: 'Double', dt: 'Date' };
  const numeric = Object.entries(types).map(
    ([suffix, type]) => `
      <fieldType name="${type.toLowerCase()}" class="solr.${type}PointField"/>
      <dynamicField name="*_${suffix}" type="${type.toLowerCase()}"/>
      <dynamicField name="*_${suffix}s" type="${type.toLowerCase()}" multiValued="true"/>`,
  );
  return `<schema name="test" version="1.7">
    <uniqueKey>id</uniqueKey>
    <field name="id" type="string" required="true"/>
    <field name="_version_" type="long" indexed="false" stored="false"/>
    <field name="text" type="text" multiValued="true"/>
    <dynamicField name="*_t" type="text"/>
    <dynamicField name="*_s" type="string"/>
    <dynamicField name="*_ss" type="string" multiValued="true"/>
    <dynamicField name="*_b" type="boolean"/>
    <fieldType name="string" class="solr.StrField"/>
    <fieldType name="boolean" class="solr.BoolField"/>
    <fieldType name="text" class="solr.TextField" positionIncrementGap="100">
      <analyzer><tokenizer name="standard"/><filter name="lowercase"/></analyzer>
    </fieldType>
    ${numeric.join('')}
    ${declarations}
  </schema>`;
}

/** A solrconfig.xml with `/select` searching the field `text`, plus any further declarations. */
export function configXml(declarations = '') {
  return `<config>
    <luceneMatchVersion>9.12</luceneMatchVersion>
    <query><filterCache size="512"/></query>
    ${declarations.includes('<updateHandler') ? '' : '<updateHandler><updateLog/></updateHandler>'}
    <requestHandler name="/select" class="solr.SearchHandler">
      <lst name="defaults"><str name="df">text</str></lst>
    </requestHandler>
    ${declarations}
  </config>`;
}

export const temporaryDirectory = () => mkdtempSync(join(tmpdir(), 'sundog-test-'));

/** Writes a core's conf directory. `files` add to or replace solrconfig.xml and managed-schema.xml. */
export function writeConfigset(instanceDir, files = {}) {
  const all = { 'solrconfig.xml': configXml(), 'managed-schema.xml': schemaXml(), ...files };
  for (const [name, contents] of Object.entries(all)) {
    const path = join(instanceDir, 'conf', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
}

/** Sends requests under one URL. In `params` a list repeats the parameter. */
export class Client {
  constructor(
    public url,
    public headers = {},
  ) {}

  fetch(url, options) {
    return fetch(url, options);
  }

  /** Resolves to `{ status, headers, text, json }`. A body that is not text or bytes is sent as JSON. */
  async send(path, params = {}, { body, type = 'application/json', method, headers } = {}) {
    const pairs = Object.entries(params).flatMap(([name, value]) => [value].flat().map((one) => [name, String(one)]));
    const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const reply = await this.fetch(`${this.url}${path}?${new URLSearchParams(pairs)}`, {
      method: method ?? (body === undefined ? 'GET' : 'POST'),
      headers: { ...(body !== undefined && { 'content-type': type }), ...this.headers, ...headers },
      body: isRaw ? body : JSON.stringify(body),
    });
    const text = await reply.text();
    const json = reply.headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined;
    return { status: reply.status, headers: reply.headers, text, json };
  }

  /** The JSON answer of a request that must succeed. */
  async get(path, params, options) {
    const reply = await this.send(path, params, options);
    assert.equal(reply.status, 200, reply.text);
    return reply.json;
  }

  /** The message of a request that must fail with `status`. */
  async error(status, path, params, options) {
    const reply = await this.send(path, { ...params, wt: 'json' }, options);
    assert.equal(reply.status, status, reply.text);
    return reply.json.error.msg;
  }

  /** Posts to /update, and commits unless `params` say otherwise. */
  update(body, params = { commit: true }) {
    return this.get('/update', params, { body });
  }

  select(params) {
    return this.get('/select', params);
  }

  /** The ids that a search finds, in order. */
  async ids(params) {
    const { response } = await this.select({ fl: 'id', rows: 1000, ...params });
    return response.docs.map(({ id }) => id);
  }
}

let shared;
let coreCount = 0;

/** The server that all test files share, started on first use: a client for `/solr`, with `home`. */
export function sharedServer() {
  // A static import would be turned into a require, and the parts that load later would get a second copy of the rest.
  return (shared ??= import('sundog')
    .then(({ startServer }) => startServer({ home: temporaryDirectory(), port: 0 }))
    .then((server) => Object.assign(new Client(server.url), { home: server.home, close: server.close })));
}

/** Makes a core on the shared server and commits `documents` to it: a client for it, with `name`. */
export async function createCore(files = {}, documents = []) {
  const server = await sharedServer();
  const name = `core${++coreCount}`;
  writeConfigset(join(server.home, name), files);
  await server.get('/admin/cores', { action: 'CREATE', name });
  const core = Object.assign(new Client(`${server.url}/${name}`), { name });
  if (documents.length > 0) await core.update(documents);
  return core;
}

export async function mochaGlobalTeardown() {
  const server = await shared;
  await server?.close();
  if (server) rmSync(server.home, { recursive: true, force: true });
}

// A cluster of real processes on loopback: NATS servers, and nodes that can be killed, frozen and started again.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { strToU8, zipSync } from 'fflate';
import { onPath } from '../../scripts/programs.js';
import { printed, startNats, urlsOf } from '../../src/cloud/nats/local-servers.ts';
import { SUNDOG } from '../support/process.ts';
import { Client, configXml, schemaXml, temporaryDirectory } from '../support/server.ts';
import { makeCertificate, TlsClient } from '../support/tls.ts';
import { Wire } from './wire.ts';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** For a suite's `before`. */
export function needNats(suite) {
  suite.timeout(120_000);
  if (onPath('nats-server') || process.env.CI === 'true') return;
  console.warn('\nSkipped: the tests of clusters need nats-server on PATH.');
  suite.skip();
}

/** Resolves to what `check` gives once it stops throwing. */
export async function eventually(check, limitMs = 45_000) {
  for (const end = Date.now() + limitMs; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export function zipOf(files = {}) {
  const all = { 'solrconfig.xml': configXml(), 'managed-schema.xml': schemaXml(), ...files };
  return zipSync(Object.fromEntries(Object.entries(all).map(([name, text]) => [name, strToU8(text)])));
}

export const uploadConfigSet = (server, name, files, params = {}) =>
  server.get('/admin/configs', { action: 'UPLOAD', name, ...params }, { body: zipOf(files), type: 'application/zip' });

class Member {
  /** What `cutOff` cuts. */
  wires = [];

  constructor(public launch?) {}

  async start() {
    this.child = await this.launch();
    if (process.env.SHOW_LOGS)
      this.child.stderr.on('data', (text) => process.stderr.write(`${this.child.pid} ${text}`));
  }

  async stop(signal = 'SIGKILL') {
    if (this.child?.kill(signal)) await once(this.child, 'exit');
  }

  freeze = () => this.child.kill('SIGSTOP');
  thaw = () => this.child.kill('SIGCONT');
  cutOff = () => this.wires.forEach((wire) => wire.cut());
  rejoin = () => this.wires.forEach((wire) => wire.mend());
}

export class TestCluster {
  directory = temporaryDirectory();
  servers = [];
  nodes = [];
  #ca;
  #token = randomUUID();

  async start({ servers = 3, nodes = 3, env = {}, hasWires = false, hasTls = false, beforeNodes } = {}) {
    const ports = await freePorts(2 * servers + nodes);
    const natsPorts = Array.from({ length: servers }, () => ports.splice(0, 2));
    const nats = { directory: this.directory, token: this.#token, ports: natsPorts };
    const [cert, key] = hasTls ? makeCertificate(this.directory) : [];
    this.#ca = cert && readFileSync(cert);
    this.natsUrls = hasTls ? urlsOf(nats).replaceAll('nats:', 'tls:') : urlsOf(nats);
    this.servers = natsPorts.map(
      (_, i) => new Member(() => startNats(nats, i, cert && { tls: { cert_file: cert, key_file: key } })),
    );
    if (hasWires) await this.#wireServers(nats);
    const options = () => ({
      env: { ...process.env, ...env, SUNDOG_CLOUD_TOKEN: nats.token, ...(cert && { NODE_EXTRA_CA_CERTS: cert }) },
    });
    this.nodes = ports.map((port) => {
      const home = join(this.directory, `node${port}`);
      const wires = hasWires ? natsPorts.map(([clients]) => new Wire(clients)) : [];
      const wired = Promise.all(wires.map(async (wire) => `nats://127.0.0.1:${await wire.open()}`));
      const flags = ['--home', home, '--port', String(port), ...(hasTls ? ['--tls-cert', cert, '--tls-key', key] : [])];
      const launch = async () => {
        const urls = (await wired).join() || this.natsUrls;
        return printed(spawn(SUNDOG, ['start', ...flags, '--cloud', urls], options()), 'Sundog is serving');
      };
      const url = `${hasTls ? 'https' : 'http'}://127.0.0.1:${port}/solr`;
      const at = (name) => this.client(`${url}/${name}`);
      const name = `127.0.0.1:${port}_solr`;
      return Object.assign(new Member(launch), { home, wires, url, name, root: this.client(url), at });
    });
    await Promise.all(this.servers.map((server) => server.start()));
    await beforeNodes?.(this.nodes);
    await Promise.all(this.nodes.map((node) => node.start()));
    await eventually(async () => assert.equal((await this.admin('CLUSTERSTATUS')).cluster.live_nodes.length, nodes));
    return this;
  }

  /** Routes between the servers go over wires, and they tell each other of no other way. */
  async #wireServers(nats) {
    const advertise = `127.0.0.1:${await new Wire().open()}`;
    for (const [i, server] of this.servers.entries()) {
      const routeTo = async ([clients, routes], j) => {
        if (j === i) return [clients, routes];
        const wire = new Wire(routes);
        for (const end of [server, this.servers[j]]) end.wires.push(wire);
        return [clients, await wire.open()];
      };
      const ports = await Promise.all(nats.ports.map(routeTo));
      server.launch = () => startNats({ ...nats, ports }, i, { cluster: { advertise } });
    }
  }

  /** Has the server lead a shard's log, so that losing it takes an election. */
  async makeLeader(server) {
    const name = `nats${this.servers.indexOf(server) + 1}`;
    const connection = await this.connect();
    await eventually(async () => {
      const { streams } = await jetstreamManager(connection);
      const names = await streams.names('sundog.log.*').next();
      const groups = await Promise.all(names.map(async (log) => (await streams.info(log)).cluster));
      assert.ok(groups.every(({ leader, replicas }) => leader && replicas.every(({ current }) => current)));
      if (groups.some(({ leader }) => leader === name)) return;
      await connection.request(`$JS.API.STREAM.LEADER.STEPDOWN.${names[0]}`);
      assert.fail(`${name} leads no log.`);
    }, 90_000).finally(() => connection.close());
  }

  connect() {
    return connect({ servers: this.natsUrls.split(','), token: this.#token });
  }

  client(url, headers) {
    return this.#ca ? new TlsClient(url, headers, this.#ca) : new Client(url, headers);
  }

  admin(action, params = {}, node = this.nodes[0]) {
    return node.root.get('/admin/collections', { action, ...params });
  }

  /** Gives a client for the collection on each node. */
  async create(name, params = {}, files = {}) {
    await uploadConfigSet(this.nodes[0].root, name, files);
    await this.admin('CREATE', { name, 'collection.configName': name, ...params });
    return this.nodes.map((node) => node.at(name));
  }

  async shardsOf(collection, node) {
    return (await this.admin('CLUSTERSTATUS', { collection }, node)).cluster.collections[collection].shards;
  }

  /** Waits until all replicas are active and those of each shard hold the same. Gives the documents by shard. */
  converged(collection) {
    return eventually(async () => {
      const byShard = {};
      for (const [name, { replicas, state }] of Object.entries(await this.shardsOf(collection))) {
        if (state !== 'active') continue;
        for (const replica of Object.values(replicas)) {
          assert.equal(replica.state, 'active', replica.core);
          const params = { q: '*:*', fl: '*,_version_', sort: 'id asc', rows: 1e6, distrib: false };
          const { text } = await new Client(`${replica.base_url}/${replica.core}`).send('/select', params);
          // A version has more digits than a number keeps.
          const { docs } = JSON.parse(text.replace(/("_version_":)(\d+)/g, '$1"$2"')).response;
          assert.deepEqual(docs, (byShard[name] ??= docs));
        }
      }
      return byShard;
    });
  }

  async stop() {
    await Promise.all([...this.nodes, ...this.servers].map((member) => member.stop()));
    rmSync(this.directory, { recursive: true, force: true });
  }
}

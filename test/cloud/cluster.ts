// A cluster of real processes on loopback: NATS servers, and nodes that can be killed, frozen and started again.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { strToU8, zipSync } from 'fflate';
import { printed, startNats, urlsOf } from '../../src/cloud/nats/local-servers.ts';
import { SUNDOG } from '../support/process.ts';
import { Client, configXml, schemaXml, temporaryDirectory } from '../support/server.ts';
import { Wire } from './wire.ts';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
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

  async start({ servers = 3, nodes = 3, env = {}, hasWires = false } = {}) {
    const ports = await freePorts(2 * servers + nodes);
    const natsPorts = Array.from({ length: servers }, () => ports.splice(0, 2));
    const nats = { directory: this.directory, token: randomUUID(), ports: natsPorts };
    this.natsUrls = urlsOf(nats);
    this.servers = natsPorts.map(() => new Member());
    if (hasWires) await this.#wireServers(nats);
    else for (const [i, server] of this.servers.entries()) server.launch = () => startNats(nats, i);
    this.nodes = ports.map((port) => {
      const home = join(this.directory, `node${port}`);
      const wires = hasWires ? natsPorts.map(([clients]) => new Wire(clients)) : [];
      const wired = Promise.all(wires.map(async (wire) => `nats://127.0.0.1:${await wire.open()}`));
      const launch = async () => {
        const flags = [
          'start',
          '--home',
          home,
          '--port',
          String(port),
          '--cloud',
          (await wired).join() || this.natsUrls,
        ];
        const child = spawn(SUNDOG, flags, { env: { ...process.env, ...env, SUNDOG_CLOUD_TOKEN: nats.token } });
        if (process.env.SHOW_LOGS) child.stderr.on('data', (text) => process.stderr.write(`${port} ${text}`));
        return printed(child, 'Sundog is serving');
      };
      const url = `http://127.0.0.1:${port}/solr`;
      const at = (name) => new Client(`${url}/${name}`);
      return Object.assign(new Member(launch), {
        home,
        wires,
        url,
        name: `127.0.0.1:${port}_solr`,
        root: new Client(url),
        at,
      });
    });
    await Promise.all(this.servers.map((server) => server.start()));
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
      server.launch = () => startNats({ ...nats, ports }, i, { advertise });
    }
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

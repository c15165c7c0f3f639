// Installs Sundog outside the checkout, from `npm pack` and from a git URL, and has each copy do the main job.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { ROOT } from './setup.js';

const SQLITE = join(ROOT, 'node_modules', 'better-sqlite3');
const SQLITE_VERSION = JSON.parse(readFileSync(join(SQLITE, 'package.json'), 'utf8')).version;

const scratch = mkdtempSync(join(tmpdir(), 'sundog-package-'));
// What `npm run` says of this checkout must not reach the installs.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
);
const env = { ...Object.fromEntries(inherited), npm_config_better_sqlite3_local_prebuilds: scratch };
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

/** Offers the checkout's SQLite as a prebuilt binary, so that no install compiles it again. */
function offerSqlite() {
  const { versions, platform, arch } = process;
  const archive = `better-sqlite3-v${SQLITE_VERSION}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  run(SQLITE, 'tar', '-czf', join(scratch, archive), 'build/Release/better_sqlite3.node');
}

function install(directory, source) {
  mkdirSync(directory);
  const allowScripts = { 'better-sqlite3': true };
  writeFileSync(join(directory, 'package.json'), JSON.stringify({ private: true, allowScripts }));
  run(
    directory,
    'npm',
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    source,
    `better-sqlite3@${SQLITE_VERSION}`,
  );
  return join(directory, 'node_modules', '.bin', 'sundog');
}

async function urlOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const url = /http:\S+\/solr/.exec(line)?.[0];
    if (url) return url;
  }
  throw new Error('The server did not start.');
}

async function textAt(url) {
  const reply = await fetch(url);
  assert.equal(reply.status, 200, `${url} answered with status ${reply.status}.`);
  return reply.text();
}

async function doMainJob(directory, sundog) {
  const server = spawn(sundog, ['example', '--port', '0'], { cwd: directory, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  try {
    const url = await urlOf(server);
    const found = async (path) => JSON.parse(await textAt(url + path)).response.numFound;
    assert.ok((await found('/example/select?q=halo')) > 0);
    writeFileSync(join(directory, 'books.csv'), 'id,title\n1,Clouds\n2,Rain\n');
    run(directory, sundog, 'create', '-c', 'books', '-p', new URL(url).port);
    run(directory, sundog, 'post', '--url', `${url}/books/update`, 'books.csv');
    assert.equal(await found('/books/select?q=title:clouds'), 1);
    const files = [...(await textAt(`${url}/`)).matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => path);
    assert.ok(files.some((path) => path.endsWith('.js')));
    for (const path of [...files, '/service/list', '/stories/streams']) await textAt(new URL(path, `${url}/`));
    run(directory, process.execPath, '--input-type=module', '-e', "import { startServer } from 'sundog';");
  } finally {
    server.kill();
  }
  assert.deepEqual(await exited, [0, null]);
}

const SOURCES = {
  tarball: () =>
    join(scratch, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1)),
  git: () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${run(ROOT, 'git', 'rev-parse', 'HEAD').trim()}`,
};

try {
  offerSqlite();
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES);
  for (const name of names) {
    const directory = join(scratch, name);
    await doMainJob(directory, install(directory, SOURCES[name]()));
    console.log(`Installed from ${name}: it creates, indexes, searches and serves its UI.`);
  }
  console.log(`${names.length} passing`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

// Real databases in temporary directories. Each gives `{ url, user, execute, stop }`; the servers listen on loopback.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, realpathSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import Sqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { sharedServer, temporaryDirectory } from '../support/server.ts';

const run = promisify(execFile);
const HOST = '127.0.0.1';

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A directory and the options to run in it. Neither server will run as root. */
function workplace() {
  const cwd = temporaryDirectory();
  if (process.getuid() !== 0) return { cwd };
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  chownSync(cwd, uid, gid);
  return { cwd, uid, gid };
}

async function serve(program, args, place, stopSignal, connect) {
  const server = spawn(program, args, { ...place, stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(server, 'exit');
  let output = '';
  server.stderr.on('data', (text) => (output += text));
  process.once('exit', () => server.kill(stopSignal));
  let client;
  while (!(client = await connect().catch(() => sleep(100))))
    if (server.exitCode !== null) throw new Error(`${program} stopped: ${output}`);
  return {
    execute: (sql) => client.query(sql),
    async stop() {
      await client.end();
      server.kill(stopSignal);
      await exited;
      rmSync(place.cwd, { recursive: true });
    },
  };
}

export async function startPostgres(program) {
  const [place, port, user] = [workplace(), await freePort(), 'importer'];
  await run(
    join(dirname(realpathSync(program)), 'initdb'),
    ['-D', 'data', '-U', user, '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    place,
  );
  const server = await serve(
    program,
    ['-D', 'data', '-h', HOST, '-p', String(port), '-k', '', '-F'],
    place,
    'SIGQUIT',
    async () => {
      const client = new pg.Client({ host: HOST, port, user, database: 'postgres' });
      await client.connect();
      return client;
    },
  );
  const dropOthers = () =>
    server.execute(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = '${user}' AND backend_type = 'client backend' AND pid <> pg_backend_pid()`,
    );
  return { ...server, dropOthers, user, url: `jdbc:postgresql://${HOST}:${port}/postgres` };
}

export async function startMariadb(program) {
  const [place, port, user] = [workplace(), await freePort(), 'root'];
  const options = [
    '--no-defaults',
    `--datadir=${place.cwd}/data`,
    '--innodb-log-file-size=4M',
    '--innodb-buffer-pool-size=16M',
  ];
  await run(
    'mariadb-install-db',
    [...options, '--auth-root-authentication-method=normal', '--skip-test-db', '--skip-name-resolve'],
    place,
  );
  const listening = [`--bind-address=${HOST}`, `--port=${port}`, `--socket=${place.cwd}/socket`];
  const server = await serve(program, [...options, ...listening], place, 'SIGKILL', () =>
    mysql.createConnection({ host: HOST, port, user, multipleStatements: true }),
  );
  await server.execute('CREATE DATABASE shop CHARACTER SET utf8mb4; USE shop');
  async function dropOthers() {
    const [others] = await server.execute(
      "SELECT id FROM information_schema.processlist WHERE db = 'shop' AND id <> CONNECTION_ID()",
    );
    for (const { id } of others) await server.execute(`KILL ${id}`).catch(() => 'it has just ended by itself');
  }
  return { ...server, dropOthers, user, url: `jdbc:mysql://${HOST}:${port}/shop` };
}

export async function startSqlite() {
  const path = join((await sharedServer()).home, 'shop.db');
  const database = new Sqlite(path);
  return { url: `jdbc:sqlite:${path}`, user: '', execute: (sql) => database.exec(sql), stop: () => database.close() };
}

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { SUNDOG } from '../support/process.ts';
import { configXml } from '../support/server.ts';

/** Runs the command line to its end. */
export function sundog(...args) {
  return new Promise((resolve) =>
    execFile(SUNDOG, args, (error, stdout, stderr) => resolve({ code: error?.code ?? 0, output: stdout + stderr })),
  );
}

/** Tries until `check` stops throwing. */
export async function eventually(check) {
  for (let tries = 300; ; tries--) {
    try {
      return await check();
    } catch (error) {
      if (tries === 0 || !(error instanceof assert.AssertionError)) throw error;
      await sleep(100);
    }
  }
}

/** A solrconfig.xml whose /replication has one section, such as `leader`, with these settings. */
export function replicationConfig(section, settings) {
  const items = Object.entries(settings).map(([name, value]) => `<str name="${name}">${value}</str>`);
  return configXml(`<requestHandler name="/replication" class="solr.ReplicationHandler">
    <lst name="${section}">${items.join('')}</lst></requestHandler>`);
}

/** Changes a file behind the checksums' back, as a failing disk would. */
export function tamper(file, sql) {
  const database = new Sqlite(file);
  assert.ok(database.prepare(sql).run().changes > 0);
  database.close();
}

export const ZERO_PAGES = 'UPDATE pages SET data = zeroblob(length(data)) WHERE id % 16777216 > 0';

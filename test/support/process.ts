// The server as its own process, for tests that kill and restart it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Client, temporaryDirectory, writeConfigset } from './server.ts';

export const SUNDOG = fileURLToPath(new URL('../../bin/sundog', import.meta.url));

/** A new home that holds one core, named `core`. */
export function homeWithCore(files = {}) {
  const home = temporaryDirectory();
  writeConfigset(join(home, 'core'), files);
  writeFileSync(join(home, 'core', 'core.properties'), '');
  return home;
}

/** Runs `sundog` until it prints `readyText`. `core` is a client for the core of `homeWithCore`. */
export async function startProcess(
  home,
  { command = 'start', args = [], env = {}, readyText = '/solr/', launcher = [] } = {},
) {
  const [program, ...rest] = [...launcher, SUNDOG, command, '--home', home, '--port', '0', ...args];
  const child = spawn(program, rest, { env: { ...process.env, ...env } });
  const exited = once(child, 'exit');
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => (output += chunk).includes(readyText) && resolve());
    exited.then(() => reject(new Error(`The server stopped: ${output}`)));
  });
  const url = /https?:\S+?\/solr/.exec(output)[0];
  return {
    url,
    pid: child.pid,
    core: new Client(`${url}/core`),
    output: () => output,
    /** Resolves to the exit code. */
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

// Runs the clients that are written in other languages, and fetches them when they are missing.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

// Debian's packages are for Debian's own Python.
const PYTHON = '/usr/bin/python3';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const run = async (command, ...args) => (await promisify(execFile)(command, args)).stdout;

/** What a program saw, by client and step: `{ 'http1 index': 'a b c' }`. */
const sightings = (output) =>
  Object.fromEntries([...output.matchAll(/^(\w+ \w+): ?(.*)$/gm)].map((line) => line.slice(1)));

/** Installs Debian packages unless the command works. */
async function need(packages, ...command) {
  try {
    await run(...command);
  } catch (cause) {
    if (process.getuid?.() !== 0) throw new Error(`Install ${packages.join(' and ')} first.`, { cause });
    const install = () => run('apt-get', 'install', '--yes', '--no-install-recommends', ...packages);
    await install().catch(() => run('apt-get', 'update').then(install));
  }
}

async function solrjClassPath() {
  const pom = here('solrj/pom.xml');
  const version = createHash('sha1').update(readFileSync(pom)).digest('hex').slice(0, 12);
  const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sundog', `solrj-${version}`);
  if (!existsSync(join(cache, 'ready'))) {
    await need(['maven'], 'mvn', '--version');
    mkdirSync(cache, { recursive: true });
    await run(
      'mvn',
      '--quiet',
      '--batch-mode',
      '--file',
      pom,
      'dependency:copy-dependencies',
      `-DoutputDirectory=${cache}`,
    );
    writeFileSync(join(cache, 'ready'), '');
  }
  return join(cache, '*');
}

export async function runSolrj(url, clients, program = 'SolrjCheck') {
  await need(['default-jdk-headless'], 'javac', '-version');
  const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];
  return sightings(
    await run('java', ...quickStart, '-cp', await solrjClassPath(), here(`solrj/${program}.java`), url, ...clients),
  );
}

export async function runPysolr(coreUrl) {
  await need(['python3-pysolr', 'python3-requests'], PYTHON, '-c', 'import pysolr');
  return sightings(await run(PYTHON, here('pysolr_check.py'), coreUrl));
}

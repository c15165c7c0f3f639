// Brings a checkout up to date: installs dependencies when they are missing and builds when a source is newer.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BUILD_STAMP = join(ROOT, 'dist', '.built');

// Progress goes to stderr, so that a command's own output stays clean.
const run = (command, args, env) => execFileSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], env });

function install() {
  console.error('Installing dependencies. SQLite may have to compile, which takes about two minutes.');
  const nodeDirectory = dirname(dirname(process.execPath));
  const hasHeaders = existsSync(join(nodeDirectory, 'include', 'node', 'node.h'));
  run('npm', ['ci', '--include=dev'], { ...(hasHeaders && { npm_config_nodedir: nodeDirectory }), ...process.env });
}

// Every command of a checkout runs this, so it spares the cost of joining paths.
function hasNewerFile(directory, time) {
  return readdirSync(directory, { withFileTypes: true }).some((entry) => {
    const path = `${directory}/${entry.name}`;
    return entry.isDirectory() ? hasNewerFile(path, time) : statSync(path).mtimeMs > time;
  });
}

function isBuildStale() {
  return hasNewerFile(join(ROOT, 'src'), statSync(BUILD_STAMP, { throwIfNoEntry: false })?.mtimeMs ?? 0);
}

/** A pull may have added one. */
function lacksDependency() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  return Object.keys({ ...dependencies, ...devDependencies }).some(
    (name) => !existsSync(join(ROOT, 'node_modules', name)),
  );
}

export function setUp() {
  if (!existsSync(join(ROOT, 'node_modules', '.package-lock.json'))) install();
  if (!isBuildStale()) return;
  if (lacksDependency()) install();
  run(process.execPath, [join(ROOT, 'scripts', 'build.js')]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) setUp();

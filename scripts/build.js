// Bundles src/ into dist/: a few large files start several times faster than hundreds of small ones.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import loadWabt from 'wabt';
import { BUILD_STAMP, ROOT } from './setup.js';

const dist = join(ROOT, 'dist');
const sources = readdirSync(join(ROOT, 'src'), { recursive: true });
const entries = sources.filter((path) => /^(cli.main|library|.*\.worker)\.ts$/.test(path));

rmSync(dist, { recursive: true, force: true });
await build({
  entryPoints: entries.map((path) => ({ in: join(ROOT, 'src', path), out: basename(path, '.ts') })),
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  sourcemap: true,
  logLevel: 'warning',
});

const wabt = await loadWabt();
for (const path of sources.filter((source) => source.endsWith('.wat'))) {
  const assembled = wabt.parseWat(path, readFileSync(join(ROOT, 'src', path), 'utf8'), { threads: true });
  assembled.validate({ threads: true });
  writeFileSync(join(dist, `${basename(path, '.wat')}.wasm`), assembled.toBinary({}).buffer);
}

await build({
  entryPoints: ['main.tsx', 'index.html', 'logo.svg'].map((file) => join(ROOT, 'src', 'ui', file)),
  outdir: join(dist, 'ui'),
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
});
writeFileSync(BUILD_STAMP, '');

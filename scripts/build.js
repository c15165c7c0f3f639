// Bundles src/ into dist/: a few large files start several times faster than hundreds of small ones.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { build as bundleUi } from 'esbuild';
import { build as bundleServer } from 'rolldown';
import loadWabt from 'wabt';
import { BUILD_STAMP, ROOT } from './setup.js';

const dist = join(ROOT, 'dist');
const sources = readdirSync(join(ROOT, 'src'), { recursive: true });
const entries = sources.filter((path) => /^(cli.main|library|.*\.worker)\.ts$/.test(path));

rmSync(dist, { recursive: true, force: true });
// Rolldown keeps constants constant, which V8 repays with searches a sixth faster. It has no CSS, so esbuild does the UI.
await bundleServer({
  cwd: ROOT,
  input: Object.fromEntries(entries.map((path) => [basename(path, '.ts'), join(ROOT, 'src', path)])),
  platform: 'node',
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  optimization: { inlineConst: { mode: 'all', pass: 3 } },
  preserveEntrySignatures: 'allow-extension',
  output: { dir: dist, format: 'esm', sourcemap: true, comments: false },
});

const wabt = await loadWabt();
for (const path of sources.filter((source) => source.endsWith('.wat'))) {
  const assembled = wabt.parseWat(path, readFileSync(join(ROOT, 'src', path), 'utf8'), { threads: true });
  assembled.validate({ threads: true });
  writeFileSync(join(dist, `${basename(path, '.wat')}.wasm`), assembled.toBinary({}).buffer);
}

await bundleUi({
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

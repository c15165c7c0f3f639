import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));
const VALUE_IMPORT = /^(?:import|export) (?!type )[\w\s{},*]+ from '(\.[^']+\.tsx?)';$/gm;

describe('the source files', () => {
  it('import no values in a circle', () => {
    const cleared = new Set<string>();
    function visit(file: string, path: string[]) {
      assert.ok(!path.includes(file), [...path.slice(path.indexOf(file)), file].join(' imports '));
      if (cleared.has(file)) return;
      for (const [, target] of readFileSync(join(SOURCE, file), 'utf8').matchAll(VALUE_IMPORT)) {
        visit(join(dirname(file), target), [...path, file]);
      }
      cleared.add(file);
    }
    for (const file of readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })) {
      if (/\.tsx?$/.test(file)) visit(file, []);
    }
    assert.ok(cleared.has(join('cli', 'main.ts')));
  });
});

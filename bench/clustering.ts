// Does clustering cost more per document as the input grows?
// Usage: npx tsx bench/clustering.ts FILE.jsonl[.gz], where each of at least 10,000 lines has a title and a body.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { ALGORITHMS } from '../src/mining/clustering/algorithms.ts';
import type { TextDocument } from '../src/mining/corpus.ts';
import { languageNamed } from '../src/mining/languages.ts';

const [path] = process.argv.slice(2);
const bytes = path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path);
const lines = bytes.toString().trim().split('\n');
const documents = lines.map((line): TextDocument => {
  const { title, body } = JSON.parse(line) as { title: string; body: string };
  return Object.entries({ title, body });
});

for (const [name, algorithm] of ALGORITHMS) {
  if (name === 'Lingo3G') continue;
  const cpuMillis = (count: number): number => {
    const before = process.cpuUsage();
    algorithm.configure({})(documents.slice(0, count), languageNamed('English'));
    const { user, system } = process.cpuUsage(before);
    return Math.round((user + system) / 1000);
  };
  cpuMillis(1000);
  const [small, large] = [cpuMillis(1000), cpuMillis(10_000)];
  console.log(
    `${name}: ${small} CPU ms for 1,000 and ${large} for 10,000, ${(large / small).toFixed(1)} times as much`,
  );
}

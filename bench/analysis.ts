// Analysis speed on one thread: npx tsx bench/analysis.ts TEXT_FILE
import { readFileSync } from 'node:fs';
import { buildAnalyzer } from '../src/analysis/build-analyzer.ts';
import { WHOLE_ANALYZER_RESOURCES } from '../src/analysis/whole-analyzers.ts';

const ROUNDS = 15;
const text = readFileSync(process.argv[2], 'utf8');
const pieces = text.match(/[^]{1,2000}/g) ?? [];
const spans = new Int32Array(4002);

function report(label: string, work: (piece: string) => unknown): void {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    for (const piece of pieces) work(piece);
    return performance.now() - start;
  });
  console.log(`${label}: ${(Buffer.byteLength(text) / 1000 / Math.min(...times)).toFixed(0)} MB/s`);
}

for (const className of ['StandardAnalyzer', 'WhitespaceAnalyzer', 'EnglishAnalyzer']) {
  const analyzer = buildAnalyzer(
    { className, charFilters: [], filters: [] },
    { resources: WHOLE_ANALYZER_RESOURCES, luceneVersion: [9, 12], notice: console.warn },
  );
  report(`${className}, finding words`, (piece) => analyzer.wordPath?.scan(piece, spans));
  report(`${className}, making tokens`, (piece) => analyzer.analyze(piece));
}

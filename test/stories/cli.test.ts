import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { madeStream } from '../../bench/stories-stream.ts';
import { packagePath } from '../../src/base/package.ts';
import { temporaryDirectory } from '../support/server.ts';

describe('sundog stories', () => {
  let cwd;
  const write = (name, content) => writeFileSync(join(cwd, name), content);
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const attempt = (line) =>
    spawnSync(process.execPath, [packagePath('bin/sundog'), 'stories', ...line.split(' ')], { cwd, encoding: 'utf8' });
  const run = (line) => {
    const { status, stdout, stderr } = attempt(line);
    assert.equal(status, 0, stderr);
    return stdout;
  };
  before(() => {
    cwd = temporaryDirectory();
    const lines = (seed) => [...madeStream(200, 0, seed)].map((article) => JSON.stringify(article)).join('\n');
    write('train.jsonl.gz', gzipSync(lines(1)));
    write('test.jsonl', lines(2));
  });
  after(() => rmSync(cwd, { recursive: true }));

  it('trains, assigns and evaluates', () => {
    run('train train.jsonl.gz --model model');
    write('assigned', run('assign test.jsonl --model model'));
    assert.ok(JSON.parse(run('evaluate test.jsonl assigned --json')).all.bCubed.f1 > 0.85);
    assert.equal(run('assign test.jsonl --model model --state state.db'), read('assigned'));
  });

  it('runs the steps alone, through SVMlight files', () => {
    run('examples rank train.jsonl.gz --out rank');
    const qids = (name) => new Set(read(name).match(/qid:\d+/g));
    assert.ok([...qids('rank.dev')].every((qid) => !qids('rank.train').has(qid)));
    assert.equal(Math.round(qids('rank.train').size / qids('rank.dev').size), 4);
    run('fit rank rank.train rank.dev --model steps');
    run('examples accept train.jsonl.gz --out accept --model steps');
    assert.match(read('accept.train'), /^([01]( \d+:[\d.e-]+)+\n)+$/);
    run('fit accept accept.train accept.dev --model steps');
    assert.match(run('evaluate test.jsonl --model steps'), /^all +200 .* (0\.[89]\d\d|1\.000)$/m);
  });

  it('imports a LIBLINEAR model whose first class is the negative one', () => {
    write('linear', 'solver_type L2R_L2LOSS_SVC\nnr_class 2\nlabel 0 1\nnr_feature 1\nbias 1\nw\n-2 \n0.5 \n');
    run('import accept linear --model imported');
    const { bias, weights } = JSON.parse(read('imported')).accept;
    assert.deepEqual([bias, weights.words, weights.names], [-0.5, 2, 0]);
  });

  it('names the file, line and member of bad input', () => {
    write('bad.jsonl', '{"id":"a","title":"x"}\n{"id":"b","title":"x","timestamp":"soon"}');
    assert.match(attempt('assign bad.jsonl').stderr, /bad.jsonl, line 2: "timestamp" must be/);
    assert.match(attempt('train bad.jsonl --model m').stderr, /line 1: "story_id" is required/);
    assert.match(attempt('assign missing.gz').stderr, /^sundog: missing.gz: ENOENT/);
    write('future', '{"version":2}');
    assert.match(attempt('assign test.jsonl --model future').stderr, /has format 2, but this Sundog reads format 1/);
  });
});

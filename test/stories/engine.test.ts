import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { madeStream } from '../../bench/stories-stream.ts';
import { parseArticle } from '../../src/stories/article.ts';
import { StoryEngine } from '../../src/stories/engine.ts';
import { loadModel } from '../../src/stories/model.ts';
import { temporaryDirectory } from '../support/server.ts';

const article = (id, title, more = {}) => parseArticle({ id, title, timestamp: '2024-03-01', lang: 'en', ...more });
const made = (count) => [...madeStream(count, 0)].map(parseArticle);
const NEWS = [
  article('v1', 'Volcano erupts near Grindavik in Iceland'),
  article('c1', 'Carlsen wins chess championship at Toronto'),
  article('v2', 'Iceland volcano erupts again, Grindavik evacuated'),
  article('c2', 'Toronto chess championship goes to Carlsen', { timestamp: '2024-03-02' }),
  article('v3', 'Grindavik volcano erupts: Iceland on alert'),
];

describe('StoryEngine', () => {
  let directory;
  let engines;
  const open = (options = {}, name = 'stories.db') => {
    engines.push(new StoryEngine(join(directory, name), options));
    return engines.at(-1);
  };
  beforeEach(() => {
    directory = temporaryDirectory();
    engines = [];
  });
  afterEach(() => {
    for (const engine of engines) engine.close();
    rmSync(directory, { recursive: true });
  });

  it('gives whole words as keywords, and no function words', () => {
    const keywordsOf = (title, more) => {
      const engine = open({}, `${engines.length}.db`);
      return engine.get(engine.add(article('a', title, more)).storyId).keywords.toSorted();
    };
    assert.deepEqual(keywordsOf('The cost of the strike in 2024'), ['cost', 'strike']);
    assert.deepEqual(keywordsOf(' ', { body: 'Der Streik ist aus und vorbei', lang: '' }), ['Streik', 'vorbei']);
    assert.deepEqual(keywordsOf('アイスランドの火山', { lang: 'ja' }), ['アイスランド', '火山']);
  });

  it('reads each way to write a zone', () => {
    for (const clock of ['T12:00Z', ' 12:00:00.000', 'T13:00:00+01', 'T17:30+0530', 'T09:00-03:00'])
      assert.equal(article('a', 'x', { timestamp: `2024-03-01${clock}` }).time, Date.UTC(2024, 2, 1, 12));
  });

  it('groups, labels, filters and pages stories', () => {
    const engine = open();
    assert.deepEqual(
      engine.addAll(NEWS).map(({ storyId }) => storyId),
      ['1', '2', '1', '2', '1'],
    );
    const ids = (query) => engine.list(query).stories.map(({ id }) => id);
    assert.deepEqual(ids({}), ['2', '1']);
    assert.deepEqual(ids({ sort: 'size' }), ['1', '2']);
    assert.deepEqual(ids({ minSize: 3 }), ['1']);
    assert.deepEqual(ids({ from: Date.UTC(2024, 2, 2) }), ['2']);
    const story = engine.get('2', { rows: 1 });
    assert.match(story.label, /Carlsen/);
    assert.ok(story.keywords.includes('chess'));
    assert.deepEqual(
      story.articles.map(({ id }) => id),
      ['c2'],
    );
    assert.deepEqual(
      story.timeline.map(({ day }) => day),
      ['2024-03-01', '2024-03-02'],
    );
    assert.equal(engine.get('9'), undefined);
  });

  it('joins articles across scripts by their names', () => {
    const engine = open();
    engine.addAll(NEWS);
    const russian = article('r', 'Карлсен выиграл чемпионат в Торонто', { lang: 'ru', timestamp: '2024-03-02' });
    assert.equal(engine.add(russian).storyId, engine.storyOf('c1'));
  });

  it('joins articles by their vectors alone', () => {
    const engine = open();
    const vectors = [
      [1, 0.2, 0, 0.4],
      [-0.3, 0, 1, 0.1],
      [1, 0.25, 0, 0.35],
    ];
    const added = engine.addAll(vectors.map((vector, i) => article(`d${i}`, '', { vector })));
    assert.deepEqual(
      added.map(({ storyId }) => storyId),
      ['1', '2', '1'],
    );
  });

  it('counts a repeated article once', () => {
    const engine = open();
    const added = engine.addAll([NEWS[0], NEWS[0]]);
    assert.deepEqual(
      [...added, engine.add(NEWS[0])].map(({ repeated }) => repeated),
      [false, true, true],
    );
    assert.equal(engine.get('1').size, 1);
  });

  it('finds near stories, reports merges and follows merged ids', () => {
    const model = loadModel();
    const always = (bias) => ({ bias, weights: model.accept.weights.map(() => 0) });
    const shy = open({ model: { ...model, accept: always(-1) } });
    shy.addAll([NEWS[0], NEWS[2]]);
    assert.equal(shy.near('1')[0].id, '2');
    const { storyId, merges } = open({ model: { ...model, merge: always(1) } }).add(NEWS[4]);
    const [from, moved] = storyId === '1' ? ['2', 'v2'] : ['1', 'v1'];
    assert.deepEqual(merges, [{ from, into: storyId, articles: [moved] }]);
    assert.equal(shy.get(from).id, storyId);
    assert.equal(shy.get(from).size, 3);
    assert.equal(shy.add(article('n', 'Something else')).storyId, '3');
  });

  it('archives stories when the pool is full or the stream has moved on, but not for one wrong date', () => {
    const small = open({ maxActive: 1 }, 'small.db');
    small.addAll(NEWS.slice(0, 3));
    assert.deepEqual([small.get('1').archived, small.storyOf('v2')], [true, '3']);

    const engine = open();
    engine.addAll([...made(20), article('wrong', 'From the future', { timestamp: '2999-01-01' })]);
    assert.equal(engine.get('1').archived, false);
    engine.addAll(Array.from({ length: 20 }, (_, i) => article(`l${i}`, 'Much later', { timestamp: '2025-01-01' })));
    assert.equal(engine.get('1').archived, true);
    engine.addAll(Array.from({ length: 20 }, (_, i) => article(`m${i}`, 'Next year', { timestamp: '2026-01-01' })));
    assert.equal(engine.get(engine.storyOf('l0')).archived, true);
  });

  it('keeps nothing of a batch that fails', () => {
    const engine = open();
    assert.throws(() => engine.addAll([NEWS[0], { ...NEWS[1], time: NaN }]));
    assert.equal(engine.status().articles, 0);
    assert.equal(engine.add(NEWS[2]).storyId, '1');
    assert.equal(engine.get('1').size, 1);
  });

  it('carries on after kill -9 as if nothing had happened', () => {
    const articles = made(2150);
    const script = `import { StoryEngine } from './src/stories/engine.ts';
      import { readFileSync } from 'node:fs';
      new StoryEngine(process.argv[1]).addAll(JSON.parse(readFileSync(0, 'utf8')));
      process.kill(process.pid, 'SIGKILL');`;
    const flags = ['--import=tsx', '--input-type=module', '-e', script, join(directory, 'stories.db')];
    assert.equal(
      spawnSync(process.execPath, flags, { input: JSON.stringify(articles.slice(0, 2050)) }).signal,
      'SIGKILL',
    );
    const [resumed, steady] = [open(), open({}, 'steady.db')];
    resumed.addAll(articles);
    steady.addAll(articles);
    assert.deepEqual(resumed.list({ rows: 40 }), steady.list({ rows: 40 }));
  });
});

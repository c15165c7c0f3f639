import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { openStream } from '../../src/stories/streams.ts';
import { FEATURES } from '../../src/stories/features.ts';
import { loadModel, saveModel } from '../../src/stories/model.ts';
import { analysisCore, subjectDocuments } from '../support/explore.ts';
import { configXml, sharedServer } from '../support/server.ts';
import { chain, coreWith, indexed, processor } from './chains.ts';

const TITLES = [
  'Volcano erupts near Grindavik in Iceland, lava forces evacuation',
  'Central bank raises interest rates to curb inflation',
  'Grindavik evacuation as Iceland volcano erupts with lava',
];
const articles = TITLES.map((title_t, i) => ({ id: String(i), title_t }));
const storyCore = () => coreWith(processor('Story', { storyField: 'story_s', titleField: 'title_t' }));

describe('the story processor', () => {
  it('gives articles about one event one story, and counts a repeated one once', async () => {
    const core = await storyCore();
    await core.update(articles);
    const [first, second, third] = (await indexed(core, articles)).map(({ story_s }) => story_s);
    assert.equal(third, first);
    assert.notEqual(second, first);
    const stream = openStream((await sharedServer()).home, core.name);
    assert.equal(stream.status().articles, 3);
    stream.close();
  });

  it('rewrites earlier documents when stories merge', async () => {
    const core = await storyCore();
    const { home } = await sharedServer();
    const model = loadModel();
    const always = (bias) => ({ bias, weights: model.merge.weights.map(() => 0) });
    const modelPath = join(home, 'story-streams', `${core.name}.model.json`);
    mkdirSync(dirname(modelPath), { recursive: true });
    saveModel(modelPath, { ...model, accept: always(-1) });
    const shy = openStream(home, core.name);
    const apart = shy.addAll(['a', 'b'].map((id) => ({ id, time: Date.now(), lang: '', title: TITLES[0], body: '' })));
    shy.close();
    saveModel(modelPath, { ...model, merge: always(1) });
    const stories = async (documents) => new Set((await indexed(core, documents)).map(({ story_s }) => story_s));
    assert.equal((await stories(apart.map(({ id, storyId }) => ({ id, story_s: storyId })))).size, 2);
    assert.equal((await stories([articles[2]])).size, 1);
  });

  for (const isRunning of [false, true]) {
    it(`catches up with merges that the index missed ${isRunning ? 'while it ran' : 'before it started'}`, async () => {
      const core = await storyCore();
      if (isRunning) await core.update([articles[1]]);
      const stream = openStream((await sharedServer()).home, core.name);
      const { storyId } = stream.add({ id: 'old', time: 0, lang: '', title: TITLES[0], body: '' });
      stream.close();
      await core.update([{ id: 'old', story_s: 'merged-away' }]);
      assert.equal((await indexed(core, [articles[1]])).at(-1).story_s, storyId);
    });
  }
});

describe("the story processor with a core's learned embeddings", () => {
  /** A core whose stories join by learned vectors alone. */
  async function learningCore(settings = {}) {
    const story = processor('Story', { storyField: 'story_s', bodyField: 'body_t', ...settings });
    const core = await analysisCore(subjectDocuments(), { 'solrconfig.xml': configXml(chain('name="news"', story)) });
    const byVector = { bias: -0.5, weights: FEATURES.map((name) => Number(name === 'learned')) };
    const modelPath = join((await sharedServer()).home, 'story-streams', `${core.name}.model.json`);
    mkdirSync(dirname(modelPath), { recursive: true });
    saveModel(modelPath, { rank: byVector, accept: byVector, merge: { ...byVector, bias: -2 } });
    let count = 0;
    const storyOf = async (body_t) => {
      const id = `article${++count}`;
      await core.update([{ id, body_t }], { 'update.chain': 'news' });
      return (await core.get('/get', { id })).doc.story_s;
    };
    return { learn: core.learn, storyOf };
  }

  it('uses them once they are learned, and never compares those of two learnings', async () => {
    const { learn, storyOf } = await learningCore();
    assert.notEqual(await storyOf('keel, mast'), await storyOf('rudder, hull'));
    for (let learning = 0, earlier; learning < 2; learning++) {
      await learn();
      const sailing = await storyOf('keel, mast');
      assert.notEqual(sailing, earlier);
      assert.equal(await storyOf('rudder, hull'), sailing);
      assert.notEqual(await storyOf('comet, orbit'), sailing);
      earlier = sailing;
    }
  });

  it('can do without them', async () => {
    const { learn, storyOf } = await learningCore({ learnedVectors: false });
    await learn();
    assert.notEqual(await storyOf('keel, mast'), await storyOf('rudder, hull'));
  });
});

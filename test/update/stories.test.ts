import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { openStream } from '../../src/stories/streams.ts';
import { loadModel, saveModel } from '../../src/stories/model.ts';
import { sharedServer } from '../support/server.ts';
import { coreWith, indexed, processor } from './chains.ts';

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

  it('catches up with merges that the index missed', async () => {
    const core = await storyCore();
    const stream = openStream((await sharedServer()).home, core.name);
    const { storyId } = stream.add({ id: 'old', time: 0, lang: '', title: TITLES[0], body: '' });
    stream.close();
    await core.update([{ id: 'old', story_s: 'merged-away' }]);
    assert.equal((await indexed(core, [articles[1]])).at(-1).story_s, storyId);
  });
});

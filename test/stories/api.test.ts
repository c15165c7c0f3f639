import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { startServer } from 'sundog';
import { temporaryDirectory } from '../support/server.ts';

const ARTICLES = [
  { id: 'v/1', timestamp: '2024-03-01T08:00:00Z', title: 'Volcano erupts near Grindavik in Iceland' },
  { id: 'c1', timestamp: '2024-03-01T09:00:00Z', title: 'Carlsen wins chess championship in Toronto' },
  { id: 'v2', timestamp: '2024-03-01T10:00:00Z', title: 'Iceland volcano erupts again, Grindavik evacuated' },
];

describe('the stories API', () => {
  let home;
  let server;
  const call = async (path, body, type = 'application/json') => {
    const post = body && { method: 'POST', headers: { 'Content-Type': type }, body: JSON.stringify(body) };
    const response = await fetch(new URL(`/stories${path}`, server.url), post);
    return { status: response.status, json: await response.json() };
  };
  const get = async (path) => (await call(path)).json;
  before(async () => {
    home = temporaryDirectory();
    server = await startServer({ home, port: 0 });
    await call('/streams/news/articles', ARTICLES);
  });
  after(async () => {
    await server.close();
    rmSync(home, { recursive: true });
  });

  it('lists, gets and finds near stories', async () => {
    assert.deepEqual(await get('/streams/news/articles/v%2F1'), { id: 'v/1', storyId: '1' });
    const { total, stories } = await get('/streams/news/stories?minSize=2&from=2024-03-01');
    assert.equal(total, 1);
    assert.match(stories[0].label, /Grindavik/);
    assert.deepEqual(
      (await get('/streams/news/stories/1')).articles.map(({ id }) => id),
      ['v2', 'v/1'],
    );
    assert.deepEqual(
      (await get('/streams/news/stories/1/near')).stories.map(({ id }) => id),
      ['2'],
    );
  });

  it('remembers articles over a restart', async () => {
    await server.close();
    server = await startServer({ home, port: 0 });
    const { json } = await call('/streams/news/articles', ARTICLES[2]);
    assert.deepEqual(json.assignments, [{ id: 'v2', storyId: '1', repeated: true, merges: [] }]);
  });

  it('refuses bad requests and keeps nothing of them', async () => {
    for (const [status, message, ...request] of [
      [400, /Article 2: "id" is required/, '/streams/news/articles', [{ id: 'n', title: 'x' }, { title: 'y' }]],
      [400, /"vector" must be/, '/streams/other/articles', { id: 'n', vector: ['1'] }],
      [400, /"id" is too large/, '/streams/news/articles', { id: 2 ** 60, title: 'x' }],
      [400, /"lang" must be/, '/streams/news/articles', { id: 'n', title: 'x', lang: 'x'.repeat(65) }],
      [400, /"timestamp" must be/, '/streams/news/articles', { id: 'n', title: 'x', timestamp: '2024-02-30' }],
      [400, /cannot name a stream/, '/streams/a%2Fb/articles', ARTICLES],
      [400, /Did you mean "rows"/, '/streams/news/stories?row=1'],
      [400, /at least 0/, '/streams/news/stories?rows=-1'],
      [400, /"from" must be/, '/streams/news/stories?from=today'],
      [404, /Did you mean "news"/, '/streams/new'],
      [404, /no story "9"/, '/streams/news/stories/9/near'],
      [405, /only POST/, '/streams/news/articles'],
      [415, /Content-Type/, '/streams/news/articles', ARTICLES, 'text/plain'],
    ]) {
      const answer = await call(...request);
      assert.match(answer.json.error.message, message);
      assert.equal(answer.status, status);
    }
    assert.deepEqual(await get('/streams'), { streams: ['news'] });
    assert.equal((await get('/streams/news')).articles, 3);
  });

  it('answers with the members that its OpenAPI document names', async () => {
    const { paths, components } = await get('/openapi.json');
    const members = (schema) =>
      schema.$ref
        ? members(components.schemas[schema.$ref.split('/').pop()])
        : (schema.allOf?.flatMap(members) ?? schema.required);
    assert.equal(Object.keys(paths).length, 7);
    for (const [path, { get: read, post }] of Object.entries(paths)) {
      const filled = path.replace('{stream}', 'news').replace('{id}', path.includes('articles') ? 'v2' : '1');
      const { json } = await call(filled, post && ARTICLES);
      const { schema } = (read ?? post).responses[200].content['application/json'];
      assert.deepEqual(Object.keys(json).sort(), members(schema).sort(), path);
    }
  });
});

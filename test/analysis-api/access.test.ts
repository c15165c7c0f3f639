import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { basic, ownServer } from '../safety/support.ts';
import { byQuery, subjectDocuments } from '../support/explore.ts';
import { Client, configXml } from '../support/server.ts';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest();
const SALT = Buffer.from('salt');
const PASSWORD = `${sha256(sha256(Buffer.concat([SALT, Buffer.from('p')]))).toString('base64')} ${SALT.toString('base64')}`;
const USERS = ['admin', 'insider', 'outsider', 'desk'];

describe("a core's permissions in the analysis and stories APIs", () => {
  const chain = `<updateRequestProcessorChain default="true">
    <processor class="solr.StoryUpdateProcessorFactory">
      <str name="stream">fed</str><str name="storyField">story_s</str><str name="titleField">title_t</str>
    </processor>
    <processor class="solr.RunUpdateProcessorFactory"/>
  </updateRequestProcessorChain>`;
  const security = {
    authentication: {
      class: 'solr.BasicAuthPlugin',
      credentials: Object.fromEntries(USERS.map((user) => [user, PASSWORD])),
    },
    authorization: {
      class: 'solr.RuleBasedAuthorizationPlugin',
      'user-role': Object.fromEntries(USERS.map((user) => [user, user])),
      permissions: [
        { name: 'read', collection: ['core', 'named'], role: ['admin', 'insider'] },
        { name: 'update', collection: 'core', role: 'admin' },
        { collection: null, path: '/stories/streams/wire/*', role: ['admin', 'desk'] },
        { collection: null, path: '/api/v2/analysis/validate', role: 'admin' },
        { name: 'read', role: ['admin', 'outsider'] },
        { name: 'update', role: ['admin', 'outsider'] },
        { name: 'all', role: 'admin' },
      ],
    },
  };
  const server = ownServer((home) => writeFileSync(join(home, 'security.json'), JSON.stringify(security)), {
    'solrconfig.xml': configXml(chain),
  });
  const as = (user) => new Client(server.root.url, basic(`${user}:p`));
  /** The users that get past the check. */
  async function admitted(...request) {
    const users = [];
    for (const user of USERS.toReversed()) if ((await as(user).send(...request)).status !== 403) users.unshift(user);
    assert.equal((await server.root.send(...request)).status, 401);
    return users.join(' ');
  }
  const start = async (path, body) =>
    new URL((await as('admin').send(path, { core: 'core' }, { body })).headers.get('location')).pathname;
  const article = { body: { id: 'x', title: 'Comet seen' } };
  before(async () => {
    await as('admin').get('/solr/core/update', { commit: true }, { body: subjectDocuments().slice(0, 10) });
    for (const stream of ['named', 'open', 'wire'])
      await as('admin').get(`/stories/streams/${stream}/articles`, {}, article);
  });

  it('lets those analyze a core who may read it, whatever they may do elsewhere', async () => {
    const body = { stages: { found: byQuery('*:*') } };
    assert.equal(await admitted('/api/v2/analysis', { core: 'core', async: false }, { body }), 'admin insider');
    assert.equal(await admitted('/api/v2/analysis/', { core: 'other', async: false }, { body }), 'admin outsider');
    assert.equal(await admitted('/api/v2/analysis/validate/', { core: 'core' }, { body }), 'admin');
    assert.equal(await admitted('/api/v2/analysis', { core: 'cor' }, { body }), 'admin outsider');
    const joined = { stages: { found: byQuery('_query_:"{!join fromIndex=core from=id to=id}*:*"') } };
    const { json } = await as('outsider').send('/api/v2/analysis', { core: 'other', async: false }, { body: joined });
    assert.equal(json.log[0].code, 'E042');
  });

  it('keeps an analysis from others who have its id', async () => {
    const path = await start('/api/v2/analysis', {});
    assert.equal(await admitted(path), 'admin insider');
    assert.equal(await admitted(`${path}/result`), 'admin insider');
    assert.equal((await as('outsider').send(path, {}, { method: 'DELETE' })).status, 403);
    assert.equal((await as('insider').send(path, {}, { method: 'DELETE' })).status, 200);
  });

  it('lets only those start or stop learning who may update the core', async () => {
    assert.equal(await admitted('/api/v2/learn', { core: 'core', async: false }, { body: {} }), 'admin');
    assert.equal(await admitted(await start('/api/v2/learn', {}), {}, { method: 'DELETE' }), 'admin');
  });

  it('guards a stream as the core that feeds it, or by its own name or path', async () => {
    assert.equal(await admitted('/stories/streams/f%65d/stories'), 'admin insider');
    assert.equal(await admitted('/stories/streams/fed/articles', {}, article), 'admin');
    assert.equal(await admitted('/stories/streams/named'), 'admin insider');
    assert.equal(await admitted('/stories/streams/open/articles', {}, article), 'admin outsider');
    assert.equal(await admitted('/stories/streams/w%69re/stories'), 'admin desk');
  });

  it('lists the streams that a user may read', async () => {
    const lists = await Promise.all(
      USERS.map(async (user) => (await as(user).get('/stories/streams')).streams.join(' ')),
    );
    assert.deepEqual(lists, ['fed named open wire', 'fed named', 'open', 'wire']);
  });
});

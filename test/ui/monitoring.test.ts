import assert from 'node:assert/strict';
import { describeUi, MARKUP } from '../support/browser.ts';
import { Client, configXml, createCore, sharedServer } from '../support/server.ts';

const PING = `<requestHandler name="/admin/ping" class="solr.PingRequestHandler">
  <str name="healthcheckFile">enabled</str><lst name="invariants"><str name="q">*:*</str></lst>
</requestHandler>`;

describeUi('the screens that report', (ui) => {
  let core;
  before(async () => {
    core = await createCore({ 'solrconfig.xml': configXml(PING), 'notes/page.txt': `# a note\n${MARKUP}` }, [
      { id: '1' },
    ]);
    await core.update([{ id: '2' }]);
  });

  it('charts searches and memory as they happen', async () => {
    await ui.open('/solr/');
    await ui.sees(/^\d.* [MG]B$/, ui.page.getByRole('figure', { name: 'Memory' }));
    await core.select({ q: '*:*' });
    await ui.sees(/^peak (?!0$)/, ui.page.getByRole('figure', { name: 'Searches a second' }));
  });

  it('pings a core and puts it in service', async () => {
    await ui.open(`/solr/#/${core.name}`);
    await ui.sees('Service disabled');
    await ui.press('Put in service');
    await ui.sees('OK, in');
  });

  it('lists segments and merges them', async () => {
    await ui.open(`/solr/#/${core.name}/segments`);
    await ui.sees('2 segments');
    await ui.press('Merge into one…');
    await ui.press('Merge');
    await ui.sees('1 segment,');
  });

  it('shows a file in a folder as text', async () => {
    await ui.open(`/solr/#/${core.name}/files`);
    await ui.page.getByRole('link', { name: 'notes/' }).click();
    await ui.page.getByRole('link', { name: 'page.txt' }).click();
    assert.equal(await ui.page.locator('pre').textContent(), `# a note\n${MARKUP}`);
  });

  it("follows Solr's links to statistics and threads", async () => {
    await ui.open(`/solr/#/${core.name}/plugins?type=core&entry=searcher`);
    await ui.sees(/^numDocs2$/, ui.card('searcher'));
    await ui.open('/solr/#/~threads');
    await ui.sees('main', ui.card('Threads'));
  });

  it('shows messages and sets levels', async () => {
    const server = await sharedServer();
    await server.send('/admin/cores', { action: 'RELOAD', core: 'never-made', async: MARKUP });
    await ui.open('/solr/#/~logging');
    await ui.fill('Containing', 'never-made');
    await ui.sees(`The task ${MARKUP} failed`, ui.page.getByRole('table'));
    await ui.choose('At least', 'ERROR');
    await ui.sees('No such messages');

    await ui.press('Levels');
    const levels = ui.page.getByRole('group', { name: 'Level of core' });
    for (const [name, set] of [
      ['DEBUG', true],
      ['Default', false],
    ]) {
      await levels.getByRole('button', { name }).click();
      await levels.getByRole('button', { name, pressed: true }).waitFor();
      const { loggers } = await server.get('/admin/info/logging');
      assert.equal(loggers.find((logger) => logger.name === 'core').set, set);
    }
  });

  it("shows stories over time, and a story's articles", async () => {
    const article = (id, day, title) => ({ id, lang: 'en', timestamp: `2024-01-${day}T12:00:00Z`, title });
    const body = [
      article('1', 14, 'Volcano erupts near Grindavik in Iceland'),
      article('2', 15, 'Volcano erupts near Grindavik in Iceland again'),
      article('3', 20, MARKUP),
    ];
    await new Client(ui.origin).get('/stories/streams/in-ui/articles', {}, { body });
    await ui.open('/solr/#/~stories?stream=in-ui');
    await ui.sees('2 articles, Jan 14, 2024 to Jan 15, 2024');
    assert.equal(
      await ui
        .card('Over time')
        .getByTitle(/: 1 article$/)
        .count(),
      3,
    );
    await ui.fill('From', '2024-01-18');
    await ui.sees(MARKUP, ui.page.getByRole('list', { name: 'Articles' }));
  });
});

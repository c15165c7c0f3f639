import assert from 'node:assert/strict';
import { describeUi, MARKUP } from '../support/browser.ts';
import { createCore, schemaXml, sharedServer } from '../support/server.ts';

describeUi('the screens that change things', (ui) => {
  const dialogCloses = () => ui.page.getByRole('dialog').waitFor({ state: 'detached' });
  async function confirm(button) {
    await ui.page.getByRole('dialog').getByRole('button', { name: button, exact: true }).click();
    await dialogCloses();
  }

  it("shows a field's terms, and the new ones after a change of type", async () => {
    const files = { 'managed-schema.xml': schemaXml('<field name="label" type="string"/>') };
    const core = await createCore(files, [{ id: '1', label: MARKUP }]);
    await ui.open(`/solr/#/${core.name}/schema?field=label`);
    await ui.sees(MARKUP, ui.card('Top terms'));
    await ui.sees('1 term in 1 document', ui.card('Histogram'));
    await ui.press('Change');
    await ui.choose('Type', 'text');
    await confirm('Save');
    await ui.card('Top terms').getByRole('link', { name: 'bold', exact: true }).click();
    await ui.sees(/^1 document$/);
  });

  it("shows a rebuild's progress", async () => {
    const core = await createCore();
    // A real one is over too soon to be seen.
    await ui.page.route(/admin\/cores.*&core=/, async (route) => {
      const json = await (await route.fetch()).json();
      json.status[core.name].rebuild = { state: 'running', fields: ['text'], docsDone: 250, docsTotal: 1000 };
      await route.fulfill({ json });
    });
    await ui.open(`/solr/#/${core.name}/schema`);
    await ui.sees('Rebuilding text: 250 of 1,000 documents');
    await ui.page.unrouteAll({ behavior: 'ignoreErrors' });
  });

  it('adds and deletes types, fields and copy rules, and shows a refusal', async () => {
    const core = await createCore();
    await ui.open(`/solr/#/${core.name}/schema`);
    await ui.press('Types');
    await ui.press('Add a type');
    await confirm('Add');
    await ui.sees('asciiFolding', ui.card('Analyzer'));
    await ui.press('Fields');
    await ui.press('Add a field');
    await ui.fill('Name', 'place');
    await ui.choose('Type', 'text_folded');
    await ui.choose('stored', 'false');
    await confirm('Add');
    assert.deepEqual((await core.get('/schema/fields/place')).field, {
      name: 'place',
      type: 'text_folded',
      stored: false,
    });

    await ui.card('place').getByRole('button', { name: 'Copy to…' }).click();
    await ui.fill('To field', 'text');
    await confirm('Add');
    await ui.press('Delete');
    await ui.page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
    await ui.sees(/copy/i, ui.page.getByRole('alert'));
    await ui.page.keyboard.press('Escape');
    await ui.press('Stop copying place to text');
    await confirm('Stop');
    await ui.press('Delete');
    await confirm('Delete');
    await core.error(404, '/schema/fields/place');
  });

  it('indexes pasted text, and points at the line of a fault', async () => {
    const core = await createCore();
    await ui.open(`/solr/#/${core.name}/documents`);
    await ui.fill('JSON, XML or CSV', JSON.stringify([{ id: 'a', text: MARKUP }]));
    await ui.press('Index this text');
    await ui.sees(/^1 document$/);
    await ui.fill('JSON, XML or CSV', '{"id": "b"}\n{"id": "c", "n_i": "<b>"}\n{"id": "d"}');
    await ui.press('Index this text');
    assert.match(await ui.page.locator('.fault').textContent(), /^ *2 {"id": "c", "n_i": "<b>"}$/);
  });

  it('indexes chosen and dropped files, and deletes by query', async () => {
    const core = await createCore();
    await ui.open(`/solr/#/${core.name}/documents`);
    const files = {
      'a.csv': 'id,text\na,ice',
      'b.tsv': 'id\ttext\nb\tice',
      'c.xml': '<add><doc><field name="id">c</field></doc></add>',
    };
    await ui.page
      .getByLabel('Drop files here')
      .setInputFiles(
        Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
      );
    const dataTransfer = await ui.page.evaluateHandle(
      `{ const data = new DataTransfer(); data.items.add(new File(['{"id": "d"}'], 'd.jsonl')); data }`,
    );
    await ui.page.getByText('Drop files here').dispatchEvent('drop', { dataTransfer });
    await ui.sees('4 documents');
    await ui.fill('Documents that match', 'text:ice');
    await ui.press('Delete…');
    await ui.sees('Delete 2 documents?');
    await confirm('Delete');
    assert.deepEqual(await core.ids({ q: '*:*' }), ['c', 'd']);
  });

  it('creates, reloads, renames and unloads a core', async () => {
    await ui.open('/solr/#/~cores');
    await ui.press('New core');
    await ui.fill('Name', 'made-in-ui');
    await confirm('Create');
    await ui.press('Reload made-in-ui');
    await ui.sees('Reloaded made-in-ui.');
    await ui.press('Rename made-in-ui');
    await ui.fill('New name', 'renamed-in-ui');
    await confirm('Rename');
    await ui.press('Unload renamed-in-ui');
    await confirm('Unload');
    const { status } = await (await sharedServer()).get('/admin/cores');
    assert.deepEqual(
      Object.keys(status).filter((name) => name.endsWith('-in-ui')),
      [],
    );
  });
});

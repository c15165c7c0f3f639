import assert from 'node:assert/strict';
import { dataConfig, importingCore } from '../import/support.ts';
import { describeUi, MARKUP } from '../support/browser.ts';
import { createCore } from '../support/server.ts';

const entity = (name) =>
  `<entity name="${name}" processor="LineEntityProcessor" url="conf/${name}.txt"><field column="rawLine" name="id"/></entity>`;

describeUi('the Dataimport screen', (ui) => {
  it('previews, imports an entity, and says why an import failed', async () => {
    const config = dataConfig('<dataSource type="FileDataSource"/>', entity('present') + entity('absent'));
    const core = await importingCore(config, { 'present.txt': `one\n${MARKUP}` });
    await ui.open(`/solr/#/${core.name}/dataimport`);
    await ui.choose('Entity', 'present');
    await ui.press('Preview');
    await ui.sees('<b>bold</b>', ui.card('Preview'));
    assert.deepEqual(await core.documents(), []);
    await ui.press('Import');
    await ui.sees('Added/Updated: 2 documents');
    await ui.choose('Entity', 'absent');
    await ui.press('Import');
    await ui.sees('absent.txt', ui.card('Status'));
    assert.equal((await core.documents()).length, 2);
  });

  it('says when a core has no import handler', async () => {
    await ui.open(`/solr/#/${(await createCore()).name}/dataimport`);
    await ui.sees('This core has no import handler');
  });
});

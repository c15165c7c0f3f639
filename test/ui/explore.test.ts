import assert from 'node:assert/strict';
import { describeUi, MARKUP } from '../support/browser.ts';
import { analysisCore, byQuery, learnedCore, PER_SUBJECT, subjectDocuments } from '../support/explore.ts';

describeUi('the Explore screen', (ui) => {
  it('learns a core, and shows the labels, clusters and map of a query', async () => {
    const core = await analysisCore(subjectDocuments().map((document) => ({ ...document, note_t: MARKUP })));
    await ui.open(`/solr/#/${core.name}/explore?q=subject_s:sailing`);
    await ui.sees('Nothing has been learned yet');
    await ui.press('Learn');
    await ui.sees('harbour master', ui.card('Labels'));
    assert.equal(await ui.card('Map').locator('circle').count(), PER_SUBJECT);
    await ui.card('Clusters').getByRole('button').first().click();
    await ui.card('Clusters').getByRole('button', { pressed: true }).waitFor();
    await ui.sees(MARKUP, ui.card('Documents'));

    await ui.card('Labels').getByRole('link', { name: 'keel' }).click();
    const { length } = await core.ids({ q: 'title_t:keel body_t:keel' });
    await ui.sees(`${length} documents`, ui.card('Map'));
  });

  it('runs a request from the editor, and says what is wrong with one', async () => {
    await ui.open(`/solr/#/${(await learnedCore()).name}/explore?view=request`);
    await ui.fill('Request', JSON.stringify({ stages: { found: byQuery('subject_s:stars', { limit: 1 }) } }));
    await ui.press('Run');
    await ui.sees(`"value": ${PER_SUBJECT}`, ui.card('Response'));
    await ui.fill('Request', JSON.stringify({ stages: { found: byQuery('keel', { limt: 1 }) } }));
    await ui.press('Run');
    await ui.sees('Did you mean "limit"?');
  });
});

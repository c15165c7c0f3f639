import assert from 'node:assert/strict';
import { replicationConfig } from '../durability/support.ts';
import { describeUi } from '../support/browser.ts';
import { createCore } from '../support/server.ts';

describeUi('the Replication screen', (ui) => {
  it('brings a follower into step with its leader', async () => {
    const leader = await createCore({}, [{ id: 'a' }]);
    const follower = await createCore({ 'solrconfig.xml': replicationConfig('follower', { leaderUrl: leader.url }) });
    await ui.open(`/solr/#/${follower.name}/replication`);
    await ui.sees('The leader has another commit.');
    await ui.press('Replicate now');
    await ui.sees('In step with the leader.');
    assert.deepEqual(await follower.ids({ q: '*:*' }), ['a']);
  });

  it('backs up and restores', async () => {
    const core = await createCore({}, [{ id: 'a' }]);
    await ui.open(`/solr/#/${core.name}/replication`);
    await ui.press('Back up…');
    await ui.fill('Name', 'monday');
    await ui.press('Back up');
    await ui.sees(/snapshot\.monday.*success/);
    await core.update([{ id: 'b' }]);
    await ui.press('Restore…');
    await ui.press('Restore');
    await ui.sees('The backup has been restored.');
    assert.deepEqual(await core.ids({ q: '*:*' }), ['a']);
  });
});

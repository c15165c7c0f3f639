import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readSample, unpack } from '../releases/samples.ts';
import { Client, sharedServer } from '../support/server.ts';
import { eventually, sundog } from './support.ts';

describe('a core written in format 2', () => {
  it('is sound, replays its log, answers, merges and rebuilds', async () => {
    const server = await sharedServer();
    unpack(readSample('format-2.json.gz'), join(server.home, 'frozen'));
    const { output } = await sundog('verify', join(server.home, 'frozen/data'));
    assert.match(output, /sound \(documents: 309, .*log batches: 3\)/);
    await server.get('/admin/cores', { action: 'CREATE', name: 'frozen' });
    const core = new Client(`${server.url}/frozen`);

    for (const step of [{}, { optimize: true }]) {
      if (step.optimize) await core.update([], step);
      const all = await core.select({ q: 'halo', rows: 0, facet: true, 'facet.field': 'colour_s' });
      assert.equal(all.response.numFound, 308);
      assert.deepEqual(all.facet_counts.facet_fields.colour_s, ['blue', 103, 'green', 103, 'red', 102]);
      assert.deepEqual(await core.ids({ q: '"green ring"', fq: 'n_i:[0 TO 10]', sort: 'size_d desc' }), [
        'd10',
        'd7',
        'd1',
      ]);
      assert.deepEqual(await core.ids({ q: '{!knn f=place topK=1}[200,0]' }), ['d200']);
      const [found] = (await core.select({ q: 'w50', fl: 'text,at_dt' })).response.docs;
      assert.deepEqual(found, { text: [`halo blue ring w50 ${'ice '.repeat(400)}`], at_dt: '1970-02-20T00:00:00Z' });
    }
    await core.get('/schema', {}, { body: { 'replace-field': { name: 'unstored', type: 'string' } } });
    await eventually(async () =>
      assert.deepEqual((await core.select({ q: 'w9', fl: 'unstored' })).response.docs, [{ unstored: 'u2' }]),
    );
  });
});

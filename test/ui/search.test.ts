import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { squarify } from '../../src/ui/screens/clusters/squarify.ts';
import { describeUi, MARKUP } from '../support/browser.ts';
import { createCore } from '../support/server.ts';

const AWKWARD = "it's ${odd} \\";
const topic = (kind, text) =>
  Array.from({ length: 6 }, (_, i) => ({ id: `${kind}${i}`, title_t: `${kind} ${i}`, text, kind_s: kind }));
const DOCUMENTS = [
  ...topic('halo', 'Ice crystals bend sunlight'),
  ...topic('storm', 'Thunder clouds bring hail'),
  { id: 'markup', title_t: MARKUP, text: `aurora ${MARKUP}`, kind_s: MARKUP },
  { id: 'awkward', kind_s: AWKWARD },
];

describeUi('the search screens', (ui) => {
  let core;
  before(async () => (core = await createCore({}, DOCUMENTS)));
  const cards = () => ui.page.getByRole('article');
  const facet = (text) => ui.card('kind_s').getByRole('button').filter({ hasText: text });

  it('runs the form, and shows highlights and the explanation', async () => {
    await ui.open(`/solr/#/${core.name}/query`);
    await ui.sees('14 documents');
    await ui.fill('Query (q)', 'aurora');
    await ui.page.getByLabel('Highlights').check();
    await ui.fill('Highlighted fields (hl.fl)', 'text');
    await ui.page.getByLabel('Explain scores').check();
    await ui.page.getByLabel('Query (q)').press('Control+Enter');
    assert.equal(await ui.page.locator('mark').textContent(), 'aurora');
    assert.equal(await cards().getByRole('heading').textContent(), MARKUP);
    await ui.page.getByText('Why this score').click();
    await ui.sees('weight(text:aurora', cards());
  });

  it('filters by any facet value, and goes back', async () => {
    await ui.open(`/solr/#/${core.name}/query?q=*:*&facet=true&facet.field=kind_s`);
    for (const value of [MARKUP, AWKWARD]) {
      await facet(value).click();
      await ui.sees(/^1 document$/);
      await ui.page.goBack();
      await ui.sees('14 documents');
    }
  });

  it('gives the raw answer, and a curl command that gets the same documents', async () => {
    const params = new URLSearchParams({ q: `id:halo1 OR text:"it's $HOME"`, fl: 'id', wt: 'csv' });
    await ui.open(`/solr/#/${core.name}/query?${params}`);
    await ui.press('Raw');
    const raw = await ui.card('Response').locator('pre').textContent();
    assert.equal(raw, 'id\nhalo1\n');
    await ui.press('Request');
    const curl = await ui.card('curl').locator('pre').textContent();
    const { stdout } = await promisify(execFile)('sh', ['-c', `curl() { printf '%s\\n' "$@"; }; ${curl}`]);
    const [url, ...fields] = stdout.trim().split('\n--data-urlencode\n');
    assert.equal(url, `${core.url}/select`);
    assert.deepEqual(
      fields,
      [...params].map((pair) => pair.join('=')),
    );
  });

  it('shows groups and errors, and lets no link reach an update handler', async () => {
    await ui.open(`/solr/#/${core.name}/query?q=*:*&group=true&group.field=kind_s`);
    await ui.sees('kind_s storm · 6 documents');
    await ui.open(`/solr/#/${core.name}/query?q=absent:1`);
    await ui.sees('absent', ui.page.getByRole('alert'));
    await ui.open(`/solr/#/${core.name}/query?qt=/update&commit=true`);
    await ui.sees('/update is not a search handler');
  });

  it('has a faceted page for a core with no /browse handler', async () => {
    await ui.open(`/solr/${core.name}/browse`);
    await ui.press('Next');
    await ui.sees('11–14 of 14');
    await ui.fill('Search for', 'hail aurora');
    await ui.press('Search');
    await ui.sees('7 results');
    await facet('storm').click();
    await ui.page.reload();
    await ui.sees('6 results');
    await ui.press('Remove filter kind_s: storm');
    await ui.sees(MARKUP, cards());
  });

  it('shows clusters as a treemap and as a list, also at /frontend', async () => {
    for (const path of [`/solr/#/${core.name}/clusters?algorithm=STC`, `/frontend?core=${core.name}&algorithm=STC`]) {
      await ui.open(path);
      await ui.page.getByRole('button', { name: /Thunder/ }).click();
      await ui.sees('6 documents', ui.card('Documents'));
      await ui.press('List');
      await ui.page.getByRole('link', { name: /Ice Crystals/ }).click();
      await ui.sees(/Ice Crystals.* 6 documents/, ui.card('Documents'));
    }
  });
});

describe('a treemap', () => {
  it('gives each weight its share of the box, with no overlap', () => {
    const shared = (a, b, start, size) =>
      Math.max(0, Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]));
    const overlap = (a, b) => shared(a, b, 'x', 'width') * shared(a, b, 'y', 'height');
    const whole = { x: 0, y: 0, width: 2, height: 1 };
    const property = fc.property(fc.array(fc.integer({ min: 1, max: 500 }), { maxLength: 30 }), (weights) => {
      const total = weights.reduce((sum, weight) => sum + weight, 0);
      const boxes = squarify(weights, whole);
      weights.forEach((weight, i) => {
        assert.ok(Math.abs(overlap(boxes[i], whole) - (2 * weight) / total) < 1e-9);
        assert.ok(boxes.slice(0, i).every((other) => overlap(boxes[i], other) < 1e-9));
      });
    });
    fc.assert(property, { seed: 1 });
  });
});

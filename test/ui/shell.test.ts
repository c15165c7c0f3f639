import assert from 'node:assert/strict';
import { describeUi, MARKUP } from '../support/browser.ts';
import { createCore, sharedServer } from '../support/server.ts';

describe('serving the admin UI', () => {
  it('leads from the root to a page that may load only its own files', async () => {
    const reply = await fetch(new URL('/', (await sharedServer()).url));
    assert.equal(new URL(reply.url).pathname, '/solr/');
    assert.match(reply.headers.get('content-type'), /text\/html/);
    assert.match(reply.headers.get('content-security-policy'), /^default-src 'none'; script-src 'self';/);
  });

  it('serves no other file of the package', async () => {
    const server = await sharedServer();
    assert.equal((await server.send('/~ui/main.js')).status, 200);
    assert.equal((await server.send('/~ui/..%2Flibrary.js')).status, 404);
  });

  it('gives /browse as a page to browsers, and as data to other clients', async () => {
    const core = await createCore({}, []);
    const headers = { accept: 'text/html' };
    assert.match((await core.send('/browse', {}, { headers })).text, /^<!doctype html>/);
    assert.equal((await core.send('/browse', { wt: 'json' }, { headers })).status, 404);
    assert.equal((await core.send('/browse')).status, 404);
  });
});

describeUi('the shell of the admin UI', (ui) => {
  it('says when a link names no core or screen', async () => {
    await ui.open('/solr/#/absent/query');
    await ui.sees('There is no core named “absent”');
    await ui.open('/solr/#/~absent');
    await ui.sees('There is no screen named “absent”');
  });

  it('fits every screen of the menu on a phone, with a name for each control', async () => {
    const core = await createCore({}, [{ id: MARKUP, text: 'long'.repeat(50) }]);
    await ui.page.setViewportSize({ width: 375, height: 700 });
    await ui.open(`/solr/#/${core.name}`);
    await ui.page.getByRole('heading', { name: core.name }).waitFor();
    for (const title of await ui.page.locator('#menu li').allTextContents()) {
      await ui.press('Menu');
      await ui.page.locator('#menu').getByRole('link', { name: title, exact: true }).click();
      await ui.page.locator('main:has(h1):not(:has(.loading))').waitFor();
      const faults = await ui.page.evaluate(`({
        isTooWide: document.documentElement.scrollWidth > innerWidth,
        unnamed: [...document.querySelectorAll('input, select, textarea, button')]
          .filter((one) => !one.labels.length && !one.ariaLabel && !one.matches('button:not(:empty)')).length,
      })`);
      assert.deepEqual(faults, { isTooWide: false, unnamed: 0 }, title);
    }
  });

  it('says when the server stops answering, and recovers', async () => {
    await ui.open('/solr/#/~cores');
    await ui.sees('New core');
    await ui.page.context().setOffline(true);
    await ui.page.getByRole('link', { name: 'Dashboard' }).click();
    await ui.sees('The server does not answer');
    await ui.page.context().setOffline(false);
    await ui.page.getByRole('figure', { name: 'Memory' }).waitFor();
  });

  it('remembers the theme', async () => {
    const background = () => ui.page.evaluate('getComputedStyle(document.body).backgroundColor');
    await ui.open('/solr/');
    const light = await background();
    await ui.press('Dark');
    await ui.page.reload();
    assert.notEqual(await background(), light);
  });
});

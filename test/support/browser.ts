// Drives the admin UI in a real Chromium, against the shared server.
import assert from 'node:assert/strict';
import { findChromium } from '../../scripts/chromium.js';
import { sharedServer } from './server.ts';

const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
const WAIT_MS = 20_000;

/** Text that becomes elements if a page ever takes it for markup. */
export const MARKUP = '<img src=x onerror="injected=1"><b>bold</b>';

/**
 * Declares a suite of browser tests. `ui.open(path)` loads a path such as `/solr/#/core/query` into `ui.page`.
 * A test fails if the page throws, breaks its security policy, asks another host or turns MARKUP into elements.
 */
export function describeUi(title, declare) {
  describe(title, () => {
    const executablePath = findChromium();
    let browser;
    let faults;
    const ui = {
      page: undefined,
      origin: undefined,
      open: (path) => ui.page.goto(ui.origin + path),
      /** Waits for the text to show. */
      sees: (text, within = ui.page) => within.getByText(text).filter({ visible: true }).first().waitFor(),
      fill: (label, value) => ui.page.getByLabel(label, { exact: true }).fill(value),
      choose: (label, value) => ui.page.getByLabel(label, { exact: true }).selectOption(value),
      press: (name) => ui.page.getByRole('button', { name, exact: true }).last().click(),
      card: (name) => ui.page.getByRole('region', { name, exact: true }),
    };

    before(async function () {
      if (!executablePath) {
        const reason = `"${title}" needs Chromium: put chromium on PATH, or name it in CHROMIUM.`;
        if (process.env.CI === 'true') throw new Error(reason);
        console.warn(`\nSkipped: ${reason}`);
        this.skip();
      }
      const { chromium } = await import('playwright-core');
      browser = await chromium.launch({ executablePath, args: FLAGS });
      ui.origin = new URL((await sharedServer()).url).origin;
    });

    beforeEach(async () => {
      faults = [];
      ui.page = await browser.newPage();
      ui.page.setDefaultTimeout(WAIT_MS);
      ui.page.on('pageerror', (error) => faults.push(error.message));
      ui.page.on('console', (line) => /Security Policy|Trusted/.test(line.text()) && faults.push(line.text()));
      ui.page.on('request', (request) => request.url().startsWith(ui.origin) || faults.push(request.url()));
    });

    afterEach(async () => {
      const injected = await ui.page.locator('img[onerror]').count();
      await ui.page.close();
      assert.deepEqual({ faults, injected }, { faults: [], injected: 0 });
    });

    after(() => browser?.close());
    declare(ui);
  });
}

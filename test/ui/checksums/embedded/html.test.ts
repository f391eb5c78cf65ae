// Chromium is the judge of what a page's digests allow.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { cli } from '../../../support/command-line';
import { folderWith } from '../../../support/files';
import { PAGES } from '../../../support/pages';
import { launchBrowser } from '../../../support/workbench';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

describe('Chromium agrees, before and after an update, on', () => {
  let browser: Browser, page: Page, site: string;
  const server = createServer((request, response) => {
    const name = decodeURIComponent(new URL(request.url, 'http://127.0.0.1').pathname);
    readFile(path.join(site, name)).then(
      (content) =>
        response
          .writeHead(200, { 'content-type': TYPES[path.extname(name)], 'cache-control': 'no-store' })
          .end(content),
      () => response.writeHead(404).end(),
    );
  });
  before(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await launchBrowser();
    page = await browser.newPage();
  });
  after(() => browser?.close().finally(() => server.close()));

  async function isAnythingBlocked() {
    const messages: string[] = [];
    page.on('console', (message) => messages.push(message.text()));
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`);
    // Messages come in order, so this one follows all that loading gave.
    await Promise.all([
      page.waitForEvent('console', (message) => message.text() === 'end'),
      page.evaluate("console.log('end')"),
    ]);
    page.removeAllListeners('console');
    return messages.some((text) => /violates the following|Failed to find a valid digest/.test(text));
  }
  const passes = async () => (await cli(site, ['check', 'index.html'])).status === 0;

  for (const { title, outcome, files } of PAGES) {
    it(title, async () => {
      site = folderWith(files);
      assert.deepEqual(
        [await isAnythingBlocked(), await passes()],
        [outcome === 'stale' || outcome === 'blocked', outcome === 'fine'],
      );
      if (outcome === 'fine') return;
      await cli(site, ['update', 'index.html']);
      assert.equal(await isAnythingBlocked(), outcome === 'blocked');
      if (outcome !== 'unsure') assert.equal(await passes(), outcome === 'stale');
    });
  }
});

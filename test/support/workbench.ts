// A real VS Code in a real browser, and the gestures of someone using it.
import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { chromium, type Locator, type Page } from 'playwright-core';
import { startCodeServer } from '../../scripts/lib/code-server.mjs';
import { projectRoot } from '../../scripts/lib/project.mjs';
import { eventually, folderWith } from './files';

const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.tips.enabled': false,
  // A row's tooltip would otherwise cover the next row.
  'workbench.hover.delay': 1500,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.editor.enablePreview': false,
  'explorer.compactFolders': false,
  'files.autoSave': 'off',
  'git.openRepositoryInParentFolders': 'never',
  'chat.disableAIFeatures': true,
};

/** It can reach nothing but loopback. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: process.env.HASHWRIGHT_BROWSER,
    chromiumSandbox: process.getuid?.() !== 0,
    args: ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

export async function openWorkbench(
  folder: string,
  { query = () => '', settings = {}, locale = 'en-US', profile = folderWith(), ...options } = {},
) {
  const server = await startCodeServer({ profile, settings: { ...SETTINGS, ...settings }, ...options });
  const browser = await launchBrowser();
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    locale,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  context.setDefaultTimeout(30_000);
  // This is how a language pack, which only the Marketplace has, tells the workbench its language.
  if (locale !== 'en-US') await context.addInitScript(`globalThis._VSCODE_NLS_LANGUAGE = '${locale.toLowerCase()}'`);
  const page = await context.newPage();
  await page.goto(`${server.origin}/?folder=${encodeURIComponent(folder)}${query(server.origin)}`);
  await page.locator('.monaco-workbench').waitFor({ timeout: 120_000 });
  return Object.assign(gestures(page), { profile, close: () => browser.close().finally(server.stop) });
}

export type Workbench = Awaited<ReturnType<typeof openWorkbench>>;

/** Runs a module's `run()` in the extension host, as @vscode/test-electron does, with the checkout as the extension. */
export function inExtensionHost(testsPath: string) {
  return {
    flags: process.env.HASHWRIGHT_EDITOR === 'newest' ? ['--vscode-option', 'enable-smoke-test-driver'] : [],
    query(origin: string) {
      const remote = (file: string) => `vscode-remote://${new URL(origin).host}${file}`;
      return `&payload=${encodeURIComponent(
        JSON.stringify([
          ['extensionDevelopmentPath', remote(projectRoot)],
          ['extensionTestsPath', remote(testsPath)],
        ]),
      )}`;
    },
  };
}

export async function shows(locator: Locator, expected: RegExp | string) {
  await eventually(async () => {
    const text = (await locator.allInnerTexts()).join('\n').replaceAll('\u00a0', ' ');
    assert.ok(
      typeof expected === 'string' ? text.includes(expected) : expected.test(text),
      `Expected ${expected} in:\n${text}`,
    );
  });
}

function gestures(page: Page) {
  const panel = page.frameLocator('iframe.webview[src*="extensionId=hashwright"]').frameLocator('#active-frame');
  const quickInput = page.locator('.quick-input-widget');
  const box = quickInput.locator('.quick-input-box input');
  const file = (name: string) =>
    page
      .locator('.explorer-folders-view .monaco-list-row')
      .filter({ has: page.getByText(name, { exact: true }) })
      .first();
  const menuItem = (name: string) =>
    page
      .getByRole('menuitem')
      .filter({ has: page.getByText(name, { exact: true }) })
      .last();
  // No fixed number of Escapes will do: a timer reopens a submenu that the pointer has just reached.
  const closeMenus = () =>
    eventually(async () => {
      if (await page.getByRole('menu').count()) await page.keyboard.press('Escape');
      assert.equal(await page.getByRole('menu').count(), 0, 'A menu is still open');
    });

  const self = {
    page,
    panel,
    file,
    quickInput,
    statusItem: page.locator('.statusbar-item[id*="hashwright.digest"]'),
    toasts: page.locator('.notifications-toasts .notification-list-item-message'),
    item: (name: string) => panel.getByRole('region', { name, exact: true }),
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
    setClipboard: (text: string) => page.evaluate((text) => navigator.clipboard.writeText(text), text),

    async openMenu(target: string | Locator, item: string) {
      // Just after the start, a menu can open before the extension's entries are known.
      await eventually(async () => {
        await closeMenus();
        await page.mouse.move(20, 600);
        await (typeof target === 'string' ? file(target) : target).click({ button: 'right' });
        await menuItem(item).waitFor({ timeout: 3000 });
        // When files come or go the Explorer gives its rows to other files, which can happen in the midst of a click.
        if (typeof target === 'string')
          assert.match(await file(target).getAttribute('class'), /\bfocused\b/, `The menu is not that of ${target}`);
      });
    },
    async itemsOfSubmenu(target: string, submenu: string) {
      await self.openMenu(target, submenu);
      const items = page.locator('.monaco-submenu .action-label:not(.separator)');
      await eventually(async () => {
        await menuItem(submenu).click({ delay: 200, timeout: 3000 });
        await items.first().waitFor({ timeout: 3000 });
      });
      return items.allInnerTexts().finally(closeMenus);
    },
    async rightClick(target: string | Locator, ...items: string[]) {
      await self.openMenu(target, items[0]);
      for (const name of items) {
        // A menu ignores clicks until a timer has fired, which on a busy machine is late. One that took the click closes.
        await eventually(async () => {
          if (!(await page.getByRole('menu').count())) return;
          await menuItem(name).hover({ timeout: 3000 });
          await menuItem(name).click({ delay: 200, timeout: 3000 });
          if (name === items.at(-1)) await menuItem(name).waitFor({ state: 'hidden', timeout: 3000 });
        });
      }
    },
    async pick(label: string, prefix = '') {
      await quickInput.locator('.monaco-list-row').first().waitFor();
      await eventually(async () => {
        await box.fill(prefix + label);
        await quickInput
          .locator('.monaco-list-row .label-name')
          .getByText(label, { exact: true })
          .first()
          .click({ timeout: 2000 });
      });
    },
    async command(label: string) {
      await eventually(async () => {
        await closeMenus();
        await page.locator('.part.statusbar').click({ position: { x: 500, y: 8 }, timeout: 5000 });
        await page.keyboard.press('F1');
        await box.waitFor({ timeout: 2000 });
      });
      await self.pick(label, '>');
    },
    /** Waits for the box with this title or prompt. */
    async answer(question: string | RegExp, text: string) {
      await shows(quickInput, question);
      await box.fill(text);
      await page.keyboard.press('Enter');
    },
    async choosePath(title: string | RegExp, path: string) {
      await quickInput.getByText(title).first().waitFor();
      // A list that came before may have the same title, but only the dialog starts with a path.
      await eventually(async () => assert.match(await box.inputValue(), /^\//));
      await quickInput.locator('.monaco-list-row').first().waitFor();
      await eventually(async () => {
        if (await quickInput.getByText(title).first().isVisible()) {
          await box.fill(path, { timeout: 1000 });
          await page.waitForTimeout(400);
          await page.keyboard.press('Enter');
        }
        await quickInput.getByText(title).first().waitFor({ state: 'hidden', timeout: 3000 });
      });
    },
    /** The word before each line of the editor, from the top. */
    verdicts: () =>
      page.locator('.editor-instance .view-line').evaluateAll((lines: HTMLElement[]) =>
        lines
          .sort((a, b) => a.offsetTop - b.offsetTop)
          .map(
            (line) =>
              [...line.querySelectorAll('span')]
                .map((span) => getComputedStyle(span, '::before').content)
                .find((text) => text.startsWith('"'))
                ?.slice(1, -1) ?? '',
          ),
      ),
    async reset() {
      await page.keyboard.press('Escape');
      await self.command('View: Close All Editors');
      const discard = page.getByRole('button', { name: "Don't Save" });
      if (
        await discard.waitFor({ timeout: 300 }).then(
          () => true,
          () => false,
        )
      )
        await discard.click();
      if ((await self.toasts.count()) > 0) await self.command('Notifications: Clear All Notifications');
    },
    async screenshot(name: string) {
      mkdirSync(`${projectRoot}/out/screenshots`, { recursive: true });
      await page.screenshot({ path: `${projectRoot}/out/screenshots/${name.replace(/\W+/g, '-')}.png` });
    },
  };
  return self;
}

/** One editor for the tests of a `describe`, cleared between them. A failure leaves a picture in out/screenshots. */
export function useWorkbench(open: () => Promise<Workbench>, use: (workbench: Workbench) => void) {
  let workbench: Workbench;
  before(async () => use((workbench = await open())));
  afterEach(async function () {
    // A test that is about to be tried again has no state yet.
    const { state, title, pending } = this.currentTest;
    if (state !== 'passed' && !pending) await workbench.screenshot(`failed ${title}`);
    // Mocha tries no hook again, and a failed one ends the tests that follow.
    await workbench.reset().catch((error: Error) => {
      console.warn(`      ! Clearing the editor again after: ${title}\n        ${error.message.split('\n')[0]}`);
      return workbench.reset();
    });
  });
  after(() => workbench?.close());
}

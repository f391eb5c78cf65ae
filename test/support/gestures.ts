// The gestures of someone using the editor, and what they see.
import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import type { Locator, Page } from 'playwright-core';
import { projectRoot } from '../../scripts/lib/project.mjs';
import { eventually } from './files';

/** A key is quicker than the palette, for what follows every test. */
export const KEYBINDINGS = [
  {
    key: 'ctrl+alt+f9',
    command: 'runCommands',
    args: { commands: ['workbench.action.closeAllEditors', 'notifications.clearAll'] },
  },
];

/**
 * Repeats a gesture on VS Code's menus, quick picks or file dialog, which can ignore it. Each caller names the cause.
 * A gesture in Hashwright's panel or on its top line is made once, so that a fault there fails the test.
 */
const untilAccepted = (gesture: () => Promise<void>) => eventually(gesture);

export async function shows(locator: Locator, expected: RegExp | string) {
  await eventually(async () => {
    const text = (await locator.allInnerTexts()).join('\n').replaceAll('\u00a0', ' ').replaceAll('\n | \n', ' · ');
    assert.ok(
      typeof expected === 'string' ? text.includes(expected) : expected.test(text),
      `Expected ${expected} in:\n${text}`,
    );
  });
}

export function gestures(page: Page) {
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
    untilAccepted(async () => {
      if (await page.getByRole('menu').count()) await page.keyboard.press('Escape');
      assert.equal(await page.getByRole('menu').count(), 0, 'A menu is still open');
    });

  /** Takes the keyboard's focus out of a webview. */
  const focusWorkbench = () => page.locator('.part.statusbar').click({ position: { x: 500, y: 8 }, timeout: 5000 });

  const self = {
    page,
    panel,
    file,
    quickInput,
    statusItem: page.locator('.statusbar-item[id*="hashwright.digest"]'),
    toasts: page.locator('.notifications-toasts .notification-list-item-message'),
    item: (name: string) => panel.getByRole('region', { name, exact: true }),
    button: (name: string) => panel.getByRole('button', { name, exact: true }),
    rows: panel.locator('.scroller').getByRole('row'),
    topLine: page.locator('.codelens-decoration'),
    lines: page.locator('.editor-instance .view-line'),
    badge: (name: string, label: RegExp) => file(name).getByLabel(label),
    clipboardHolds: (text: string, timeoutMs?: number) =>
      eventually(async () => assert.equal(await self.clipboard(), text), timeoutMs),
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
    setClipboard: (text: string) => page.evaluate((text) => navigator.clipboard.writeText(text), text),

    async openMenu(target: string | Locator, item: string) {
      // Just after the start, a menu can open before VS Code has read the extension's entries.
      await untilAccepted(async () => {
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
      // A menu ignores clicks until a timer has fired, which on a busy machine is late.
      await untilAccepted(async () => {
        await menuItem(submenu).click({ delay: 200, timeout: 3000 });
        await items.first().waitFor({ timeout: 3000 });
      });
      return items.allInnerTexts().finally(closeMenus);
    },
    async rightClick(target: string | Locator, ...items: string[]) {
      await self.openMenu(target, items[0]);
      for (const name of items) {
        // A menu ignores clicks until a timer has fired, which on a busy machine is late. One that took the click closes.
        await untilAccepted(async () => {
          if (!(await page.getByRole('menu').count())) return;
          await menuItem(name).hover({ timeout: 3000 });
          await menuItem(name).click({ delay: 200, timeout: 3000 });
          if (name === items.at(-1)) await menuItem(name).waitFor({ state: 'hidden', timeout: 3000 });
        });
      }
    },
    /** Right-clicks a file to hash it, and returns its finished card. */
    async hashFile(name: string) {
      await self.rightClick(name, 'Hash File');
      await shows(self.item(name), /BLAKE3\s+\w{64}/i);
      return self.item(name);
    },
    /** Selects the files in the Explorer without opening any. */
    async select(...names: string[]) {
      await page.locator('.explorer-folders-view .monaco-list').press('Escape');
      for (const name of names) await file(name).click({ modifiers: ['Control'] });
    },
    /** A modal dialog. A notification has that role too. */
    dialog: page.locator('.monaco-dialog-box'),
    pressInDialog: (name: string) => self.dialog.getByRole('button', { name, exact: true }).click(),
    /** Opens each folder in the Explorer, and then the file. */
    async open(...names: string[]) {
      for (const name of names)
        if ((await file(name).getAttribute('aria-expanded')) !== 'true') await file(name).click();
    },
    async pick(label: string, prefix = '') {
      await quickInput.locator('.monaco-list-row').first().waitFor();
      // VS Code uses one box for every step of a command, and empties it when the next step begins.
      await untilAccepted(async () => {
        await box.fill(prefix + label);
        await quickInput
          .locator('.monaco-list-row .label-name')
          .getByText(label, { exact: true })
          .first()
          .click({ timeout: 2000 });
      });
    },
    async command(label: string) {
      // The palette closes when an editor that is still opening takes the focus.
      await untilAccepted(async () => {
        await closeMenus();
        await focusWorkbench();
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
      // The dialog ignores Enter while it lists the folder that was typed.
      await untilAccepted(async () => {
        if (await quickInput.getByText(title).first().isVisible()) {
          await box.fill(path, { timeout: 1000 });
          await page.waitForTimeout(400);
          await page.keyboard.press('Enter');
        }
        await quickInput.getByText(title).first().waitFor({ state: 'hidden', timeout: 3000 });
      });
    },
    /**
     * VS Code draws the top line from its cache, as plain text, when a file is opened again and whenever any extension
     * adds or removes a CodeLens provider. The links come back about half a second later, so this waits for the link.
     */
    clickOnTopLine: (text: string) => self.topLine.locator('a').filter({ hasText: text }).click(),
    async hoverShows(target: Locator, text: string) {
      await page.mouse.move(600, 400);
      await target.hover();
      await shows(page.locator('.monaco-hover:visible'), text);
    },
    /** The word before each line of the editor, from the top. */
    verdicts: () =>
      self.lines.evaluateAll((lines: HTMLElement[]) =>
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
    /** Closes every menu, dialog, editor and notification. Unsaved changes are dropped. */
    async closeAll() {
      await closeMenus();
      await page.keyboard.press('Escape');
      await focusWorkbench();
      await page.keyboard.press('Control+Alt+F9');
      const discard = page.getByRole('button', { name: "Don't Save" });
      await eventually(async () => {
        if (await discard.isVisible()) await discard.click();
        assert.equal(await page.locator('.tabs-container .tab').count(), 0);
      });
    },
    async reload() {
      await Promise.all([page.waitForEvent('load'), self.command('Developer: Reload Window')]);
      await page.locator('.explorer-folders-view').waitFor();
    },
    async screenshot(name: string) {
      mkdirSync(`${projectRoot}/out/screenshots`, { recursive: true });
      await page.screenshot({ path: `${projectRoot}/out/screenshots/${name.replace(/\W+/g, '-')}.png` });
    },
  };
  return self;
}

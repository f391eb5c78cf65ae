// A real VS Code in a real browser.
import path from 'node:path';
import { chromium } from 'playwright-core';
import { startCodeServer } from '../../scripts/lib/code-server.mjs';
import { projectRoot } from '../../scripts/lib/project.mjs';
import { folderWith, writeFiles } from './files';
import { gestures, KEYBINDINGS } from './gestures';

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

export const VIEWPORT = { width: 1440, height: 900 };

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
  { query = () => '', settings = {}, locale = 'en-US', profile = folderWith(), deviceScaleFactor = 1, ...options } = {},
) {
  writeFiles(path.join(profile, 'data/User'), { 'keybindings.json': JSON.stringify(KEYBINDINGS) });
  const server = await startCodeServer({ profile, settings: { ...SETTINGS, ...settings }, ...options });
  const browser = await launchBrowser();
  const context = await browser.newContext({
    viewport: VIEWPORT,
    deviceScaleFactor,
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

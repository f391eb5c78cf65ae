// An editor is slow to start, so tests share one. Each gets a folder of its own there, and nothing of an earlier test.
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { writeSettings } from '../../scripts/lib/code-server.mjs';
import { eventually, folderWith, writeFiles, type Files } from './files';
import { openWorkbench, VIEWPORT, type Workbench } from './workbench';

/** `NATIVE` and `WEB` are shared. An editor with any other setup lasts for one test. */
export interface Setup {
  package: 'native' | 'web' | 'universal';
  settings?: Record<string, unknown>;
  /** In the root of the workspace, from the start. */
  files?: Files;
  asksForTrust?: boolean;
  locale?: string;
}

const USUAL_SETTINGS = { 'files.trimTrailingWhitespace': true };
export const NATIVE: Setup = { package: 'native', settings: { 'workbench.colorTheme': 'Default Light Modern' } };
export const WEB: Setup = { package: 'web' };

interface Shared {
  workbench: Workbench;
  root: string;
  /** The user's settings file as it was at the start. */
  settings: string;
  hasUsedWindow: boolean;
}

interface Options {
  /** Reloads the window if it has been used, so that the extension starts from nothing. */
  inNewWindow?: boolean;
  /** For this test alone. They cost a reload before it and another after it. */
  settings?: Record<string, unknown>;
}

const editors = new Map<Setup, Shared>();
let current: { setup: Setup; folder: string } | undefined;
let testCount = 0;

/** Call it once in a test. The folder is open in the Explorer, and nothing else is in the workspace. */
export async function editorWith(files: Files, setup = NATIVE, { inNewWindow = false, settings }: Options = {}) {
  const shared = editors.get(setup) ?? (await start(setup));
  const { workbench, root } = shared;
  const name = `test-${++testCount}`;
  const folder = path.join(root, name);
  current = { setup, folder };

  const wanted = settings ? JSON.stringify({ ...JSON.parse(shared.settings), ...settings }) : shared.settings;
  if (readFileSync(settingsFileOf(workbench), 'utf8') !== wanted || (inNewWindow && shared.hasUsedWindow)) {
    writeSettings(workbench.profile, JSON.parse(wanted));
    await withWatcher(root, () => workbench.reload().then(() => workbench));
  }
  shared.hasUsedWindow = true;

  writeFiles(folder, files);
  await workbench.open(name);
  await workbench.page.locator('.explorer-folders-view [aria-level="2"]').first().waitFor();
  return {
    ...workbench,
    folder,
    /** What comes before a file's name in a path that starts from the workspace. */
    prefix: `${name}/`,
    at: (file: string) => path.join(folder, file),
    read: (file: string) => readFileSync(path.join(folder, file), 'utf8'),
    write: (more: Files) => writeFiles(folder, more),
  };
}

export type Editor = Awaited<ReturnType<typeof editorWith>>;

/** Where the extension keeps the history and the trusted keys. */
export const globalStorageOf = ({ profile }: Workbench) =>
  path.join(profile, 'data/User/globalStorage/hashwright.hashwright');

export const settingsFileOf = ({ profile }: Workbench) => path.join(profile, 'data/User/settings.json');

async function start(setup: Setup) {
  const { package: kind, files, settings, ...options } = setup;
  const root = folderWith(files);
  const vsixes = [process.env[`HASHWRIGHT_VSIX_${kind.toUpperCase()}`]];
  const workbench = await withWatcher(root, () =>
    openWorkbench(root, { vsixes, settings: { ...USUAL_SETTINGS, ...settings }, ...options }),
  );
  const shared = { workbench, root, settings: readFileSync(settingsFileOf(workbench), 'utf8'), hasUsedWindow: false };
  editors.set(setup, shared);
  return shared;
}

/** VS Code starts its file watcher some time after it draws the window, and never learns of changes made before. */
async function withWatcher(root: string, load: () => Promise<Workbench>) {
  const probes = ['listed'];
  writeFiles(root, { listed: '' });
  const workbench = await load();
  await workbench.file('listed').waitFor();
  await eventually(async () => {
    const name = `watched-${probes.length}`;
    probes.push(name);
    writeFiles(root, { [name]: '' });
    await workbench.file(name).waitFor({ timeout: 1500 });
  });
  for (const name of probes) rmSync(path.join(root, name));
  return workbench;
}

async function stop(setup: Setup) {
  await editors.get(setup).workbench.close();
  editors.delete(setup);
}

async function clean(workbench: Workbench, folder: string) {
  await workbench.closeAll();
  await workbench.setClipboard('');
  await workbench.page.setViewportSize(VIEWPORT);
  rmSync(folder, { recursive: true });
  rmSync(globalStorageOf(workbench), { recursive: true, force: true });
}

// These are root hooks, because this module is loaded before any `describe` runs.
afterEach(async function () {
  if (!current) return;
  const { setup, folder } = current;
  const { workbench } = editors.get(setup);
  current = undefined;
  if (this.currentTest.state === 'failed') {
    // What the test left behind is unknown, so the next one gets a new editor.
    await workbench.screenshot(`failed ${this.currentTest.title}`).finally(() => stop(setup));
  } else if (setup === NATIVE || setup === WEB) {
    await clean(workbench, folder);
  } else {
    await stop(setup);
  }
});

after(() => Promise.all([...editors.keys()].map(stop)));

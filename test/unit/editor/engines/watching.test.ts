import assert from 'node:assert/strict';
import path from 'node:path';
import { watchFolder } from '../../../../src/editor/engines/watching';

/** Windows' path rules, and a record of the watchers that were opened. */
function watchOnWindows(folder: string) {
  const seen = { opened: [], heard: [], listeners: new Set() };
  const watchers = {
    disk: { path: path.win32 },
    workspaceFolders: ['c:\\work'],
    listenToWorkspace: (listener) => {
      seen.listeners.add(listener);
      return () => seen.listeners.delete(listener);
    },
    openWatcher: (own) => {
      seen.opened.push(own);
      return () => undefined;
    },
  };
  return { ...seen, stop: watchFolder(watchers, folder, (file) => seen.heard.push(file)) };
}

describe('watching a folder on Windows', () => {
  it('opens no watcher inside the workspace, where it would stop the folders above from being renamed', () => {
    for (const folder of ['c:\\work', 'c:\\work\\src\\a', 'C:\\Work\\src'])
      assert.deepEqual(watchOnWindows(folder).opened, []);
  });

  it("hears of the folder's own files through the workspace's watcher, until it is stopped", () => {
    const { listeners, heard, stop } = watchOnWindows('c:\\work\\src');
    for (const file of ['C:\\work\\SRC\\a.ts', 'c:\\work\\src\\deep\\b.ts', 'c:\\work\\c.ts'])
      for (const listener of listeners) listener(file, false);
    stop();
    assert.deepEqual([heard, listeners.size], [['C:\\work\\SRC\\a.ts'], 0]);
  });

  it('opens one outside the workspace', () => {
    assert.deepEqual(watchOnWindows('c:\\workshop').opened, ['c:\\workshop']);
  });
});

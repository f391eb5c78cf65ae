import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { eventually, folderWith, md5, sha256, writeFiles } from '../../support/files';
import { IMAGE, LISTED, stored } from '../../support/released';
import { openWorkbench, shows, useWorkbench, type Workbench } from '../../support/workbench';

describe('what 0.1.0 stored in the editor', () => {
  const folder = folderWith({ 'disk.img': IMAGE, 'first.txt': '' });
  writeFiles(path.join(folder, 'data'), LISTED);
  const moved = (files: Record<string, Buffer>) =>
    Object.fromEntries(
      Object.entries(files).map(([name, bytes]) => [name, String(bytes).replaceAll('/WORKSPACE', folder)]),
    );
  let code: Workbench;
  useWorkbench(
    () => openWorkbench(folder, { vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE] }),
    (workbench) => (code = workbench),
  );

  it('comes back: a card, a table, a damage map and the history', async () => {
    // Only the editor knows where it keeps these, so it stores something first.
    await code.rightClick('first.txt', 'Hash File');
    await shows(code.item('first.txt'), sha256(''));
    const folderOf = (name: string) =>
      eventually(() => {
        const user = path.join(code.profile, 'data/User');
        const found = readdirSync(user, { recursive: true, encoding: 'utf8' }).find((file) => file.endsWith(name));
        return path.dirname(path.join(user, found ?? assert.fail(name)));
      });
    const [panel, storage] = [await folderOf('items.json'), await folderOf('history.json')];
    await code.page.waitForTimeout(1500);
    writeFiles(panel, moved(stored('0.1.0', 'editor/panel')));
    writeFiles(storage, moved(stored('0.1.0', 'editor')));
    await code.command('Developer: Reload Window');
    await code.page.waitForEvent('load');

    await shows(code.item('a.txt'), sha256('abc'));
    // Nothing says that these files are still the ones that were read.
    assert.equal(await code.panel.locator('.banner.good').count(), 0);
    assert.equal(await code.item('a.txt').getByRole('textbox').inputValue(), md5('abc'));
    await shows(
      code.item('SHA256SUMS'),
      /4 of 4 files match.*may have changed since.*matched.*#1 \(12 MB\)\.bin.*sub\/é b\.txt/s,
    );
    await shows(code.item('disk.img'), /The file is intact.*The root came from disk\.img\.b3/s);
    await code.command('Hashwright: Show History');
    await shows(code.quickInput, new RegExp(`a\\.txt.*${md5('abc')}`, 's'));
  });
});

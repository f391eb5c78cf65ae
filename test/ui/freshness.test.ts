import assert from 'node:assert/strict';
import { linkSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { eventually, folderWith, line, sha256, writeFiles } from '../support/files';
import { shows } from '../support/gestures';
import { editorWith } from '../support/shared-editor';

describe('a pass', () => {
  it('goes at once from a file that is written to without a pause', async () => {
    const code = await editorWith({ 'busy.log': 'one', 'busy.sha256': line('one', 'busy.log') });
    await code.file('busy.sha256').click();
    await shows(code.topLine, 'busy.log matches');
    let count = 0;
    const writer = setInterval(() => writeFileSync(code.at('busy.log'), `line ${count++}`), 40);
    try {
      await eventually(async () => assert.match((await code.verdicts())[0], /^(?:changed|mismatch)/), 3000);
      await eventually(async () => assert.doesNotMatch(await code.topLine.innerText(), /matches/), 3000);
    } finally {
      clearInterval(writer);
    }
    await shows(code.topLine, 'busy.log does not match');
  });

  it('goes from the Explorer when another folder takes the name', async () => {
    const code = await editorWith({
      'current/kept.txt': 'one',
      'current/kept.txt.sha256': sha256('one'),
      'next/kept.txt': 'two',
    });
    await code.file('current').click();
    await code.rightClick('kept.txt', 'Verify');
    await code.badge('kept.txt', /Matches its checksum/).waitFor();
    await code.button('Clear all').click();
    renameSync(code.at('current'), code.at('former'));
    renameSync(code.at('next'), code.at('current'));
    await code.file('former').waitFor();
    await code.file('kept.txt').waitFor();
    await code.badge('kept.txt', /Matches its checksum/).waitFor({ state: 'detached' });
  });

  it("goes from a download's card, its badge and the status bar when the file is overwritten", async () => {
    const code = await editorWith({ 'edit.txt': 'one', 'edit.txt.sha256': sha256('one') });
    await code.file('edit.txt').click();
    await code.rightClick('edit.txt', 'Verify');
    await shows(code.item('edit.txt').locator('.word'), /^Matches$/);
    await code.badge('edit.txt', /Matches its checksum/).waitFor();
    await shows(code.statusItem, 'matches');
    code.write({ 'edit.txt': 'two' });
    await shows(code.item('edit.txt').locator('.word'), /^Out of date$/);
    await code.badge('edit.txt', /Changed since it was checked/).waitFor();
    await shows(code.statusItem, 'mismatch');
    await code.button('Check again').click();
    await shows(code.item('edit.txt').locator('.word'), /^Does not match$/);
  });

  it('is not there at the end of a run during which the file changed', async () => {
    const code = await editorWith({
      'early.txt': 'one',
      'slow.bin': '',
      'long.sha256': line('one', 'early.txt') + line('', 'slow.bin'),
    });
    truncateSync(code.at('slow.bin'), 3 * 2 ** 30);
    await code.rightClick('long.sha256', 'Hashwright', 'Verify Checksum File');
    await shows(code.rows, /matches\s+early\.txt/);
    assert.equal(await code.item('long.sha256').getAttribute('aria-busy'), 'true');
    code.write({ 'early.txt': 'two' });
    await shows(code.rows, /mismatch\s+slow\.bin.*changed\s+early\.txt/s);
    await shows(code.item('long.sha256').locator('.banner'), 'early.txt changed since it was checked');
  });

  it('goes from a comparison, and from a card with a pasted hash', async () => {
    const code = await editorWith({ 'left.txt': 'alike', 'right.txt': 'alike' });
    await code.rightClick('left.txt', 'Hashwright', 'Compare Files or Folders…');
    await code.choosePath('Compare left.txt with', code.at('right.txt'));
    await code.item('Comparison').locator('.banner.good').waitFor();
    await code.rightClick('right.txt', 'Verify');
    await code.answer('lists right.txt', sha256('alike'));
    await shows(code.item('right.txt').locator('.word'), /^Matches$/);
    code.write({ 'right.txt': 'two' });
    for (const name of ['Comparison', 'right.txt'])
      await shows(code.item(name), 'Changed, added or removed since the check');
    assert.equal(await code.panel.locator('.good').count(), 0);
  });

  it('goes when the panel comes into view, if no watcher saw the change', async () => {
    const code = await editorWith({ 'linked.txt.sha256': sha256('one'), 'other.txt': '' });
    // No event comes for a write through another name.
    const hidden = folderWith({ twin: 'one' });
    linkSync(path.join(hidden, 'twin'), code.at('linked.txt'));
    await code.file('linked.txt').waitFor();
    await code.rightClick('linked.txt', 'Verify');
    await shows(code.item('linked.txt').locator('.word'), /^Matches$/);
    await code.file('other.txt').click();
    await code.page.locator('iframe.webview').waitFor({ state: 'hidden' });
    writeFiles(hidden, { twin: 'two' });
    await code.command('Hashwright: Show Panel');
    await shows(code.item('linked.txt').locator('.word'), /^Out of date$/);
  });
});

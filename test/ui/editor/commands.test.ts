import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { backdate, line, md5, noise } from '../../support/files';
import { shows } from '../../support/gestures';
import { FEW, manyFiles } from '../../support/scenes';
import { editorWith } from '../../support/shared-editor';

const IMAGE = noise(1 << 20);

describe('workflows', () => {
  it('compares folders, and opens a differing pair', async () => {
    const code = await editorWith({ ...FEW, 'other/1': 'changed', 'other/two': '2' });
    await code.rightClick('few', 'Hashwright', 'Compare Files or Folders…');
    await code.choosePath('Compare few with', `${code.at('other')}/`);
    await shows(code.rows, /different\s+1.*moved\s+deep\/2.*Now at two/s);
    await code.rows.first().dblclick();
    await shows(code.page.locator('.monaco-diff-editor'), 'changed');
  });

  it('finds duplicates, and a file by its hash', async () => {
    const code = await editorWith({
      'odd/a': 'abc',
      'odd/b': 'abc',
      'odd/c': 'abc',
      'odd/d': 'abc',
      'odd/e': 'abd',
      ...manyFiles(),
    });
    await code.rightClick('odd', 'Hashwright', 'Find Duplicates');
    await shows(code.item('Duplicates in odd'), '1 group of duplicates wastes 9 bytes');
    await code.command('Hashwright: Find the File with This Hash…');
    await code.answer('Find the File', md5('x'.repeat(1234)));
    await shows(code.item('Search'), /Files found with this \S+ hash: 1 .*many\/f1234/s);
  });

  it('keeps a history that can be searched by digest and cleared, with a view that takes drops', async () => {
    const code = await editorWith({ 'b.txt': 'b', 'copy.img': IMAGE });
    await code.page.getByRole('button', { name: /Recent Hashes Section/ }).click();
    const view = code.page
      .locator('.pane')
      .filter({ hasText: /Recent Hashes/i })
      .locator('.pane-body');
    await code.hashFile('b.txt');
    await shows(view, 'b.txt');
    await code.file('copy.img').dragTo(view.locator('.monaco-list-row').first());
    await shows(code.item('copy.img'), md5(IMAGE));

    await code.command('Hashwright: Show History');
    await code.answer('History', md5('b'));
    await shows(code.quickInput, /^b\.txt.*Hash it again/s);
    await code.page.keyboard.press('Escape');
    await code.command('Hashwright: Clear History');
    await code.page.getByRole('dialog').getByRole('button', { name: 'Clear History' }).click();
    await shows(view, 'Drop files below this text');
    await code.file('b.txt').dragTo(view.locator('.monaco-list'));
    await shows(view.locator('.monaco-list-row'), 'b.txt');
    await code.page.getByRole('button', { name: /Recent Hashes Section/ }).click();
  });

  it('updates a list, says what it left out, and asks about possible decay apart', async () => {
    const code = await editorWith({
      'archive/decayed': 'rot',
      'archive/edited': 'new',
      'archive/x.tmp': '',
      'archive/.hashwrightignore': '.*\n*.tmp',
      'archive/kept.sha256': line('old', 'decayed') + line('old', 'edited'),
    });
    backdate(backdate(code.at('archive'), 1, 'kept.sha256'), 2, 'decayed');
    await code.open('archive', 'kept.sha256');
    await shows(code.topLine, 'decayed, edited do not match');
    await code.command('Hashwright: Update Checksum File');
    await shows(code.toasts, /Updated: 1\..*Excluded: \.hashwrightignore, x\.tmp/);
    await shows(code.toasts, /Possible corruption.*: decayed/);
    await shows(code.topLine, 'decayed does not match · edited matches');
    await code.screenshot('decay');
    await code.page.getByRole('button', { name: 'Accept the New Hashes…' }).click();
    await code.quickInput.locator('.monaco-list-row').getByText('decayed').click();
    await code.quickInput.getByRole('button', { name: 'OK' }).click();
    await shows(code.topLine, 'All 2 files match');
  });

  it('locates damage and repairs it', async () => {
    const code = await editorWith({ 'disk.img': IMAGE, 'copy.img': IMAGE });
    await code.rightClick('disk.img', 'Hashwright', 'Create Integrity Tree');
    await shows(code.item('disk.img'), 'Created disk.img.obao4');
    await shows(code.item('disk.img'), code.read('disk.img.b3').slice(0, 64));
    await code.button('Clear all').click();
    code.write({ 'disk.img': Buffer.from(IMAGE).fill(0, 20_000, 40_000) });

    await code.rightClick('disk.img', 'Hashwright', 'Verify Range…');
    await code.answer('Verify a range', '64K-');
    await shows(code.item('disk.img'), 'The range is intact.');
    await code.button('Clear all').click();
    await code.rightClick('disk.img', 'Hashwright', 'Locate Damage');
    await shows(code.item('disk.img'), /32.0 KiB of damaged data.*the hash in disk.img.b3.*16,384–49,151/s);
    assert.equal(await code.panel.locator('.bar .bad').count(), 1);
    const repairFromCopy = async (card: string, length: number) => {
      code.write({ 'copy.img': IMAGE.subarray(0, length) });
      await code.item(card).getByRole('button', { name: 'Repair from Copies…' }).click();
      await code.choosePath('Other copies', code.at('copy.img'));
      await code.choosePath('Save the repaired', code.at('mended.img'));
    };
    await repairFromCopy('disk.img', 32_768);
    await shows(code.item('mended.img'), 'Incomplete: 16.0 KiB');
    await repairFromCopy('mended.img', 500_000);
    await shows(code.item('mended.img'), /Repaired.*Resumed/s);
    assert.equal(await code.item('mended.img').count(), 1);
    assert.ok(
      readFileSync(code.at('mended.img')).equals(IMAGE) && !existsSync(code.at('mended.img.hashwright-partial')),
    );
  });
});

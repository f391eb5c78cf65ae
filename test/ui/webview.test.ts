// The panel's tables and cards, by mouse, by keyboard and for a screen reader.
import assert from 'node:assert/strict';
import { rmSync, truncateSync } from 'node:fs';
import { assertAccessible } from '../support/accessibility';
import { eventually, line, md5, noise, sha256 } from '../support/files';
import { shows } from '../support/gestures';
import { editorWith, type Editor } from '../support/shared-editor';

const NUMBERED = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`data/f${index}`, `${index}`]));

/** Presses Tab until the control with this name has the focus. */
async function tabTo(code: Editor, name: string) {
  for (let presses = 0; presses < 60; presses++) {
    await code.page.keyboard.press('Tab');
    const focused = await code.panel
      .locator('body')
      .evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent.trim());
    if (focused === name) return;
  }
  assert.fail(`Tab does not reach ${name}`);
}

describe('a table', () => {
  it('heads its hashes with their algorithm, fills the panel, and keeps the hashes beside an editor', async () => {
    const code = await editorWith({ 'a.txt': 'abc', ...NUMBERED });
    await code.page.setViewportSize({ width: 1366, height: 768 });
    await code.open('a.txt');
    await code.hashFile('a.txt');
    await code.rightClick('data', 'Hash Folder');
    await shows(code.item('data'), '60 files hashed');
    await shows(code.panel.getByRole('columnheader').last(), 'SHA-256');
    assert.equal(await code.panel.getByRole('combobox').inputValue(), 'sha256');
    await shows(code.rows, new RegExp(`f1\\s.*${sha256('1')}\\s+hashed\\s+f2\\s.*f10\\s`, 's'));
    const panel = await code.panel.locator('main').boundingBox();
    const table = await code.item('data').boundingBox();
    assert.ok(panel.width < 600 && Math.abs(panel.y + panel.height - table.y - table.height) < 20);

    await code.panel.getByRole('combobox').selectOption('md5');
    await code.button('Copy the MD5 hash of f2').click();
    await code.clipboardHolds(md5('2'));
  });

  it('is filtered, selected from, copied and exported by keyboard alone', async () => {
    const list = ['a', 'b', 'c', 'd'].map((name) => line(name, name)).join('');
    const code = await editorWith({ a: 'a', b: 'damaged', d: 'd', SHA256SUMS: list });
    await code.rightClick('SHA256SUMS', 'Verify');
    await shows(code.item('SHA256SUMS'), 'Failed: b does not match');
    await code.command('Hashwright: Show Panel');
    await tabTo(code, 'all problems: 2');
    await code.page.keyboard.press('Enter');
    await code.page.keyboard.press('Control+c');
    await shows(code.panel.locator('.notice'), '2 of 4 rows copied');
    assert.match(await code.clipboard(), /^mismatch\tb\t7\tSHA-256 \w{64}.*\nmissing\tc$/);

    await tabTo(code, 'SHA256SUMS');
    for (const key of ['ArrowDown', 'Control+c']) await code.page.keyboard.press(key);
    await shows(code.panel.locator('.notice'), '1 of 4 rows copied');
    // The focus comes back to the table after a row has been opened.
    await code.page.keyboard.press('Enter');
    await shows(code.lines, 'damaged');
    await code.command('View: Close Editor');
    await code.command('Hashwright: Show Panel');
    await code.panel.locator('.grid:focus').waitFor();
    await code.button('Export SHA256SUMS…').press('Enter');
    await code.pick('All rows that are shown');
    await code.pick('JSON');
    await code.choosePath(/^Export 2 of 4 rows as$/, code.at('problems.json'));
    await eventually(() =>
      assert.deepEqual(
        JSON.parse(code.read('problems.json')).map(({ name }) => name),
        ['b', 'c'],
      ),
    );

    code.write({ c: 'c' });
    await shows(code.rows, /changed\s+c\s+The file was missing when it was checked, but it exists now/);
    await code.button('Check again').press('Enter');
    await shows(code.item('SHA256SUMS'), 'b does not match · 3 files match');
    assert.equal(await code.item('SHA256SUMS').locator(':focus').count(), 1);
  });

  it('that was cancelled says so in its export, and closing the panel asks while it runs', async () => {
    const code = await editorWith({ 'data/a': 'a', 'data/endless.bin': '' });
    truncateSync(code.at('data/endless.bin'), 2 ** 40);
    await code.rightClick('data', 'Hash Folder');
    await shows(code.rows, sha256('a'));
    await code.page.waitForTimeout(1100);
    await code.page.getByRole('tab', { name: 'Hashwright' }).click({ button: 'middle' });
    await shows(code.dialog, 'still working on data');
    await code.pressInDialog('Keep Working');
    await shows(code.rows, sha256('a'));

    await code.button('Cancel data').click();
    await code.button('Export data…').click();
    await code.pressInDialog('Export Anyway');
    await code.pick('Checksum file: SHA-256');
    await code.choosePath(/^Export 1 row as$/, code.at('SHA256SUMS'));
    await eventually(() =>
      assert.match(code.read('SHA256SUMS'), new RegExp(`^# Incomplete.*\\n${sha256('a')}  data/a\\n$`)),
    );
  });

  it('stops being green, or counting copies, when its folder changes', async () => {
    const files = { 'set/sub/a': 'same', 'set/sub/b': 'same', 'set/sub/c': 'same' };
    const list = ['a', 'b', 'c'].map((name) => line('same', `sub/${name}`)).join('');
    const code = await editorWith({ ...files, 'set/SHA256SUMS': list });
    await code.rightClick('set', 'Hashwright', 'Audit Checksum File');
    await code.item('Audit of set').locator('.banner.good').waitFor();
    code.write({ 'set/new/d': 'd' });
    await shows(code.item('Audit of set').locator('.banner.warning'), 'files in the folder have been added');

    code.write({ 'set/SHA256SUMS.sig': 'arrived later' });
    await shows(code.item('Audit of set'), /SHA256SUMS\.sig.*out of date\s+sub\/a/s);

    await code.rightClick('set', 'Hashwright', 'Find Duplicates');
    await shows(code.item('Duplicates in set'), '3 copies');
    for (const name of ['b', 'c']) rmSync(code.at(`set/sub/${name}`));
    await shows(code.item('Duplicates in set'), /^(?!.*3 copies).*No duplicates.*last copy\s+sub\/a/s);
  });
});

describe('the panel', () => {
  it('passes axe with each kind of card and table, and exports one card alone', async () => {
    const code = await editorWith({
      'a.txt': 'abc',
      'b.txt': 'b',
      'disk.img': noise(100_000),
      'endless.bin': '',
      SHA256SUMS: line('abc', 'a.txt') + line('not b', 'b.txt') + line('', 'gone'),
      'left/1': '1',
      'left/2': '1',
      'right/1': 'other',
    });
    const check = async (title: string, expected: string) => {
      await shows(code.item(title), expected);
      if (await code.item(title).getByRole('grid').count()) await code.item(title).getByRole('grid').press('ArrowDown');
      await code.page.mouse.move(20, 600);
      await assertAccessible(code.panel);
      await code.button('Clear all').click();
    };
    await code.hashFile('b.txt');
    await (await code.hashFile('a.txt')).getByRole('textbox').fill(`md5:${md5('other')}`);
    await code.button('Export a.txt…').click();
    await code.pick('Checksum file: MD5');
    await code.choosePath(/^Export 1 row as$/, code.at('one.txt'));
    await eventually(() => assert.equal(code.read('one.txt'), `${md5('abc')}  a.txt\n`));
    await check('a.txt', 'does not match');
    await assertAccessible(code.panel);

    await code.rightClick('a.txt', 'Verify');
    await code.rightClick('b.txt', 'Verify');
    await check('b.txt', 'Does not match');
    await code.rightClick('SHA256SUMS', 'Verify');
    await check('SHA256SUMS', 'Failed');
    await code.rightClick('left', 'Hash Folder');
    await check('left', '2 files hashed');
    await code.rightClick('left', 'Hashwright', 'Find Duplicates');
    await check('Duplicates in left', '2 copies');
    await code.command('Hashwright: Find the File with This Hash…');
    await code.answer('Find the File', sha256('abc'));
    await check('Search', /Files found with this \S+ hash: 1 /);
    await code.rightClick('disk.img', 'Hashwright', 'Create Integrity Tree');
    await check('disk.img', 'Created');
    code.write({ 'disk.img': noise(100_000).fill(0, 9, 99) });
    await code.rightClick('disk.img', 'Hashwright', 'Locate Damage');
    await check('disk.img', 'of damaged data');
    await code.select('left', 'right');
    await code.rightClick('left', 'Hashwright', 'Compare Files or Folders…');
    await check('Comparison', '1 only in left');

    truncateSync(code.at('endless.bin'), 2 ** 40);
    await code.rightClick('endless.bin', 'Hash File');
    await code.button('Cancel endless.bin').waitFor();
    await assertAccessible(code.panel);
    await code.button('Cancel endless.bin').click();
    await check('endless.bin', 'Cancelled');
  });
});

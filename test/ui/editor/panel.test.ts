import assert from 'node:assert/strict';
import { readFileSync, truncateSync } from 'node:fs';
import { ABC, digest, eventually, md5, sha256 } from '../../support/files';
import { shows } from '../../support/gestures';
import { FEW, manyFiles, MIXED_LIST } from '../../support/scenes';
import { editorWith, settingsFileOf } from '../../support/shared-editor';

describe('right-click to hash', () => {
  it('shows a card with the five default digests, and copies one', async () => {
    const code = await editorWith({ 'a.txt': 'abc' });
    await shows(
      await code.hashFile('a.txt'),
      new RegExp(
        ['3 bytes', ...['md5', 'sha1', 'sha256', 'sha512'].map((id) => digest(id, 'abc')), ABC.blake3].join('.*'),
        's',
      ),
    );
    await code.button('Copy SHA-256').click();
    await shows(code.panel.locator('.notice'), 'SHA-256 copied');
    await code.clipboardHolds(sha256('abc'));
    await code.button('Copy MD5 as…').click();
    await code.pick('Checksum line');
    await code.clipboardHolds(`${md5('abc')}  a.txt`);
  });

  it('takes a selection, a folder and a tab', async () => {
    const code = await editorWith({ 'a.txt': 'abc', ...FEW });
    await code.file('a.txt').click();
    await code.file('few').click({ modifiers: ['Control'] });
    await code.rightClick('few', 'Hash Folder');
    await shows(
      code.item('2 selected items'),
      new RegExp(`a\\.txt.*${sha256('abc')}.*few/1.*${sha256('1')}.*few/deep/2`, 's'),
    );
    await code.button('Clear all').click();
    await shows(code.panel.locator('.empty'), 'Right-click a file');
    await code.rightClick(code.page.getByRole('tab', { name: /a\.txt/ }), 'Hash File');
    await shows(code.item('a.txt'), sha256('abc'));
  });

  it('shows speed and time left, cancels, and starts again only when asked', async () => {
    const code = await editorWith({ 'a.txt': 'abc', 'endless.bin': '' });
    truncateSync(code.at('endless.bin'), 2 ** 40);
    await code.rightClick('endless.bin', 'Hash File');
    await shows(code.item('endless.bin'), /\d+% · [\d.]+ [MG]iB\/s · \d+ min left/);
    await code.hashFile('a.txt');
    await code.button('Cancel endless.bin').click();
    await shows(code.item('endless.bin'), 'Cancelled');

    // Typing does not restart the read. Only the button does.
    await code.item('endless.bin').getByRole('textbox').fill(sha256(''));
    await shows(code.item('endless.bin'), 'Not checked: the file was not read.');
    await code.page.waitForTimeout(600);
    assert.equal(await code.item('endless.bin').getAttribute('aria-busy'), 'false');
    await code.button('Start again').click();
    await code.button('Cancel endless.bin').click();
  });

  it('puts many files in a table that filters, sorts, exports and works by keyboard', async () => {
    const code = await editorWith(manyFiles());
    await code.rightClick('many', 'Hash Folder');
    await shows(code.item('many'), '3,000 files hashed');
    await shows(code.item('many'), 'hashed: 3,000');
    assert.ok((await code.rows.count()) < 100);
    await code.button('Size').click();
    await code.button('Size').click();
    await shows(code.rows.first(), 'f2998');
    await code.panel.getByRole('grid').press('End');
    const details = code.panel.getByRole('group', { name: 'Details of the row' });
    await shows(details, new RegExp(`f2999.*${md5('')}.*SHA-512.*BLAKE3`, 's'));
    await code.panel.getByRole('textbox').fill(md5('x'.repeat(77)));
    await shows(code.rows, /^\s*hashed\s+f0077\s+77 bytes\s+\w{64}$/);
    assert.equal(await details.count(), 0);

    await code.panel.getByRole('textbox').fill('');
    await code.panel.getByRole('grid').press('Escape');
    await code.button('Export many…').click();
    await code.pick('Checksum file: MD5');
    await code.choosePath(/^Export 3,000 rows as$/, code.at('exported.md5'));
    await eventually(() =>
      assert.ok(code.read('exported.md5').startsWith(`${md5('')}  many/f0000\n${md5('x')}  many/f0001\n`)),
    );
  });
});

describe('a card', () => {
  it('checks an expected hash at each keystroke, and computes what it lacks', async () => {
    const code = await editorWith({ 'a.txt': 'abc' });
    const card = await code.hashFile('a.txt');
    const field = card.getByRole('textbox', { name: 'Expected hash of a.txt' });
    await field.pressSequentially(md5('abc').toUpperCase());
    await shows(card.getByRole('group', { name: 'MD5' }), 'matches');
    await field.press('Backspace');
    await shows(card, "only the start of the file's MD5");
    await field.press('0');
    await shows(card.locator('.banner.bad'), 'The MD5 hash does not match.');
    assert.deepEqual(await card.locator('mark').allInnerTexts(), ['0', '2']);
    await field.fill(digest('sha3-256', 'abc'));
    await shows(card, 'The SHA3-256 hash matches');
    await code.button('Collapse all').click();
    await shows(card, /^(?!.*MD5).*The SHA3-256 hash matches/s);
  });

  it('follows the toggles, which are kept as settings', async () => {
    const code = await editorWith({ 'a.txt': 'abc' });
    const card = await code.hashFile('a.txt');
    for (const name of ['MD5', 'Upper-case hex']) await code.button(name).click();
    await code.button('More algorithms…').click();
    await code.pick('CRC-32');
    await code.quickInput.getByRole('button', { name: 'OK' }).click();
    await shows(card, /^(?!.*MD5).*352441C2/s);
    assert.match(readFileSync(settingsFileOf(code), 'utf8'), /"hashwright.hexCase": ?"upper"/);
    for (const name of ['MD5', 'CRC-32', 'Upper-case hex']) await code.button(name).click();
    await shows(card, new RegExp(`${md5('abc')}(?!.*CRC)`, 's'));
  });

  it('says when its file has changed, and no longer claims a match', async () => {
    const code = await editorWith({ 'edit.txt': 'one' });
    const card = await code.hashFile('edit.txt');
    await card.getByRole('textbox').fill(sha256('one'));
    await shows(card, 'hash matches.');
    await code.page.waitForTimeout(1000);
    code.write({ 'edit.txt': 'two' });
    await shows(card, /Changed, added or removed since the check(?!.*hash matches)/s);
    await code.button('Run again: edit.txt').click();
    await shows(card, new RegExp(`${sha256('two')}.*does not match`, 's'));
  });

  it('survives being hidden, and a reload', async () => {
    const code = await editorWith({ 'a.txt': 'abc', 'b.txt': 'b', SHA256SUMS: MIXED_LIST, ...FEW });
    await (await code.hashFile('a.txt')).getByRole('textbox').fill(md5('abc'));
    await code.rightClick('SHA256SUMS', 'Hashwright', 'Verify Checksum File');
    await shows(code.rows, 'b.txt');
    await code.rightClick('few', 'Hashwright', 'Hash Folder as One');
    await shows(code.item('few'), /BLAKE3\s+\w{64}/);
    await code.file('b.txt').click();
    await code.command('Hashwright: Show Panel');
    await shows(code.item('a.txt'), 'hash matches.');
    // The panel is behind another tab during the reload, and a command then opens it.
    await code.file('b.txt').click();
    await code.page.locator('iframe.webview').waitFor({ state: 'hidden' });
    await code.page.waitForTimeout(1500);
    await code.reload();
    await code.hashFile('b.txt');
    assert.equal(await code.page.getByRole('tab', { name: 'Hashwright' }).count(), 1);
    await shows(code.item('a.txt'), 'The MD5 hash matches');
    await shows(
      code.item('SHA256SUMS'),
      /b\.txt does not match.*This result is from .*20\d\d.*before the window was reloaded.*b\.txt/s,
    );
    await shows(code.item('few'), /before the window was reloaded.*BLAKE3\s+\w{64}/s);
    await code.button('Find renamed files').click();
    await shows(code.item('Audit of SHA256SUMS'), 'b.txt does not match');
  });

  it('comes from the picker, or from a drop', async () => {
    const code = await editorWith({ 'a.txt': 'abc', 'b.txt': 'b' });
    await code.command('Hashwright: Show Panel');
    await code.button('Add Files…').click();
    await code.choosePath(/^Hash$/, code.at('b.txt'));
    await shows(code.item('b.txt'), sha256('b'));

    // The browser cannot be made to drag from the desktop, so this sends the event that such a drop ends in.
    await code.panel.locator('main').evaluate((main) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['y'.repeat(2_500_000)], 'outside.bin'));
      main.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    });
    await shows(code.item('outside.bin'), sha256('y'.repeat(2_500_000)));

    assert.equal(await code.item('a.txt').count(), 0);
    await code.file('a.txt').hover();
    await code.page.mouse.down();
    await code.page.mouse.move(250, 500, { steps: 4 });
    await code.page.keyboard.down('Shift');
    for (const x of [600, 800, 810]) await code.page.mouse.move(x, 780, { steps: 5 });
    await code.page.mouse.up();
    await code.page.keyboard.up('Shift');
    await shows(code.item('a.txt'), sha256('abc'));
  });
});

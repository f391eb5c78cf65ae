import { truncateSync } from 'node:fs';
import { line, sha256 } from '../../support/files';
import { shows } from '../../support/gestures';
import { PICTURE } from '../../support/scenes';
import { editorWith } from '../../support/shared-editor';

describe('the status bar', () => {
  it("shows an image's digest, follows outside changes, and copies on a click", async () => {
    const code = await editorWith({ 'logo.png': PICTURE, 'a.txt': 'abc', SHA256SUMS: line('abc', 'a.txt') });
    await code.file('logo.png').click();
    await shows(code.statusItem, `SHA-256 ${sha256(PICTURE).slice(0, 8)}`);
    await code.statusItem.hover();
    await shows(code.page.locator('.monaco-hover'), sha256(PICTURE));
    await code.statusItem.click();
    await code.clipboardHolds(sha256(PICTURE));

    await code.file('a.txt').click();
    await shows(code.statusItem, `${sha256('abc').slice(0, 8)} matches`);
    code.write({ 'a.txt': 'abd' });
    await shows(code.statusItem, `${sha256('abd').slice(0, 8)} mismatch`);
  });

  it('checks a renamed download, and shows no pass beside a checksum file that cannot be read', async () => {
    const files = {
      'b (1).zip': 'damaged',
      'a.txt': 'abc',
      'a.txt.sha256': '',
      SHA256SUMS: line('abc', 'a.txt') + line('b', 'b.zip'),
    };
    const code = await editorWith(files);
    await code.file('b (1).zip').click();
    await shows(code.statusItem, `${sha256('damaged').slice(0, 8)} mismatch`);
    await code.file('a.txt').click();
    await shows(code.statusItem, `${sha256('abc').slice(0, 8)} not checked`);
  });

  it('waits for a click on a large file', async () => {
    const code = await editorWith({ 'large.bin': '' });
    truncateSync(code.at('large.bin'), 257 << 20);
    await code.file('large.bin').click();
    await shows(code.statusItem, 'click to hash');
    await code.statusItem.click();
    await shows(code.statusItem, sha256(Buffer.alloc(257 << 20)).slice(0, 8));
  });
});

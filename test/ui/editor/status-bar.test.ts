import { clipboardIs, code, folder, PICTURE } from '../../support/everyday';
import { sha256, writeFiles } from '../../support/files';
import { shows } from '../../support/workbench';

export function statusBar() {
  describe('the status bar', () => {
    it("shows an image's digest, follows outside changes, and copies on a click", async () => {
      await code.file('logo.png').click();
      await shows(code.statusItem, `SHA-256 ${sha256(PICTURE).slice(0, 8)}`);
      await code.statusItem.hover();
      await shows(code.page.locator('.monaco-hover'), sha256(PICTURE));
      await code.statusItem.click();
      await clipboardIs(sha256(PICTURE));

      await code.file('a.txt').click();
      await shows(code.statusItem, `${sha256('abc').slice(0, 8)} matches`);
      writeFiles(folder, { 'a.txt': 'abd' });
      await shows(code.statusItem, `${sha256('abd').slice(0, 8)} differs`);
      writeFiles(folder, { 'a.txt': 'abc' });
    });

    it('waits for a click on a large file', async () => {
      await code.file('large.bin').click();
      await shows(code.statusItem, 'click to hash');
      await code.statusItem.click();
      await shows(code.statusItem, sha256(Buffer.alloc(257 << 20)).slice(0, 8));
    });
  });
}

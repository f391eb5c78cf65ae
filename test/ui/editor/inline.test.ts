import assert from 'node:assert/strict';
import { code, folder, PICTURE, read, rows } from '../../support/everyday';
import { eventually, md5, sha256, writeFiles } from '../../support/files';
import { shows } from '../../support/workbench';

export function verifying() {
  describe('verifying', () => {
    it('shows a verdict on each line of a checksum file, and badges in the Explorer', async () => {
      await code.file('SHA256SUMS').click();
      await eventually(async () => assert.deepEqual(await code.verdicts(), ['matches', 'differs', 'not here', '']));
      await shows(code.page.locator('.codelens-decoration'), 'b.txt differs · gone.txt is not here · a.txt matches');
      await code
        .file('b.txt')
        .getByLabel(/Differs from its checksum/)
        .waitFor();
      writeFiles(folder, { 'b.txt': 'b' });
      await code
        .file('a.txt')
        .getByLabel(/Matches its checksum/)
        .waitFor();

      await code.page
        .locator('.editor-instance .view-line')
        .first()
        .click({ position: { x: 1, y: 5 } });
      await code.page.keyboard.press('Control+Home');
      await code.page.keyboard.press('Delete');
      await eventually(async () => assert.equal((await code.verdicts())[0], 'bad line'));
    });

    it('takes a hash from the clipboard, in the palette', async () => {
      await code.file('logo.png').click();
      await code.setClipboard(`SHA256: ${sha256(PICTURE).toUpperCase()}\n`);
      await code.command('Hashwright: Verify File Against a Hash…');
      await shows(code.quickInput, 'Verify logo.png');
      await code.page.keyboard.press('Enter');
      // Not by the panel: in code-server, a webview that opens beside a picture can hang on its service worker.
      await code
        .file('logo.png')
        .getByLabel(/Matches its checksum/)
        .waitFor();

      await code.rightClick('logo.png', 'Verify');
      await code.answer('No checksum file beside logo.png', md5('other'));
      await shows(code.toasts, 'logo.png differs from the hash that you gave.');
    });

    it('creates a checksum file, asks before replacing it, and audits with failures first', async () => {
      const create = async () => {
        await code.rightClick('few', 'Hashwright', 'Create Checksum File…');
        for (const choice of ['BSD', 'SHA-256']) await code.pick(choice);
        await code.answer('The name of the new file', 'few.sha256');
      };
      await create();
      const expected = `SHA256 (1) = ${sha256('1')}\nSHA256 (deep/2) = ${sha256('2')}\n`;
      await eventually(async () =>
        assert.deepEqual([read('few/few.sha256'), await code.verdicts()], [expected, ['matches', 'matches', '']]),
      );
      writeFiles(folder, { 'few/deep/2': 'changed', 'few/3': '3' });
      await create();
      await code.page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
      await code.command('Hashwright: Audit Checksum File');
      await shows(rows(), /differs\s+deep\/2.*unlisted\s+3.*matches\s+1/s);
      writeFiles(folder, { 'few/deep/2': '2' });
      assert.equal(read('few/few.sha256'), expected);
    });
  });
}

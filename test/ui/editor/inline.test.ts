import assert from 'node:assert/strict';
import { eventually, md5, sha256 } from '../../support/files';
import { shows } from '../../support/gestures';
import { FEW, MIXED_LIST, PICTURE } from '../../support/scenes';
import { editorWith } from '../../support/shared-editor';

describe('verifying', () => {
  it('shows a verdict on each line of a checksum file, and badges in the Explorer', async () => {
    const code = await editorWith({ 'a.txt': 'abc', 'b.txt': 'b', SHA256SUMS: MIXED_LIST });
    await code.file('SHA256SUMS').click();
    await eventually(async () => assert.deepEqual(await code.verdicts(), ['matches', 'mismatch', 'missing', '']));
    await shows(code.topLine, 'b.txt does not match · gone.txt is missing · a.txt matches');
    await code.clickOnTopLine('gone.txt is missing');
    await shows(code.page.locator('.statusbar-item[id="status.editor.selection"]'), 'Ln 3,');
    await code.badge('b.txt', /Does not match its checksum/).waitFor();
    code.write({ 'b.txt': 'b' });
    await code.badge('a.txt', /Matches its checksum/).waitFor();

    await code.lines.first().click({ position: { x: 1, y: 5 } });
    await code.page.keyboard.press('Control+Home');
    await code.page.keyboard.press('Delete');
    await eventually(async () => assert.equal((await code.verdicts())[0], 'invalid line'));
  });

  it('takes a hash from the clipboard, in the palette', async () => {
    const code = await editorWith({ 'logo.png': PICTURE });
    await code.file('logo.png').click();
    await code.setClipboard(`SHA256: ${sha256(PICTURE).toUpperCase()}\n`);
    await code.command('Hashwright: Verify File Against a Hash…');
    await shows(code.quickInput, 'Verify logo.png');
    await code.page.keyboard.press('Enter');
    // Not by the panel: in code-server, a webview that opens beside a picture can hang on its service worker.
    await code.badge('logo.png', /Matches its checksum/).waitFor();

    await code.rightClick('logo.png', 'Verify');
    await code.answer('lists logo.png', md5('other'));
    await code.badge('logo.png', /Does not match its checksum/).waitFor();
  });

  it('creates a checksum file, asks before replacing it, and audits with failures first', async () => {
    const code = await editorWith(FEW);
    const create = async () => {
      await code.rightClick('few', 'Hashwright', 'Create Checksum File…');
      for (const choice of ['BSD', 'SHA-256']) await code.pick(choice);
      await code.answer('The name of the new file', 'few.sha256');
    };
    await create();
    const expected = `SHA256 (1) = ${sha256('1')}\nSHA256 (deep/2) = ${sha256('2')}\n`;
    await eventually(async () =>
      assert.deepEqual([code.read('few/few.sha256'), await code.verdicts()], [expected, ['matches', 'matches', '']]),
    );
    code.write({ 'few/deep/2': 'changed', 'few/3': '3' });
    await create();
    await code.page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
    await code.command('Hashwright: Audit Checksum File');
    await shows(code.rows, /mismatch\s+deep\/2.*unlisted\s+3.*matches\s+1/s);
    assert.equal(code.read('few/few.sha256'), expected);
  });
});

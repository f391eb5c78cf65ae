// The four main uses, in the installed VSIX. The ui suite has the rest.
import assert from 'node:assert/strict';
import { ABC, eventually, md5, sha256 } from '../support/files';
import { shows } from '../support/gestures';
import { MIXED_LIST } from '../support/scenes';
import { editorWith } from '../support/shared-editor';

describe('the installed extension', () => {
  it('hashes a file on a right-click, with its own sidecar', async () => {
    const code = await editorWith({ 'a.txt': 'abc' });
    const card = await code.hashFile('a.txt');
    await shows(card, new RegExp(`${md5('abc')}.*${sha256('abc')}.*${ABC.blake3}`, 's'));
    await code.button('Copy SHA-256').click();
    await code.clipboardHolds(sha256('abc'));
    // Only the sidecar has this algorithm, and for one block it gives the SHA-256.
    await code.button('More algorithms…').click();
    await code.pick('BitTorrent v2');
    await code.quickInput.getByRole('button', { name: 'OK' }).click();
    await shows(card, new RegExp(`BitTorrent v2\\s+${sha256('abc')}`));
  });

  it('checks a SHA256SUMS file line by line', async () => {
    const code = await editorWith({ 'a.txt': 'abc', 'b.txt': 'b', SHA256SUMS: MIXED_LIST });
    await code.open('SHA256SUMS');
    await eventually(async () => assert.deepEqual(await code.verdicts(), ['matches', 'mismatch', 'missing', '']));
    code.write({ 'b.txt': 'not b' });
    await eventually(async () => assert.deepEqual(await code.verdicts(), ['matches', 'matches', 'missing', '']));
  });

  it('verifies the active file from the command palette', async () => {
    const code = await editorWith({ 'a.txt': 'abc' });
    await code.open('a.txt');
    await shows(code.lines, 'abc');
    await code.command('Hashwright: Verify File Against a Hash…');
    await code.answer('Verify a.txt', sha256('abc'));
    const card = code.item('a.txt');
    await shows(card.locator('.word'), /^Matches$/);
    await card.getByRole('textbox').fill(sha256('abd'));
    await shows(card.locator('.word'), /^Does not match$/);
  });

  it("shows the active file's hash in the status bar", async () => {
    const code = await editorWith({ 'a.txt': 'abc' });
    await code.open('a.txt');
    await shows(code.statusItem, `SHA-256 ${sha256('abc').slice(0, 8)}`);
    code.write({ 'a.txt': 'abd' });
    await shows(code.statusItem, `SHA-256 ${sha256('abd').slice(0, 8)}`);
  });
});

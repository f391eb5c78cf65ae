import assert from 'node:assert/strict';
import { createHmac, pbkdf2Sync } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ABC, eventually, md5 } from '../../../support/files';
import { shows } from '../../../support/gestures';
import { editorWith, type Editor } from '../../../support/shared-editor';

const KEY = 'open sesame';
const MAC = createHmac('sha256', KEY).update('abc').digest('hex');
const DERIVED = pbkdf2Sync(KEY, 'salt', 1000, 32, 'sha256').toString('hex');

/** Computes both with the log level at Trace, and leaves the HMAC on the clipboard. */
async function computeSecrets(code: Editor) {
  // The log exists once the sidecar has been started.
  await code.hashFile('a.txt');
  await code.button('Clear all').click();
  await code.command('Developer: Set Log Level...');
  for (const choice of ['Hashwright', 'Trace']) await code.pick(choice);
  await code.rightClick('a.txt', 'Hashwright', 'Hash with a Key or Seed…');
  for (const choice of ['HMAC', 'SHA-256', 'Text (UTF-8)']) await code.pick(choice);
  await code.quickInput.locator('input[type=password]').fill(KEY);
  await code.page.keyboard.press('Enter');
  await shows(code.item('a.txt'), new RegExp(`HMAC-SHA-256\\s+${MAC}`));
  await code.button('Copy HMAC-SHA-256').click();
  await code.clipboardHolds(MAC);

  await code.command('Hashwright: Hash with a Key or Seed…');
  for (const choice of ['PBKDF2', 'SHA-256', 'Text (UTF-8)']) await code.pick(choice);
  await code.answer(/Password.*to confirm/s, KEY);
  await code.pick('Text (UTF-8)');
  await code.answer(/Salt.*to confirm/s, 'salt');
  await code.answer('Iterations', '1000');
  await code.answer('Output length', '32');
  await shows(code.item('Derived key'), DERIVED);
}

async function assertNoSecretIsStored(code: Editor) {
  const stored = (name = '') =>
    readdirSync(path.join(code.profile, 'data'), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name.endsWith(name))
      .map((entry) => readFileSync(path.join(entry.parentPath, entry.name), 'latin1'))
      .join();
  // Once a later result is in each of these files, an earlier one would be there too.
  await code.hashFile('b.txt');
  const everything = await eventually(() => {
    for (const name of ['items.json', 'history.json']) assert.ok(stored(name).includes(`${code.prefix}b.txt`), name);
    assert.match(stored('.log'), /Sending request 'hashwright\/pbkdf2[^]*Received response 'hashwright\/hashFiles/);
    return stored();
  });
  for (const secret of [KEY, Buffer.from(KEY).toString('hex'), MAC, DERIVED])
    assert.ok(!everything.includes(secret), secret);
}

describe('text and keys', () => {
  it('replaces each of several selections with its digest', async () => {
    const code = await editorWith({ 'words.txt': 'abc\nabc\n' });
    await code.file('words.txt').click();
    await code.lines.first().dblclick({ position: { x: 8, y: 5 } });
    await code.page.keyboard.press('Control+d');
    await code.command('Hashwright: Hash Selection');
    for (const choice of ['Replace the selection with its hash', 'MD5']) await code.pick(choice);
    await shows(code.page.locator('.editor-instance .view-lines'), new RegExp(`${md5('abc')}\\s+${md5('abc')}`));
  });

  it('hashes the clipboard, typed bytes and a range, and says what it hashed', async () => {
    const code = await editorWith({ 'a.txt': 'abc' });
    await code.setClipboard('a\nb');
    await code.command('Hashwright: Hash Text or Bytes…');
    await code.pick('The clipboard');
    await shows(code.item('The clipboard'), new RegExp(`UTF-8, line endings LF.*${md5('a\nb')}`, 's'));
    await code.command('Hashwright: Hash Text or Bytes…');
    await code.pick('Bytes in hex');
    await code.answer('Bytes in hex (', '61 62 63');
    await shows(code.item('Bytes in hex'), ABC.blake3);
    await code.rightClick('a.txt', 'Hashwright', 'Hash a Byte Range…');
    await code.answer('Hash a range', '1-2');
    await shows(code.item('a.txt'), md5('bc'));
  });

  it('computes an HMAC and PBKDF2, and keeps both out of every file', async () => {
    const code = await editorWith({ 'a.txt': 'abc', 'b.txt': 'b' });
    await computeSecrets(code);
    await assertNoSecretIsStored(code);
  });

  it('clears an HMAC from the clipboard after 30 seconds @slow', async () => {
    const code = await editorWith({ 'a.txt': 'abc', 'b.txt': 'b' });
    await computeSecrets(code);
    await code.clipboardHolds('', 45_000);
    await assertNoSecretIsStored(code);
  });
});

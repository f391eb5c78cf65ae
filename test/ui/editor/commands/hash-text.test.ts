import assert from 'node:assert/strict';
import { createHmac, pbkdf2Sync } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { button, clipboardIs, code } from '../../../support/everyday';
import { ABC, eventually, md5 } from '../../../support/files';
import { shows } from '../../../support/workbench';

export function textAndKeys() {
  describe('text and keys', () => {
    it('replaces each of several selections with its digest', async () => {
      await code.file('words.txt').click();
      await code.page
        .locator('.editor-instance .view-line')
        .first()
        .dblclick({ position: { x: 8, y: 5 } });
      await code.page.keyboard.press('Control+d');
      await code.command('Hashwright: Hash Selection');
      for (const choice of ['Replace the selection with its digest', 'MD5']) await code.pick(choice);
      await shows(code.page.locator('.editor-instance .view-lines'), new RegExp(`${md5('abc')}\\s+${md5('abc')}`));
    });

    it('hashes the clipboard, typed bytes and a range, and says what it hashed', async () => {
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

    it('computes an HMAC and PBKDF2, keeps both out of every file, and clears the clipboard', async () => {
      const [key, mac] = ['open sesame', createHmac('sha256', 'open sesame').update('abc').digest('hex')];
      const derived = pbkdf2Sync(key, 'salt', 1000, 32, 'sha256').toString('hex');
      await code.command('Developer: Set Log Level...');
      for (const choice of ['Hashwright', 'Trace']) await code.pick(choice);
      await code.rightClick('a.txt', 'Hashwright', 'Hash with a Key or Seed…');
      for (const choice of ['HMAC', 'SHA-256', 'Text (UTF-8)']) await code.pick(choice);
      await code.quickInput.locator('input[type=password]').fill(key);
      await code.page.keyboard.press('Enter');
      await shows(code.item('a.txt'), new RegExp(`HMAC-SHA-256\\s+${mac}`));
      await button('Copy HMAC-SHA-256').click();
      await clipboardIs(mac);

      await code.command('Hashwright: Hash with a Key or Seed…');
      for (const choice of ['PBKDF2', 'SHA-256', 'Text (UTF-8)']) await code.pick(choice);
      await code.answer(/Password.*to confirm/s, key);
      await code.pick('Text (UTF-8)');
      for (const [question, answer] of [
        [/Salt.*to confirm/s, 'salt'],
        ['Iterations', '1000'],
        ['Output length', '32'],
      ])
        await code.answer(question, answer);
      await shows(code.item('Derived key'), derived);
      await eventually(async () => assert.equal(await code.clipboard(), ''), 45_000);

      const files = readdirSync(path.join(code.profile, 'data'), { recursive: true, withFileTypes: true }).filter(
        (entry) => entry.isFile(),
      );
      const stored = files.map((entry) => readFileSync(path.join(entry.parentPath, entry.name), 'latin1')).join();
      assert.match(stored, /Sending request 'hashwright\/pbkdf2/);
      for (const secret of [key, Buffer.from(key).toString('hex'), mac, derived])
        assert.ok(!stored.includes(secret), secret);
    });
  });
}

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { assertAccessible } from '../../../support/accessibility';
import { eventually, line, md5 } from '../../../support/files';
import { shows } from '../../../support/gestures';
import { editorWith } from '../../../support/shared-editor';
import { gpgPublisher, needsSigningTools } from '../../../support/signers';
import { ollamaModels } from '../../../support/stores';

describe('Verify on a folder', () => {
  it('gives one table for its checksum files and stores, exports a report, and goes out of date', async () => {
    const models = Object.entries(ollamaModels()).map(([name, content]) => [`set/models/${name}`, content]);
    const code = await editorWith({
      'set/a/1.bin': 'one',
      'set/a/SHA256SUMS': line('one', '1.bin'),
      'set/b/2.bin': 'damaged',
      'set/b/MD5SUMS': `${md5('two')}  2.bin\n`,
      'set/notes.txt': '',
      ...Object.fromEntries(models),
    });
    await code.rightClick('set', 'Verify');
    await shows(
      code.item('set').locator('.banner.bad'),
      'Failed: b/2.bin does not match · 4 files match · 1 file has no checksum',
    );
    await shows(code.rows, /mismatch\s+(?:b\/)?2\.bin.*tiny:1b \(model\).*unlisted\s+notes\.txt/s);
    await assertAccessible(code.panel);

    await code
      .item('set')
      .getByRole('button', { name: /^Export/ })
      .click();
    await code.pick('Report for CI (JUnit XML)');
    const report = path.join(code.folder, 'report.xml');
    await code.choosePath(/^Export/, report);
    await eventually(() => assert.match(readFileSync(report, 'utf8'), /tests="6" failures="1" errors="0" skipped="1"/));

    code.write({ 'set/a/1.bin': 'ONE' });
    await shows(code.item('set').locator('.banner'), 'a/1.bin changed since it was checked');
  });

  it('fails a file that matches its checksum file but not its own signature', async function () {
    needsSigningTools(this);
    const publisher = gpgPublisher();
    const code = await editorWith({
      'release/KEYS': publisher.key,
      'release/app.zip': 'replaced',
      'release/app.zip.sha256': line('replaced', 'app.zip'),
      'release/app.zip.sig': publisher.sign('original'),
    });
    await code.rightClick('release', 'Verify');
    await shows(code.item('release').locator('.banner.bad'), 'Failed: app.zip does not match');
    await shows(code.rows, /mismatch\s+app\.zip.*Bad signature/s);
  });
});

describe('Verify on a file', () => {
  it('finds a checksum file further up, as the status bar does, and otherwise lets the user choose one', async () => {
    const code = await editorWith({
      'd/listed.txt': 'listed',
      'd/other.bin': 'damaged',
      SHA256SUMS: line('listed', 'd/listed.txt'),
      'far/list': line('other', 'other.bin'),
    });
    await code.open('d', 'listed.txt');
    await shows(code.statusItem, 'matches');
    await code.rightClick('listed.txt', 'Verify');
    await shows(code.item('listed.txt'), 'listed.txt matches ../SHA256SUMS.');

    await code.rightClick('other.bin', 'Verify');
    await code.quickInput.getByRole('button', { name: 'Choose a checksum file…' }).click();
    await code.choosePath('Choose the checksum file for other.bin', path.join(code.folder, 'far/list'));
    await shows(code.item('other.bin'), 'other.bin does not match ../far/list.');
  });
});

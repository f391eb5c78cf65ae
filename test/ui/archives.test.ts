import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { assertAccessible } from '../support/accessibility';
import { tarOf, zipOf } from '../support/archives';
import { eventually, line, sha256 } from '../support/files';
import { shows } from '../support/gestures';
import { editorWith } from '../support/shared-editor';

describe('compressed files and archives', () => {
  it('are checked through their compression: inline, by Verify, and against a pasted hash', async () => {
    const code = await editorWith({
      SHA256SUMS: line('image', 'x.img'),
      'x.img.gz': gzipSync('image'),
      'y.gz': gzipSync('other'),
    });
    await code.open('SHA256SUMS');
    await shows(code.topLine, /x\.img matches|1 file matches/);
    await code.open('x.img.gz');
    await shows(code.statusItem, 'unpacked content: matches');
    await code.open('SHA256SUMS');
    await code.rightClick('x.img.gz', 'Verify');
    await shows(code.item('x.img.gz'), /Matches.*Checked the unpacked content of x\.img\.gz/s);
    code.write({ 'x.img.gz': gzipSync('damaged') });
    await shows(code.topLine, /does not match/);

    await code.rightClick('y.gz', 'Hashwright', 'Verify File Against a Hash…');
    await code.answer('Verify y.gz', sha256('other'));
    await shows(code.item('y.gz'), /Matches.*Unpacked.*matches the content of this compressed file/s);
  });

  it('have their members hashed and verified, until the archive changes', async () => {
    const members = {
      'p/a.txt': 'one',
      'p/b.txt': 'damaged',
      'p/SHA256SUMS': line('one', 'a.txt') + line('two', 'b.txt'),
    };
    const code = await editorWith({ 'a.zip': zipOf(members), 'cut.zip': zipOf(members).subarray(0, 90) });
    await code.rightClick('a.zip', 'Hashwright', 'Hash Archive Contents');
    await shows(code.item('Files in a.zip'), new RegExp(`3 files hashed.*a\\.txt.*${sha256('one').slice(0, 8)}`, 's'));
    code.write({ 'a.zip': zipOf({ ...members, 'p/c.txt': '' }) });
    await shows(code.item('Files in a.zip').locator('.banner'), /since the check: a\.zip/);

    await code.rightClick('a.zip', 'Hashwright', 'Verify Archive Contents');
    await shows(
      code.panel.locator('.banner.bad'),
      'Failed: p/b.txt does not match · p/a.txt matches · 1 file has no checksum',
    );
    await assertAccessible(code.panel);
    await code.rightClick('cut.zip', 'Hashwright', 'Verify Archive Contents');
    await shows(code.item('Contents of cut.zip'), /Failed: The archive is damaged.*truncated/s);
  });

  it('are compared with a folder or with each other, and a differing member opens in the diff editor', async () => {
    const code = await editorWith({
      'a.tgz': gzipSync(
        tarOf([
          ['p/a.txt', 'packed text'],
          ['p/b.txt', 'two'],
          ['p/c.bin', '\0\0\0\x01'],
        ]),
      ),
      'b.tgz': gzipSync(
        tarOf([
          ['p/b.txt', 'two'],
          ['p/c.bin', '\0\0\0\x01'],
          ['p/a.txt', 'packed text'],
        ]),
      ),
      'p/a.txt': 'edited text',
      'p/b.txt': 'two',
      'p/c.bin': 'text',
    });
    await code.rightClick('a.tgz', 'Hashwright', 'Compare Files or Folders…');
    await code.pick('A folder that it was unpacked to');
    await code.choosePath('Compare a.tgz with', `${code.at('p')}/`);
    await shows(code.rows, /different\s+a\.txt.*same\s+b\.txt/s);
    await code.rows.first().dblclick();
    await eventually(async () =>
      assert.match(await code.page.locator('.monaco-diff-editor').innerText(), /packed\stext/),
    );
    await shows(code.page.locator('.monaco-diff-editor'), /edited\stext/);

    await code.rows.filter({ hasText: 'c.bin' }).dblclick();
    await shows(code.toasts, /not a text file/);

    await code.select('a.tgz', 'b.tgz');
    await code.rightClick('b.tgz', 'Hashwright', 'Compare Files or Folders…');
    await shows(
      code.panel.locator('.banner'),
      /a\.tgz and b\.tgz are different\. Their contents are identical, .*: the order of the files/,
    );
  });
});

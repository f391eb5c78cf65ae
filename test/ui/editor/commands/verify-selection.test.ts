import { assertAccessible } from '../../../support/accessibility';
import { line, md5 } from '../../../support/files';
import { shows } from '../../../support/gestures';
import { editorWith } from '../../../support/shared-editor';

describe('a selection of several files', () => {
  it('is verified whole, and refused by a command that takes one file', async () => {
    const list = line('a', 'a.bin') + line('b', 'b.bin');
    const code = await editorWith({ 'a.bin': 'a', 'b.bin': 'damaged', 'c.bin': 'c', SHA256SUMS: list });
    await code.select('a.bin', 'b.bin', 'c.bin');
    await code.rightClick('a.bin', 'Verify');
    await shows(
      code.item('3 selected items').locator('.banner.bad'),
      'Failed: 1 does not match · 1 not checked · 1 matches',
    );
    await shows(code.rows, /mismatch\s+b\.bin.*not checked\s+c\.bin.*matches\s+a\.bin/s);
    await code.badge('b.bin', /Does not match its checksum/).waitFor();
    await assertAccessible(code.panel);
    await code.rightClick('a.bin', 'Hashwright', 'Verify File Against a Hash…');
    await shows(code.toasts, 'one file at a time, and 3 are selected');
  });

  it('is out of date when a checksum file appears in a selected folder', async () => {
    const code = await editorWith({ 'd/a': 'a', 'd/SHA256SUMS': line('a', 'a'), 'e.bin': 'e', 'e.bin.md5': md5('e') });
    await code.select('d', 'e.bin');
    await code.rightClick('e.bin', 'Verify');
    await shows(code.item('2 selected items'), 'OK: 2 match');
    code.write({ 'd/MD5SUMS': `${md5('other')}  a\n` });
    await shows(code.item('2 selected items').locator('.banner.warning'), 'since the check');
  });
});

describe("a pasted hash's badge", () => {
  it('follows the hash in the card', async () => {
    const code = await editorWith({ 'a.bin': 'a' });
    await code.rightClick('a.bin', 'Verify');
    await code.answer('No checksum file was found', md5('other'));
    await code.badge('a.bin', /Does not match its checksum/).waitFor();
    await code.item('a.bin').getByRole('textbox').fill(md5('a'));
    await code.badge('a.bin', /Matches its checksum/).waitFor();
    await code.item('a.bin').getByRole('textbox').fill('');
    await code.badge('a.bin', /its checksum/).waitFor({ state: 'detached' });
  });
});

// The installed VSIX, used with mouse and keyboard.
import assert from 'node:assert/strict';
import { createHmac, pbkdf2Sync } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { ABC, digest, eventually, folderWith, md5, noise, sha256, writeFiles } from '../support/files';
import { inProject } from '../support/product';
import { openWorkbench, shows, useWorkbench, type Workbench } from '../support/workbench';

const line = (content: string, name: string) => `${sha256(content)}  ${name}\n`;
const HOSTILE = ['<img src=x onerror=alert(1)>', '[x](command:workbench.action.quit)', '$(check)', '=1+1'];
const PICTURE = readFileSync(inProject('media/icon.png'));
const IMAGE = noise(1 << 20);

describe('the installed extension', () => {
  const folder = folderWith({
    'a.txt': 'abc',
    'b.txt': 'b',
    'edit.txt': 'one',
    'logo.png': PICTURE,
    'endless.bin': '',
    'large.bin': '',
    'words.txt': 'abc\nabc\n',
    'disk.img': IMAGE,
    'copy.img': IMAGE,
    SHA256SUMS: line('abc', 'a.txt') + line('not b', 'b.txt') + line('', 'gone.txt'),
    'few/1': '1',
    'few/deep/2': '2',
    'other/1': 'changed',
    'other/two': '2',
    ...Object.fromEntries(
      Array.from({ length: 3000 }, (_, index) => [`many/f${String(index).padStart(4, '0')}`, 'x'.repeat(index % 2999)]),
    ),
    ...Object.fromEntries(HOSTILE.map((name) => [`odd/${name}`, 'abc'])),
    'odd/MD5SUMS': HOSTILE.map((name) => `${md5('x')}  ${name}\n`).join(''),
  });
  const at = (name: string) => path.join(folder, name);
  const read = (name: string) => readFileSync(at(name), 'utf8');
  truncateSync(at('endless.bin'), 2 ** 40);
  truncateSync(at('large.bin'), 257 << 20);

  let code: Workbench;
  useWorkbench(
    () => openWorkbench(folder, { vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE] }),
    (workbench) => (code = workbench),
  );
  const button = (name: string) => code.panel.getByRole('button', { name, exact: true });
  const rows = () => code.panel.locator('.scroller').getByRole('row');
  const clipboardIs = (text: string) => eventually(async () => assert.equal(await code.clipboard(), text));
  async function hashed(name: string) {
    await code.rightClick(name, 'Hash File');
    await shows(code.item(name), /BLAKE3\s+\w{64}/i);
    return code.item(name);
  }

  describe('right-click to hash', () => {
    it('shows a card with the five default digests, and copies one', async () => {
      await shows(
        await hashed('a.txt'),
        new RegExp(
          ['3 bytes', ...['md5', 'sha1', 'sha256', 'sha512'].map((id) => digest(id, 'abc')), ABC.blake3].join('.*'),
          's',
        ),
      );
      await button('Copy SHA-256').click();
      await shows(code.panel.locator('.notice'), 'SHA-256 copied');
      await clipboardIs(sha256('abc'));
      await button('Copy MD5 as…').click();
      await code.pick('Checksum line');
      await clipboardIs(`${md5('abc')}  a.txt`);
    });

    it('takes a selection, a folder and a tab', async () => {
      await code.file('few').click({ modifiers: ['Control'] });
      await code.page.keyboard.press('Escape');
      await code.file('a.txt').click();
      await code.file('few').click({ modifiers: ['Control'] });
      await code.rightClick('few', 'Hash File');
      for (const [name, content] of [
        ['a.txt', 'abc'],
        ['1', '1'],
        ['2', '2'],
      ])
        await shows(code.item(name), sha256(content));
      await button('Clear all').click();
      await shows(code.panel.locator('.empty'), 'Right-click a file');
      await code.rightClick(code.page.getByRole('tab', { name: /a\.txt/ }), 'Hash File');
      await shows(code.item('a.txt'), sha256('abc'));
    });

    it('shows speed and time left, and cancels', async () => {
      await code.rightClick('endless.bin', 'Hash File');
      await shows(code.item('endless.bin'), /\d+% · [\d.]+ [MG]iB\/s · \d+ min left/);
      await hashed('a.txt');
      await button('Cancel all').click();
      await shows(code.item('endless.bin'), 'Cancelled');
    });

    it('puts many files in a table that filters, sorts, exports and works by keyboard', async () => {
      await code.rightClick('many', 'Hash File');
      await shows(code.item('many'), '3,000 files hashed');
      await shows(code.item('many'), 'hashed: 3,000');
      assert.ok((await rows().count()) < 60);
      await button('Size').click();
      await button('Size').click();
      await shows(rows().first(), 'f2998');
      await code.panel.getByRole('grid').press('End');
      await shows(code.panel.getByRole('region', { name: 'Selected row' }), new RegExp(`f2999.*${md5('')}`, 's'));
      await code.panel.getByRole('textbox').fill(md5('x'.repeat(77)));
      await shows(rows(), /^\s*hashed\s+f0077\s+77 bytes\s+\w{64}$/);

      await button('Export many…').click();
      await code.pick('Checksum file: MD5');
      await code.choosePath(/^Export as$/, at('exported.md5'));
      await eventually(() =>
        assert.ok(read('exported.md5').startsWith(`${md5('')}  many/f0000\n${md5('x')}  many/f0001\n`)),
      );
    });
  });

  describe('a card', () => {
    it('checks an expected hash at each keystroke, and computes what it lacks', async () => {
      const card = await hashed('a.txt');
      const field = card.getByRole('textbox', { name: 'Expected hash of a.txt' });
      await field.pressSequentially(md5('abc').toUpperCase());
      await shows(card.getByRole('group', { name: 'MD5' }), 'matches');
      await field.press('Backspace');
      await shows(card, '31 hex digits');
      await field.press('0');
      await shows(card.locator('.banner.bad'), 'No match: its MD5 is different.');
      assert.deepEqual(await card.locator('mark').allInnerTexts(), ['0', '2']);
      await field.fill(digest('sha3-256', 'abc'));
      await shows(card, 'Match: this is its SHA3-256.');
      await button('Collapse all').click();
      await shows(card, /^(?!.*MD5).*Match: this is its SHA3-256/s);
    });

    it('follows the toggles, which are kept as settings', async () => {
      const card = await hashed('a.txt');
      for (const name of ['MD5', 'Upper-case hex']) await button(name).click();
      await button('More algorithms…').click();
      await code.pick('CRC-32');
      await code.quickInput.getByRole('button', { name: 'OK' }).click();
      await shows(card, /^(?!.*MD5).*352441C2/s);
      assert.match(
        readFileSync(path.join(code.profile, 'data/User/settings.json'), 'utf8'),
        /"hashwright.hexCase": ?"upper"/,
      );
      for (const name of ['MD5', 'CRC-32', 'Upper-case hex']) await button(name).click();
      await shows(card, new RegExp(`${md5('abc')}(?!.*CRC)`, 's'));
    });

    it('says when its file has changed, and no longer claims a match', async () => {
      const card = await hashed('edit.txt');
      await card.getByRole('textbox').fill(sha256('one'));
      await shows(card, 'Match:');
      await code.page.waitForTimeout(1000);
      writeFiles(folder, { 'edit.txt': 'two' });
      await shows(card, /The file has changed(?!.*Match:)/s);
      await button('Read edit.txt again').click();
      await shows(card, new RegExp(`${sha256('two')}.*No match`, 's'));
    });

    it('survives being hidden, and a reload', async () => {
      await (await hashed('a.txt')).getByRole('textbox').fill(md5('abc'));
      await code.rightClick('SHA256SUMS', 'Hashwright', 'Verify Checksum File');
      await shows(rows(), 'b.txt');
      await code.file('b.txt').click();
      await code.command('Hashwright: Show Panel');
      await shows(code.item('a.txt'), 'Match:');
      await code.page.waitForTimeout(1500);
      await code.command('Developer: Reload Window');
      await code.page.waitForEvent('load');
      await shows(code.item('a.txt'), 'Match: this is its MD5');
      await shows(code.item('SHA256SUMS'), /FAILED.*before the window was reloaded.*b\.txt/s);
    });

    it('comes from the picker, or from a drop', async () => {
      await code.command('Hashwright: Show Panel');
      await button('Add Files…').click();
      await code.choosePath(/^Hash$/, at('b.txt'));
      await shows(code.item('b.txt'), sha256('b'));

      // The browser cannot be made to drag from the desktop, so this sends the event that such a drop ends in.
      await code.panel.locator('main').evaluate((main) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(['y'.repeat(2_500_000)], 'outside.bin'));
        main.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      });
      await shows(code.item('outside.bin'), sha256('y'.repeat(2_500_000)));

      await code.file('a.txt').hover();
      await code.page.mouse.down();
      await code.page.mouse.move(250, 500, { steps: 4 });
      await code.page.keyboard.down('Shift');
      for (const x of [600, 800, 810]) await code.page.mouse.move(x, 780, { steps: 5 });
      await code.page.mouse.up();
      await code.page.keyboard.up('Shift');
      await shows(code.item('a.txt'), sha256('abc'));
    });
  });

  describe('verifying', () => {
    it('shows a verdict on each line of a checksum file, and badges in the Explorer', async () => {
      await code.file('SHA256SUMS').click();
      await eventually(async () =>
        assert.deepEqual(await code.verdicts(), ['✓ matches', '✗ differs', '○ missing', '']),
      );
      await shows(code.page.locator('.codelens-decoration'), '1 of 2 present files matches; 1 differs; 1 not here');
      const colours = await code.page
        .locator('.editor-instance .view-line span[class^=mtk]')
        .evaluateAll((spans) => new Set(spans.map((span) => getComputedStyle(span).color)).size);
      assert.ok(colours >= 2);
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
      await code.page.keyboard.press('Delete');
      await eventually(async () => assert.equal((await code.verdicts())[0], '⚠ not checked'));
    });

    it('drops a badge when the file changes', async () => {
      writeFiles(folder, { 'edit.txt': 'one', 'edit.txt.md5': md5('one') });
      await code.file('edit.txt.md5').waitFor();
      await code.rightClick('edit.txt', 'Verify');
      await shows(code.toasts, 'OK: edit.txt matches its MD5 in edit.txt.md5.');
      const badge = code.file('edit.txt').getByLabel(/Matches its checksum/);
      await badge.waitFor();
      writeFiles(folder, { 'edit.txt': 'two' });
      await badge.waitFor({ state: 'detached' });
    });

    it('takes a hash from the clipboard, in the palette', async () => {
      await code.file('logo.png').click();
      await code.setClipboard(`SHA256: ${sha256(PICTURE).toUpperCase()}\n`);
      await code.command('Hashwright: Verify File Against a Hash…');
      await shows(code.quickInput, 'Verify logo.png');
      await code.page.keyboard.press('Enter');
      await shows(code.toasts, 'logo.png: Match: this is its SHA-256.');

      await code.rightClick('logo.png', 'Verify');
      await code.answer('No checksum file beside logo.png', md5('other'));
      await shows(code.toasts, 'No match');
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
        assert.deepEqual([read('few/few.sha256'), await code.verdicts()], [expected, ['✓ matches', '✓ matches', '']]),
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

  describe('workflows', () => {
    it('compares folders, and opens a differing pair', async () => {
      await code.rightClick('few', 'Hashwright', 'Compare Files or Folders…');
      await code.choosePath('Compare few with', `${at('other')}/`);
      await shows(rows(), /different\s+1.*moved\s+deep\/2.*Now at two/s);
      await rows().first().dblclick();
      await shows(code.page.locator('.monaco-diff-editor'), 'changed');
    });

    it('finds duplicates, and a file by its hash', async () => {
      await code.rightClick('odd', 'Hashwright', 'Find Duplicates');
      await shows(code.item('Duplicates in odd'), '1 group of duplicates wastes 9 bytes');
      truncateSync(at('endless.bin'), 0);
      await code.command('Hashwright: Find the File with This Hash…');
      await code.answer('Find the File', md5('x'.repeat(1234)));
      await shows(code.item('Search'), /Found in 1 of.*many\/f1234/s);
    });

    it('keeps a history that can be searched by digest and cleared, with a view that takes drops', async () => {
      await code.page.getByRole('button', { name: /Recent Hashes Section/ }).click();
      const view = code.page
        .locator('.pane')
        .filter({ hasText: /Recent Hashes/i })
        .locator('.pane-body');
      await hashed('b.txt');
      await shows(view, 'b.txt');
      await code.file('copy.img').dragTo(view.locator('.monaco-list-row').first());
      await shows(code.item('copy.img'), md5(IMAGE));

      await code.command('Hashwright: Show History');
      await code.answer('History', md5('b'));
      await shows(code.quickInput, /^b\.txt.*Hash it again/s);
      await code.page.keyboard.press('Escape');
      await code.command('Hashwright: Clear History');
      await shows(view, 'Drop files on this view');
      await code.page.getByRole('button', { name: /Recent Hashes Section/ }).click();
    });

    it('locates damage and repairs it', async () => {
      await code.rightClick('disk.img', 'Hashwright', 'Create Integrity Tree');
      await code.pick('disk.img.obao4');
      await shows(code.item('disk.img'), 'Wrote disk.img.obao4');
      await shows(code.item('disk.img'), read('disk.img.b3').slice(0, 64));
      await button('Clear all').click();
      writeFiles(folder, {
        'disk.img': Buffer.from(IMAGE).fill(0, 20_000, 40_000),
        'copy.img': IMAGE.subarray(0, 500_000),
      });

      await code.rightClick('disk.img', 'Hashwright', 'Verify Range…');
      await code.answer('Verify a range', '64K-');
      await shows(code.item('disk.img'), 'The range is intact.');
      await button('Clear all').click();
      await code.rightClick('disk.img', 'Hashwright', 'Locate Damage');
      await shows(code.item('disk.img'), /Damaged: 32.0 KiB.*came from disk.img.b3.*16,384–49,151/s);
      assert.equal(await code.panel.locator('.bar .bad').count(), 1);
      await button('Repair from Copies…').click();
      await code.choosePath('Other copies', at('copy.img'));
      await code.choosePath('Save the repaired', at('mended.img'));
      await shows(code.item('mended.img'), 'Repaired');
      assert.ok(readFileSync(at('mended.img')).equals(IMAGE) && !existsSync(at('mended.img.hashwright-partial')));
    });
  });

  describe('a hostile name', () => {
    it('stays text in the panel, hovers, notifications and the status bar', async () => {
      await code.rightClick('odd', 'Hash File');
      for (const name of HOSTILE) await shows(code.item(name).locator('h2'), name);
      assert.equal(await code.panel.locator('img').count(), 0);
      await code.file('odd').click();
      for (const name of HOSTILE.slice(0, 3)) {
        await code.rightClick(name, 'Verify');
        await eventually(async () =>
          assert.ok(
            (await code.toasts.allInnerTexts()).join().replaceAll('\u200b', '').includes(`FAILED: ${name} differs`),
          ),
        );
        assert.equal(await code.toasts.locator('a, img, .codicon').count(), 0);
        await code.command('Notifications: Clear All Notifications');
      }
      await code.reset();

      const hover = code.page.locator('.monaco-hover:visible');
      await code.file('MD5SUMS').click();
      await shows(code.page.locator('.codelens-decoration'), '4 differ');
      for (const [index, name] of HOSTILE.entries()) {
        await code.page.mouse.move(900, 800);
        await hover.waitFor({ state: 'hidden' });
        await code.page
          .locator('.editor-instance .view-line')
          .nth(index)
          .hover({ position: { x: 20, y: 5 } });
        await shows(hover, `${name}: differs`);
        assert.equal(
          await hover.locator('.rendered-markdown').locator('img, .codicon, a[data-href^=command]').count(),
          0,
        );
      }
      await code.file(HOSTILE[2]).click();
      await shows(code.statusItem, 'differs');
      await code.statusItem.hover();
      await shows(hover, HOSTILE[2]);
      await code.file('odd').click();
    });
  });
});

// What the package offers someone who has read nothing: the menus and the walkthrough.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { cli } from '../../support/command-line';
import { eventually, folderWith, line, noise } from '../../support/files';
import { shows } from '../../support/gestures';
import { sri } from '../../support/pages';
import { editorWith } from '../../support/shared-editor';
import { needsSigningTools, sshPublisher } from '../../support/signers';

const COMPARE = 'Compare Files or Folders…';
const BY_HASH = 'Verify File Against a Hash…';
const AS_LIST = 'Verify Checksum File';
const AGAINST = 'Verify Against a Checksum File…';
const AUDIT = 'Audit Checksum File';
const CREATE = 'Create Checksum File…';
const UPDATE = 'Update Checksum File';
const BY_TREE = ['Locate Damage', 'Verify Range…', 'Repair from Copies…'];
const MENUS = {
  'disk.img': [
    BY_HASH,
    AGAINST,
    CREATE,
    'Hash a Byte Range…',
    'Hash with a Key or Seed…',
    COMPARE,
    'Create Integrity Tree',
    ...BY_TREE,
  ],
  'notes.txt': [
    BY_HASH,
    AGAINST,
    AS_LIST,
    CREATE,
    'Hash a Byte Range…',
    'Hash with a Key or Seed…',
    COMPARE,
    'Create Integrity Tree',
  ],
  'disk.img.obao4': [COMPARE, ...BY_TREE],
  'disk.img.b3': [BY_HASH, AGAINST, AS_LIST, AUDIT, UPDATE, COMPARE],
  'tool-1.0-checksums.txt': [BY_HASH, AGAINST, AS_LIST, AUDIT, UPDATE, COMPARE],
  'SHASUMS256.txt': [BY_HASH, AGAINST, AS_LIST, AUDIT, UPDATE, COMPARE],
  'tool.zip.minisig': [BY_HASH, AGAINST, COMPARE],
  'signer.pub': [BY_HASH, AGAINST, 'Add a Trusted Key…', COMPARE],
  'index.html': [BY_HASH, AGAINST, AS_LIST, UPDATE, COMPARE],
  archive: [AUDIT, CREATE, UPDATE, 'Hash Folder as One', COMPARE, 'Find Duplicates'],
};

const MENU_FILES = {
  'tool-1.0-checksums.txt': '',
  'SHASUMS256.txt': '',
  'tool.zip.minisig': '',
  'signer.pub': '',
  'notes.txt': '',
  'index.html': '',
  'archive/a': 'a',
};

/** With the tree and the root that were made while it was whole. */
async function damagedImage() {
  const folder = folderWith({ 'disk.img': noise(100_000) });
  await cli(folder, ['tree', 'create', 'disk.img']);
  return {
    'disk.img': noise(100_000).fill(0, 9, 99),
    'disk.img.obao4': readFileSync(path.join(folder, 'disk.img.obao4')),
    'disk.img.b3': readFileSync(path.join(folder, 'disk.img.b3')),
  };
}

describe('a first use', () => {
  it('is offered what fits each kind of file', async () => {
    const code = await editorWith({ ...MENU_FILES, ...(await damagedImage()) });
    for (const [name, expected] of Object.entries(MENUS))
      assert.deepEqual({ [name]: await code.itemsOfSubmenu(name, 'Hashwright') }, { [name]: expected });
  });

  it('verifies and updates a folder by its list, and offers to make one', async () => {
    const code = await editorWith({
      'archive/SHA256SUMS': line('a', 'a'),
      'archive/SHA256SUMS.sig': '',
      'archive/a': 'a',
      'archive/b': 'b',
      'bare/a': 'a',
    });
    await code.rightClick('archive', 'Verify');
    await shows(code.item('archive'), /matches\s+a\b/);
    await code.rightClick('bare', 'Verify');
    await code.page.getByRole('button', { name: 'Create Checksum File', exact: true }).waitFor();
    await code.rightClick('archive', 'Hashwright', UPDATE);
    await code.page.getByRole('button', { name: 'Show Changes', exact: true }).click();
    await shows(code.page.locator('.monaco-diff-editor .editor.modified'), / b\b/);
  });

  it("has all of a folder's lists verified, and is told to sign one that was made again", async () => {
    const code = await editorWith({
      'release/SHA256SUMS': line('a', 'a'),
      'release/next.sha256': line('next', 'a'),
      'release/next.sha256.sig': '',
      'release/a': 'a',
    });
    await code.rightClick('release', 'Verify');
    await shows(code.item('release'), 'Checked against: SHA256SUMS, next.sha256');
    await code.rightClick('release', 'Hashwright', CREATE);
    for (const choice of ['GNU', 'SHA-256']) await code.pick(choice);
    await code.answer('The name of the new file', 'next.sha256');
    await code.page.getByRole('button', { name: 'Replace', exact: true }).click();
    await shows(code.toasts, 'next.sha256.sig is no longer valid');
  });

  it('is led from a file that differs to its damage, and told what a tree is for', async () => {
    const code = await editorWith({ ...(await damagedImage()), 'treeless.img': '' });
    await code.rightClick('disk.img', 'Verify');
    await code.panel.getByRole('button', { name: 'Locate Damage' }).click();
    await code.panel.locator('.bar .bad').waitFor();
    await code.rightClick('treeless.img', 'Hashwright', 'Locate Damage');
    await shows(code.page.getByRole('dialog'), 'on an undamaged copy');
  });

  it('verifies a tree against its file, unless a list has a say about the tree itself', async () => {
    const code = await editorWith(await damagedImage());
    await code.rightClick('disk.img.obao4', 'Verify');
    await code.panel.locator('.bar .bad').waitFor();
    code.write({ 'disk.img': noise(100_000), 'trees.sha256': line('another tree', 'disk.img.obao4') });
    await code.file('trees.sha256').waitFor();
    await code.rightClick('disk.img.obao4', 'Verify');
    await shows(code.item('disk.img.obao4').locator('.word'), /^Does not match$/);
  });

  it('verifies the tree that was clicked, of two, and removes the pass when that changes', async () => {
    const code = await editorWith({ 'b.img': noise(100_000) });
    await cli(code.folder, ['tree', 'create', '--format', 'obao', 'b.img']);
    code.write({ 'b.img.obao4': 'no tree' });
    await code.file('b.img.obao4').waitFor();
    await code.rightClick('b.img.obao', 'Verify');
    await shows(code.item('b.img'), 'is intact');
    code.write({ 'b.img.obao': 'no tree' });
    await shows(code.item('b.img'), 'Changed, added or removed since the check');
    await cli(code.folder, ['tree', 'create', '--force', 'b.img']);
    await code.item('b.img').getByRole('button', { name: 'Run again: b.img' }).click();
    await shows(code.item('b.img'), 'its integrity tree is damaged');
  });

  it('trusts a key that was clicked only once it is chosen', async function () {
    needsSigningTools(this);
    const code = await editorWith({ 'signer.pub': sshPublisher().key });
    await code.rightClick('signer.pub', 'Hashwright', 'Add a Trusted Key…');
    await code.pick('From signer.pub');
    await shows(code.toasts, 'is now among your trusted keys');
  });

  it("fixes a page's digest with one click", async () => {
    const code = await editorWith({
      'app.js': 'new',
      'index.html': `<script src="app.js" integrity="${sri('old')}"></script>`,
    });
    await code.file('index.html').click();
    await code.clickOnTopLine('Update the hashes');
    await shows(code.topLine, 'app.js matches');
  });

  it('has a walkthrough of four steps, each with its picture', async () => {
    const code = await editorWith({ 'a.txt': '' });
    await code.command('Welcome: Open Walkthrough...');
    await code.pick('Get Started with Hashwright');
    const steps = code.page.locator('.getting-started-step');
    await eventually(async () => assert.equal(await steps.count(), 4));
    for (const [index, name] of ['hash', 'inline', 'verify', 'status'].entries()) {
      await steps.nth(index).locator('.step-title').click();
      const picture = code.page.locator(`.getting-started-media img[srcset*="${name}-light"]`);
      await eventually(async () => assert.ok(await picture.evaluate((image: HTMLImageElement) => image.naturalWidth)));
    }
    await code.screenshot('walkthrough');
  });
});

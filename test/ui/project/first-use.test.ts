// What the package offers someone who has read nothing: the menus and the walkthrough.
import assert from 'node:assert/strict';
import { eventually, folderWith, line, noise, writeFiles } from '../../support/files';
import { sri } from '../../support/pages';
import { cli } from '../../support/product';
import { needsSigningTools, sshPublisher } from '../../support/signers';
import { openWorkbench, shows, useWorkbench, type Workbench } from '../../support/workbench';

const COMPARE = 'Compare Files or Folders…';
const [BY_HASH, AS_LIST] = ['Verify File Against a Hash…', 'Verify Checksum File'];
const [AUDIT, CREATE, UPDATE] = ['Audit Checksum File', 'Create Checksum File…', 'Update Checksum File'];
const BY_TREE = ['Locate Damage', 'Verify Range…', 'Repair from Copies…'];
const MENUS = {
  'disk.img': [
    BY_HASH,
    CREATE,
    'Hash a Byte Range…',
    'Hash with a Key or Seed…',
    COMPARE,
    'Create Integrity Tree',
    ...BY_TREE,
  ],
  'disk.img.obao4': [COMPARE, ...BY_TREE],
  'disk.img.b3': [BY_HASH, AS_LIST, AUDIT, UPDATE, COMPARE],
  'tool-1.0-checksums.txt': [BY_HASH, AS_LIST, AUDIT, UPDATE, COMPARE],
  'SHASUMS256.txt': [BY_HASH, AS_LIST, AUDIT, UPDATE, COMPARE],
  'tool.zip.minisig': [BY_HASH, COMPARE],
  'signer.pub': [BY_HASH, 'Add a Trusted Key…', COMPARE],
  'index.html': [BY_HASH, AS_LIST, UPDATE, COMPARE],
  archive: [AUDIT, CREATE, UPDATE, 'Hash Folder as One', COMPARE, 'Find Duplicates'],
};

describe('a first use', () => {
  let code: Workbench, folder: string;
  useWorkbench(
    () => {
      folder = folderWith({
        'disk.img': noise(100_000),
        'treeless.img': '',
        'tool-1.0-checksums.txt': '',
        'SHASUMS256.txt': '',
        'tool.zip.minisig': '',
        'signer.pub': '',
        'app.js': 'new',
        'index.html': `<script src="app.js" integrity="${sri('old')}"></script>`,
        'archive/SHA256SUMS': line('a', 'a'),
        'archive/SHA256SUMS.sig': '',
        'archive/a': 'a',
        'archive/b': 'b',
        'bare/a': 'a',
        'release/SHA256SUMS': line('a', 'a'),
        'release/next.sha256': line('next', 'a'),
        'release/next.sha256.sig': '',
        'release/a': 'a',
      });
      cli(folder, ['tree', 'create', 'disk.img']);
      writeFiles(folder, { 'disk.img': noise(100_000).fill(0, 9, 99) });
      return openWorkbench(folder, { vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE] });
    },
    (workbench) => (code = workbench),
  );
  const button = (name: string) => code.page.getByRole('button', { name, exact: true });

  for (const [name, expected] of Object.entries(MENUS))
    it(`is offered what fits ${name}`, async () => {
      assert.deepEqual(await code.itemsOfSubmenu(name, 'Hashwright'), expected);
    });

  it('verifies and updates a folder by its list, and offers to make one', async () => {
    await code.rightClick('archive', 'Verify');
    await shows(code.item('SHA256SUMS'), 'a matches');
    await code.rightClick('bare', 'Verify');
    await button('Create Checksum File').waitFor();
    await code.rightClick('archive', 'Hashwright', UPDATE);
    await button('Show Changes').click();
    await shows(code.page.locator('.monaco-diff-editor .editor.modified'), / b\b/);
    await code.command('File: Revert File');
  });

  it("is asked which of a folder's lists to verify, and told to sign one that was made anew", async () => {
    await code.rightClick('release', 'Verify');
    await shows(code.quickInput.locator('.label-name'), /^SHA256SUMS\nnext\.sha256$/);
    await code.pick('SHA256SUMS');
    await shows(code.item('SHA256SUMS').first(), 'a matches');
    await code.rightClick('release', 'Hashwright', CREATE);
    for (const choice of ['GNU', 'SHA-256']) await code.pick(choice);
    await code.answer('The name of the new file', 'next.sha256');
    await button('Replace').click();
    await shows(code.toasts, 'next.sha256.sig is of the old list');
  });

  it('is led from a file that differs to its damage, and told what a tree is for', async () => {
    await code.rightClick('disk.img', 'Verify');
    await code.panel.getByRole('button', { name: 'Locate Damage' }).click();
    await code.panel.locator('.bar .bad').waitFor();
    await code.rightClick('treeless.img', 'Hashwright', 'Locate Damage');
    await shows(code.page.getByRole('dialog'), 'must be made from a good copy');
  });

  it('verifies a tree against its file, unless a list has a say about the tree itself', async () => {
    await code.rightClick('disk.img.obao4', 'Verify');
    await code.panel.locator('.bar .bad').waitFor();
    writeFiles(folder, { 'disk.img': noise(100_000), 'trees.sha256': line('another tree', 'disk.img.obao4') });
    await code.file('trees.sha256').waitFor();
    await code.rightClick('disk.img.obao4', 'Verify');
    await shows(code.item('disk.img.obao4').locator('.word'), /^Differs$/);
  });

  it('verifies the tree that was clicked, of two, and withdraws the pass when that changes', async () => {
    writeFiles(folder, { 'bare/b.img': noise(100_000) });
    cli(folder, ['tree', 'create', '--format', 'obao', 'bare/b.img']);
    writeFiles(folder, { 'bare/b.img.obao4': 'no tree' });
    await code.file('bare').click();
    await code.rightClick('b.img.obao', 'Verify');
    await shows(code.item('b.img'), 'is intact');
    writeFiles(folder, { 'bare/b.img.obao': 'no tree' });
    await shows(code.item('b.img'), 'Changed since it was checked');
    cli(folder, ['tree', 'create', '--force', 'bare/b.img']);
    await code.item('b.img').getByRole('button', { name: 'Read b.img again' }).click();
    await shows(code.item('b.img'), 'the tree is damaged');
    await code.file('bare').click();
  });

  it('trusts a key that was clicked only once it is chosen', async function () {
    needsSigningTools(this);
    writeFiles(folder, { 'signer.pub': sshPublisher().key });
    await code.rightClick('signer.pub', 'Hashwright', 'Add a Trusted Key…');
    await code.pick('From signer.pub');
    await shows(code.toasts, 'is now among your trusted keys');
  });

  it("mends a page's digest with one click", async () => {
    await code.file('index.html').click();
    const lenses = code.page.locator('.codelens-decoration');
    await eventually(async () => {
      if (await lenses.getByText('Update the digests').count())
        await lenses.getByText('Update the digests').click({ timeout: 2000 });
      assert.match((await lenses.innerText()).replaceAll('\u00a0', ' '), /app\.js matches/);
    });
  });

  it('has a walkthrough of four steps, each with its picture', async () => {
    await code.command('Welcome: Open Walkthrough...');
    await code.pick('Get Started with Hashwright');
    const steps = code.page.locator('.getting-started-step');
    await eventually(async () => assert.equal(await steps.count(), 4));
    for (const [index, name] of ['hash', 'inline', 'verify', 'status'].entries()) {
      await steps.nth(index).locator('.step-title').click();
      const picture = code.page.locator(`.getting-started-media img[srcset*="${name}-dark"]`);
      await eventually(async () => assert.ok(await picture.evaluate((image: HTMLImageElement) => image.naturalWidth)));
    }
    await code.screenshot('walkthrough');
  });
});

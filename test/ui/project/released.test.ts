// The panel and the history that a release stored come back whole.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { eventually, md5, sha256, writeFiles } from '../../support/files';
import { shows } from '../../support/gestures';
import {
  filesOfSecondStoredPanel,
  filesOfThirdStoredPanel,
  IMAGE,
  inReleased,
  LISTED,
  listingStampLike,
  stampLike,
  stored,
} from '../../support/released';
import { editorWith, globalStorageOf, NATIVE, type Editor } from '../../support/shared-editor';

/** Puts a release's files in place of the editor's own. `/WORKSPACE` in them is the test's folder, in `/PARENT`. */
async function install(code: Editor, version: string, edit = (text: string) => text) {
  // Only the editor knows where it keeps the panel, so it stores something first.
  await code.hashFile('first.txt');
  const user = path.join(code.profile, 'data/User');
  const index = await eventually(() => {
    const found = readdirSync(user, { recursive: true, encoding: 'utf8' }).find((file) => file.endsWith('items.json'));
    const file = path.join(user, found ?? assert.fail('There is no items.json.'));
    for (const written of [file, path.join(globalStorageOf(code), 'history.json')])
      assert.ok(readFileSync(written, 'utf8').includes(code.at('first.txt')), written);
    return file;
  });
  // A save that is still due would write over the release's files.
  await code.page.waitForTimeout(1000);
  const relocated = (folder: string) =>
    Object.fromEntries(
      Object.entries(stored(version, folder)).map(([name, bytes]) => [
        name,
        edit(String(bytes).replaceAll('/WORKSPACE', code.folder).replaceAll('/PARENT', path.dirname(code.folder))),
      ]),
    );
  writeFiles(path.dirname(index), relocated('editor/panel'));
  writeFiles(globalStorageOf(code), relocated('editor'));
}

/** Gives each stored stamp the inode number, the times and the paths that its file or folder has here. */
function restamped(text: string) {
  const restamp = (_: string, value) => {
    if (/^\d/.test(value?.stamp)) return { ...value, stamp: stampLike(value.stamp, value.path) };
    return value?.stamp?.startsWith('listing/')
      ? { ...value, stamp: listingStampLike(value.stamp, value.path) }
      : value;
  };
  return text.replace(/.+/g, (line) => JSON.stringify(JSON.parse(line, restamp)));
}

describe('what a release stored in the editor', () => {
  it('comes back from 0.1.0: a card, a table, a damage map and the history', async () => {
    const listed = Object.entries(LISTED).map(([name, content]) => [`data/${name}`, content]);
    const code = await editorWith({ 'disk.img': IMAGE, 'first.txt': '', ...Object.fromEntries(listed) });
    await install(code, '0.1.0');
    await code.reload();

    await shows(code.item('a.txt'), sha256('abc'));
    // Nothing says that these files are still the ones that were read.
    assert.equal(await code.panel.locator('.banner.good').count(), 0);
    assert.equal(await code.item('a.txt').getByRole('textbox').inputValue(), md5('abc'));
    await shows(code.item('SHA256SUMS'), /4 of 4 files match.*#1 \(12 MB\)\.bin.*sub\/é b\.txt/s);
    assert.equal(await code.item('SHA256SUMS').locator('.good').count(), 0);
    await shows(code.item('disk.img'), /The file is intact.*The root came from disk\.img\.b3/s);
    await code.command('Hashwright: Show History');
    await shows(code.quickInput, new RegExp(`a\\.txt.*${md5('abc')}`, 's'));
  });

  it('comes back from 0.2.0: every kind of item, with a pass only where the files are unchanged', async () => {
    const code = await editorWith({ ...filesOfSecondStoredPanel(), 'first.txt': '' });
    await install(code, '0.2.0', restamped);
    code.write({ 'notes.txt': 'changed since' });
    await code.reload();
    const passes = (name: string) => code.item(name).locator('.banner.good, .verdict.good');
    const rowsOf = (name: string) => code.item(name).locator('.scroller').getByRole('row');

    await shows(code.item('a.txt'), sha256('abc'));
    assert.equal(await code.item('a.txt').getByRole('textbox').inputValue(), md5('abc'));
    for (const name of ['a.txt', 'a.iso', 'data.sha256']) await passes(name).first().waitFor();
    await shows(code.item('a.iso'), new RegExp(`Orbit Releases.*${sha256('abc')}`, 's'));
    await shows(rowsOf('data.sha256'), /#1 \(12 MB\)\.bin.*- x\.txt.*a\.txt.*sub\/é b\.txt/s);

    await shows(code.item('notes.txt'), sha256('notes'));
    assert.equal(await passes('notes.txt').count(), 0);
    await code.item('mixed.sha256').locator('.banner.bad').waitFor();
    await shows(rowsOf('mixed.sha256'), /data\/- x\.txt.*gone.*data\/a\.txt/s);
    await shows(code.item('disk.img'), '16,384–32,767');
    await shows(rowsOf('many'), /f0.*f1.*f2.*f10/s);
    await code.item('many').getByRole('textbox').fill(md5('9'));
    await shows(rowsOf('many'), /^\D*f9\s/);

    await code.command('Hashwright: Show History');
    await shows(code.quickInput, /f0/);
    await code.answer('History', sha256('notes'));
    await shows(code.quickInput, /^notes\.txt/);
  });

  it('comes back from 0.3.0: a folder, an archive, a comparison, and confirmed and rejected signers', async () => {
    const root = inReleased('0.3.0', 'stored/sigstore/root.json');
    const withThisRoot = (text: string) =>
      text.replace(/(?<="trustedRootId":")[^"]* (\S+?)(?=")/g, (_, stamp) => `${root} ${stampLike(stamp, root)}`);
    const settings = { 'hashwright.sigstore.trustedRoot': root };
    const code = await editorWith({ ...filesOfThirdStoredPanel(), 'first.txt': '' }, NATIVE, { settings });
    await install(code, '0.3.0', (text) => withThisRoot(restamped(text)));
    await code.reload();
    const rowsOf = (name: string) => code.item(name).locator('.scroller').getByRole('row');

    await shows(code.item('tool.bin').locator('.verdict.good'), 'GitHub Actions in orbit/tool');
    await shows(code.item('fork.bin').locator('.verdict.bad'), 'Not signed by the publisher');
    await shows(rowsOf('Comparison'), /different\s+edited.*same\s+same/s);
    await shows(code.item('disk.img'), '16,384–32,767');
    await shows(rowsOf('Contents of packed.zip'), /mismatch\s+two.*matches\s+one/s);
    await shows(code.item('data').locator('.banner.good'), '4 files match');
    await shows(code.item('notes.txt'), sha256('notes'));
    assert.equal(await code.item('notes.txt').getByRole('textbox').inputValue(), md5('notes'));

    await code.closeAll();
    await code.open('signed');
    await code.rightClick('tool.bin', 'Verify');
    await shows(code.item('tool.bin').locator('.verdict.good'), 'GitHub Actions in orbit/tool');
    await code.rightClick('fork.bin', 'Verify');
    await shows(code.item('fork.bin').locator('.verdict.bad'), 'Not signed by the publisher');
  });
});

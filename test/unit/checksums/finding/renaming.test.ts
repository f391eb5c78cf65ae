import assert from 'node:assert/strict';
import { requires } from '../../../support/abilities';
import { backdate, folderWith, line, type Files } from '../../../support/files';
import { assertRun, withLinks } from '../../../support/running';
import { textOf } from '../../../support/updating';

describe('a listed file that is here under another name', () => {
  const release = (files: Files, name = 'b.zip') =>
    folderWith({ 'a.zip': 'a', SHA256SUMS: line('a', 'a.zip') + line('b', name), ...files });
  const CHECK = ['check', '--ignore-missing', 'SHA256SUMS'];

  for (const [listed, present] of [
    ['b.zip', 'b (1).zip'],
    ['b.zip', 'b-1.zip'],
    ['b.zip', 'b.zip.1'],
    ['b.tar.gz', 'b.tar(2).gz'],
    ['linux/b.zip', 'b (1).zip'],
    ['linux/b.zip', 'linux/b (1).zip'],
  ])
    it(`is checked as ${present} against the entry for ${listed}`, async () => {
      await assertRun(
        release({ [present]: 'b' }, listed),
        ['check', 'SHA256SUMS'],
        0,
        /OK \(This result is for .* Your browser probably renamed the file/,
      );
      await assertRun(release({ [present]: 'damaged' }, listed), CHECK, 1, /: FAILED \(This result is for/);
    });

  it('fails if any of several downloads is damaged', () =>
    assertRun(release({ 'b (1).zip': 'b', 'b (2).zip': 'damaged' }), CHECK, 1, /This result is for b \(2\)\.zip/));

  it('is not looked for if the listed name is here, or if the other name has an entry', async () => {
    await assertRun(release({ 'b.zip': 'b', 'b (1).zip': 'newer' }), CHECK, 0);
    await assertRun(release({ 'a (1).zip': 'b' }, 'a (1).zip'), CHECK, 0);
    await assertRun(
      folderWith({ 'b (1).zip': 'c', SHA256SUMS: line('b', 'b.zip') + line('c', 'b (1).zip') }),
      CHECK,
      0,
    );
  });

  it('must match, and so must a file of the listed name in a parent folder', async () => {
    const check = (parent: string, renamed: string, status: number) =>
      assertRun(
        folderWith({ 'b.zip': parent, 'sub/b (1).zip': renamed, 'sub/list': line('b', 'b.zip') }),
        ['check', 'sub/list'],
        status,
      );
    await check('b', 'damaged', 1);
    await check('damaged', 'b', 1);
    await check('b', 'b', 0);
  });

  it('is not passed over for having lost the folder that all names have', async () => {
    const SHA256SUMS = line('a', 'dist/a.zip') + line('b', 'dist/b.zip');
    const files = { 'dist/a.zip': 'a', 'b.zip': 'damaged', SHA256SUMS };
    await assertRun(folderWith(files), CHECK, 1, /similar name, b\.zip,/);
    await assertRun(folderWith({ ...files, 'dist/b (1).zip': 'b' }), CHECK, 1, /FAILED/);
  });

  it('is not hidden by a broken link with the listed name', async function () {
    requires(this, 'symbolic links');
    await assertRun(withLinks(release({ 'b (1).zip': 'damaged' }), { 'b.zip': 'nowhere' }), CHECK, 1, /FAILED/);
    await assertRun(
      withLinks(release({ 'b (1).zip': 'b' }), { 'b.zip': 'nowhere' }),
      ['check', 'SHA256SUMS'],
      1,
      /MISSING/,
    );
    await assertRun(withLinks(release({}), { 'b.zip': 'nowhere' }), CHECK, 0);
  });

  it('does not stand in for a file of a backup, if the number may be its own', () =>
    assertRun(
      release({ 'b-1.zip': 'b' }),
      ['check', '--base', '.', 'SHA256SUMS'],
      1,
      /MISSING \(Not found under this name, but b-1\.zip/,
    ));

  it('keeps its hash in an update if it differs and is older', async () => {
    const folder = backdate(release({ 'b (1).zip': 'damaged' }), 1, 'b (1).zip');
    await assertRun(folder, ['update', 'SHA256SUMS'], 1, /b \(1\)\.zip: POSSIBLE DECAY/);
    assert.equal(textOf(folder), line('a', 'a.zip') + line('b', 'b (1).zip'));
  });

  it('is no concern if it was unpacked from another listed file that is here', () => {
    const SHA256SUMS = line('gz', 'a.tar.gz') + line('xz', 'a.tar.xz');
    return assertRun(folderWith({ 'a.tar': 'a', 'a.tar.gz': 'gz', SHA256SUMS }), CHECK, 0);
  });

  it('can only fail -c, whose caller goes on to use the listed name', async () => {
    await assertRun(release({ 'b (1).zip': 'b' }), ['-c', 'SHA256SUMS'], 1, /b \(1\)\.zip has the listed hash/);
    await assertRun(release({ 'b (1).zip': 'b' }), ['-c', ...CHECK.slice(1)], 0);
    await assertRun(release({ 'b (1).zip': 'damaged' }), ['-c', ...CHECK.slice(1)], 1, /^b\.zip: FAILED$/m);
  });

  it('is a move to an audit and to an update', async () => {
    const folder = release({ 'b (1).zip': 'b' });
    await assertRun(folder, ['check', '--audit', 'SHA256SUMS'], 1, /b\.zip: MOVED to b \(1\)\.zip/);
    await assertRun(folder, ['update', 'SHA256SUMS'], 0);
    assert.equal(textOf(folder), line('a', 'a.zip') + line('b', 'b (1).zip'));
  });

  for (const [listed, present] of [
    ['x.img.gz', 'x.img'],
    ['x.img', 'x.img.lz4'],
    ['x.tgz', 'x.tar'],
    ['x.img.zip', 'x (1).img'],
  ])
    it(`cannot be checked as ${present} for ${listed}, which rules out ok`, async () => {
      await assertRun(release({ [present]: 'x' }, listed), CHECK, 1, /cannot be checked/);
      await assertRun(release({ [present]: 'x' }, listed), ['verify', present], 1);
    });

  it('is no concern if the other form has an entry of its own', () => assertRun(release({}, 'a.zip.gz'), CHECK, 0));
});

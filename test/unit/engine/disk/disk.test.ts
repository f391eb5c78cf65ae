import assert from 'node:assert/strict';
import path from 'node:path';
import { EntryTable } from '../../../../src/checksums/reading/entry-table';
import { Finder } from '../../../../src/checksums/finding/finder';
import { literalPath } from '../../../../src/checksums/finding/folders';
import { confinedDisk } from '../../../../src/engine/confine';
import { commonFolder, isNetworkPath, isWithin, relativeName } from '../../../../src/engine/disk/disk';
import { sha256 } from '../../../support/files';
import { read } from '../../../support/verifying';

describe('Windows paths', () => {
  const rules = path.win32;
  const FOLDERS = { 'C:\\work': ['Sub', 'a.txt'], 'C:\\work\\Sub': ['b.txt'] };
  const looked = [];
  const disk = {
    path: rules,
    list: async (folder: string) => (looked.push(folder), FOLDERS[folder] ?? []),
    stat: () => Promise.reject(new Error()),
    statLink: async (file: string) => (looked.push(file), { kind: file.endsWith('link') ? 'link' : 'file' }),
    readLink: async () => '\\\\host\\share\\x',
  };

  it('are joined, related and compared as Windows does', () => {
    assert.deepEqual(
      ['sub/b.txt', '.\\a.txt', 'D:\\x', '\\\\host\\share\\x'].map((name) => literalPath(rules, 'C:\\work', name)),
      ['C:\\work\\sub\\b.txt', 'C:\\work\\a.txt', 'D:\\x', '\\\\host\\share\\x'],
    );
    assert.equal(relativeName(rules, 'C:\\work', 'C:\\work\\sub\\b.txt'), 'sub/b.txt');
    assert.equal(relativeName(rules, 'C:\\', 'c:\\a\\b'), 'a/b');
    assert.deepEqual(
      ['c:\\WORK\\a', 'C:\\work', 'C:\\work\\..a', 'C:\\workshop', 'D:\\work\\a', 'C:\\work\\..\\a'].map((file) =>
        isWithin(rules, 'C:\\work', file),
      ),
      [true, true, true, false, false, false],
    );
    assert.equal(commonFolder(rules, ['C:\\a\\b\\c', 'C:\\a\\d']), 'C:\\a');
    assert.deepEqual(
      ['\\\\host\\share', '//host/share', '\\\\?\\UNC\\host\\x', '\\\\.\\pipe\\x', 'C:\\x'].map((file) =>
        isNetworkPath(rules, file),
      ),
      [true, true, true, true, false],
    );
  });

  it('are found with either separator, and from another drive', async () => {
    const found = async (name: string) => {
      const { entries } = await read(`${sha256('')}  ${name}\n`, 'list');
      const finder = await Finder.open(disk, { entries: EntryTable.of(entries) }, { folder: 'C:\\work' });
      return (await finder.find(entries[0])).path;
    };
    assert.equal(await found('sub/B.txt '), 'C:\\work\\Sub\\b.txt');
    assert.equal(await found('/home/builder/a.txt'), 'C:\\work\\a.txt');
    assert.equal(await found('D:\\out\\Sub\\b.txt'), 'C:\\work\\Sub\\b.txt');
  });

  it('on a network share are never looked at without asking, unless the workspace is there', async () => {
    looked.length = 0;
    const confined = confinedDisk(disk, ['C:\\work', '\\\\wsl.localhost\\Debian\\work']);
    for (const file of ['\\\\wsl.localhost\\Debian\\x', '\\\\other\\share\\x', 'C:\\work\\link', 'D:\\x'])
      await assert.rejects(confined.stat(file), { code: 'outside' });
    await confined.stat('\\\\WSL.localhost\\Debian\\work\\a');
    assert.deepEqual(looked, ['C:\\work\\link', '\\\\wsl.localhost\\Debian\\work\\a']);
  });
});

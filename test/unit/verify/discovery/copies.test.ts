import assert from 'node:assert/strict';
import { appendFileSync, cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { checkJson, cli, statusesOf } from '../../../support/command-line';
import { folderWith, line, sha256, writeFiles, type Files } from '../../../support/files';

const entry = (content: string, name: string) => `${sha256(content)} *${name}\n`;

/** The checksum files of `original/`, which holds `d/a` and `b`. */
const LAYOUTS: Record<string, (original: string) => Record<string, string>> = {
  'absolute paths': (original) => ({
    SHA256SUMS: entry('a', path.join(original, 'd', 'a')) + entry('b', path.join(original, 'b')),
  }),
  'a relative path and an absolute one': (original) => ({
    SHA256SUMS: entry('b', 'b') + entry('a', path.join(original, 'd', 'a')),
  }),
  'a relative path, and one that leads up and back': () => ({
    SHA256SUMS: entry('b', 'b') + entry('a', '../original/d/a'),
  }),
  'an absolute path beside each file': (original) => ({
    'd/a.sha256': entry('a', path.join(original, 'd', 'a')),
    'b.sha256': entry('b', path.join(original, 'b')),
  }),
  'paths that lead up and back': () => ({ SHA256SUMS: entry('a', '../original/d/a') + entry('b', '../original/b') }),
  'absolute paths, in a subfolder': (original) => ({
    'checksums/all.sha256': entry('a', path.join(original, 'd', 'a')) + entry('b', path.join(original, 'b')),
  }),
};

describe('a folder that was copied with its checksum file', () => {
  for (const [layout, listsFor] of Object.entries(LAYOUTS)) {
    it(`of ${layout} is judged by its own files, from wherever it is checked`, async () => {
      const top = folderWith({ 'original/d/a': 'a', 'original/b': 'b' });
      const original = path.join(top, 'original');
      cpSync(writeFiles(original, listsFor(original)), path.join(top, 'copy'), { recursive: true });
      assert.equal((await checkJson(top, '.', '--audit')).verdict, 'ok');

      writeFiles(top, { 'copy/d/a': 'damaged' });
      assert.deepEqual(statusesOf(await checkJson(top, 'copy')), { 'd/a': 'mismatch', b: 'ok' });
      assert.deepEqual(statusesOf(await checkJson(top, 'copy/d')), { a: 'mismatch' });
      assert.equal(statusesOf(await checkJson(top, '.'))['copy/d/a'], 'mismatch');
      assert.match((await cli(top, ['verify', 'copy/d/a'])).stdout, /: FAILED\n/);
      assert.equal((await checkJson(top, 'original')).verdict, 'ok');

      rmSync(path.join(top, 'copy', 'd', 'a'));
      assert.equal(statusesOf(await checkJson(top, '.'))['copy/d/a'], 'missing');
    });
  }

  for (const [layout, listsFor] of Object.entries(LAYOUTS)) {
    it(`of ${layout} does not pass when damaged, whatever has become of the original`, async () => {
      const changes = {
        'lost its checksum files': (original, lists) => lists.forEach((list) => rmSync(path.join(original, list))),
        grew: (original, lists) => {
          writeFiles(original, { new: 'new' });
          for (const list of lists) appendFileSync(path.join(original, list), entry('new', path.join(original, 'new')));
        },
        'is gone': (original) => rmSync(original, { recursive: true }),
      };
      for (const [history, change] of Object.entries(changes)) {
        const top = folderWith({ 'original/d/a': 'a', 'original/b': 'b' });
        const original = path.join(top, 'original');
        const lists = listsFor(original);
        cpSync(writeFiles(original, lists), path.join(top, 'copy'), { recursive: true });
        change(original, Object.keys(lists));
        assert.equal((await checkJson(top, 'copy')).verdict, 'ok', history);

        writeFiles(top, { 'copy/d/a': '', 'copy/b': '' });
        assert.equal(statusesOf(await checkJson(top, '.'))['copy/d/a'], 'mismatch', history);
        assert.match((await cli(top, ['verify', 'copy/d/a'])).stdout, /: FAILED\n/, history);

        writeFiles(top, { 'copy/b': 'b' });
        rmSync(path.join(top, 'copy', 'd', 'a'));
        assert.equal((await checkJson(top, 'copy')).verdict, 'incomplete', history);
      }
    });
  }

  const withBackup = (listsFor: (names: string) => Files) => {
    const top = folderWith({ 'live/a': 'a', 'live/d/b': 'b', 'backup/a': 'a', 'backup/d/b': 'b' });
    const names = entry('a', path.join(top, 'live', 'a')) + entry('b', path.join(top, 'live', 'd', 'b'));
    return writeFiles(top, listsFor(names));
  };

  it('is judged by its own files after the original has changed and lost its checksum file', async () => {
    const top = withBackup((names) => ({ 'backup/SHA256SUMS': names }));
    rmSync(path.join(top, 'live', 'd', 'b'));
    writeFiles(top, { 'live/a': 'edited' });
    assert.deepEqual(statusesOf(await checkJson(top, '.')), { 'backup/a': 'ok', 'backup/d/b': 'ok' });
    writeFiles(top, { 'backup/a': 'damaged' });
    assert.equal(statusesOf(await checkJson(top, '.'))['backup/a'], 'mismatch');
    assert.match((await cli(top, ['verify', 'backup/a'])).stdout, /: FAILED\n/);
  });

  it('is judged by its own files after the original has gone, with its checksum file in a subfolder', async () => {
    const top = withBackup((names) => ({ 'backup/checksums/all.sha256': names }));
    rmSync(path.join(top, 'live'), { recursive: true });
    assert.deepEqual(statusesOf(await checkJson(top, 'backup')), { a: 'ok', 'd/b': 'ok' });
  });

  it('does not pass when it has lost all its files', async () => {
    const top = withBackup((names) => ({
      'live/SHA256SUMS': names,
      'emptied/SHA256SUMS': names,
      'older/SHA256SUMS': names.slice(0, names.indexOf('\n') + 1),
    }));
    const statuses = statusesOf(await checkJson(top, '.'));
    assert.deepEqual([statuses['emptied/a'], statuses['older/a']], ['missing', 'missing']);
  });

  it('is told from a spare checksum file, and from a record of some inputs', async () => {
    const top = withBackup((names) => ({
      'live/SHA256SUMS': names,
      'live/checksums/SHA256SUMS': names,
      'job/inputs.sha256': names.slice(0, names.indexOf('\n') + 1),
      'converted/a': 'made from a',
      'converted/inputs.sha256': names,
    }));
    assert.deepEqual(statusesOf(await checkJson(top, '.')), { 'live/a': 'ok', 'live/d/b': 'ok' });
  });

  it('does not pass on the files of a parent that has the same subfolder of checksum files', async () => {
    const top = folderWith({
      a: 'a',
      'checksums/SHA256SUMS': line('a', 'a'),
      'backup/checksums/SHA256SUMS': line('a', 'a'),
    });
    assert.equal((await checkJson(top, '.')).verdict, 'incomplete');
    assert.equal((await checkJson(top, 'backup/checksums/SHA256SUMS')).verdict, 'incomplete');
  });

  it("is told from a subfolder that lists its parent's files, and has one of the same name", async () => {
    const top = folderWith({
      'app.zip': 'app',
      README: 'outer',
      'release/README': 'inner',
      'release/SHA256SUMS': line('outer', '../README') + line('app', '../app.zip'),
    });
    assert.deepEqual(statusesOf(await checkJson(top, '.')), { README: 'ok', 'app.zip': 'ok' });
  });

  it('is told from one that only shares an input with another folder', async () => {
    const top = folderWith({ 'data/in': 'in', 'run/out': 'out' });
    const input = entry('in', path.join(top, 'data', 'in'));
    writeFiles(top, { 'data/SHA256SUMS': input, 'run/SHA256SUMS': input + entry('out', 'out') });
    assert.deepEqual(statusesOf(await checkJson(top, '.')), { 'data/in': 'ok', 'run/out': 'ok' });
  });
});

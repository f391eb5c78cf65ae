import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { checkJson, cli, statusesOf } from '../../../support/command-line';
import { folderWith, line, sha256, writeFiles } from '../../../support/files';

const entry = (content: string, name: string) => `${sha256(content)} *${name}\n`;

/** The checksum files of `original/`, which holds `d/a` and `b`. */
const LAYOUTS: Record<string, (original: string) => Record<string, string>> = {
  'absolute paths': (original) => ({
    SHA256SUMS: entry('a', path.join(original, 'd', 'a')) + entry('b', path.join(original, 'b')),
  }),
  'a relative path and an absolute one': (original) => ({
    SHA256SUMS: entry('b', 'b') + entry('a', path.join(original, 'd', 'a')),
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

  it('does not pass on the files of a parent that has the same subfolder of checksum files', async () => {
    const top = folderWith({
      a: 'a',
      'checksums/SHA256SUMS': line('a', 'a'),
      'backup/checksums/SHA256SUMS': line('a', 'a'),
    });
    assert.equal((await checkJson(top, '.')).verdict, 'incomplete');
    assert.equal((await checkJson(top, 'backup/checksums/SHA256SUMS')).verdict, 'incomplete');
  });

  it('is told from one that only shares an input with another folder', async () => {
    const top = folderWith({ 'data/in': 'in', 'run/out': 'out' });
    const input = entry('in', path.join(top, 'data', 'in'));
    writeFiles(top, { 'data/SHA256SUMS': input, 'run/SHA256SUMS': input + entry('out', 'out') });
    assert.deepEqual(statusesOf(await checkJson(top, '.')), { 'data/in': 'ok', 'run/out': 'ok' });
  });
});

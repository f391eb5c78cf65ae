import assert from 'node:assert/strict';
import { rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { requires, type Ability } from '../../../support/abilities';
import { checkJson, cli, statusesOf } from '../../../support/command-line';
import { folderWith, line, md5, sha256, writeFiles, type Files } from '../../../support/files';

/** The file's name in `top/`, and how the checksum file there spells it. `top/link` leads to `top/d`. */
const SPELLINGS: Record<string, { name: string; listed: (top: string) => string; needs?: Ability }> = {
  'backslashes as separators': { name: 'd/a.bin', listed: () => '.\\d\\a.bin' },
  'a real backslash': { name: 'd/x\\y', listed: () => 'd/x\\y', needs: 'any character in a name' },
  'a no-break space': { name: 'd/x\u00a0y.bin', listed: () => 'd/x\u00a0y.bin' },
  'another letter case': { name: 'd/a.bin', listed: () => 'D/A.BIN' },
  'another Unicode form': { name: 'd\u00e9/\u00e9.bin', listed: () => 'de\u0301/e\u0301.bin' },
  'a link to the folder': { name: 'd/a.bin', listed: () => 'link/a.bin', needs: 'symbolic links' },
  'an absolute path through a link': {
    name: 'd/a.bin',
    listed: (top) => path.join(top, 'link', 'a.bin'),
    needs: 'symbolic links',
  },
};

describe('a file of a folder that is listed', () => {
  for (const [kind, { name, listed, needs }] of Object.entries(SPELLINGS)) {
    it(`with ${kind} has one result, the same from the folder, from its parent and by itself`, async function () {
      if (needs) requires(this, needs);
      const [subfolder, fileName] = name.split('/');
      const topWith = (files: Files) => {
        const top = folderWith(files);
        if (needs === 'symbolic links') symlinkSync('d', path.join(top, 'link'));
        writeFiles(top, { SHA256SUMS: `${sha256('good')} *${listed(top)}\n` });
        return top;
      };
      const audit = await checkJson(topWith({ [name]: 'good' }), subfolder, '--audit');
      assert.deepEqual([audit.verdict, statusesOf(audit)], ['ok', { [fileName]: 'ok' }]);

      // A second checksum file, made after the damage, must not hide it.
      const top = topWith({ [name]: 'bad', [`${subfolder}/MD5SUMS`]: `${md5('bad')} *${fileName}\n` });
      assert.deepEqual(statusesOf(await checkJson(top, subfolder)), { [fileName]: 'mismatch' });
      const whole = await checkJson(top, '.');
      assert.deepEqual([whole.entries.length, statusesOf(whole)], [1, { [name]: 'mismatch' }]);
      assert.match((await cli(top, ['verify', name])).stdout, /: FAILED\n/);
    });
  }

  it('in a parent folder, with backslashes, is missed when it is gone', async () => {
    const top = folderWith({ 'd/b': 'b', SHA256SUMS: `${sha256('a')} *d\\a\n${sha256('b')} *d\\b\n` });
    assert.deepEqual(statusesOf(await checkJson(top, 'd')), { a: 'missing', b: 'ok' });
  });
});

describe('a folder that is reached through a link', () => {
  it('is checked against the checksum files above its real place', async function () {
    requires(this, 'symbolic links');
    const top = folderWith({ 'real/d/a': 'damaged', 'real/SHA256SUMS': line('a', 'd/a') });
    symlinkSync(path.join('real', 'd'), path.join(top, 'link'));
    assert.deepEqual(statusesOf(await checkJson(top, 'link')), { a: 'mismatch' });
    assert.match((await cli(top, ['verify', 'link/a'])).stdout, /: FAILED\n/);
  });

  it('uses a checksum file once that is above both its paths', async function () {
    requires(this, 'symbolic links');
    const top = folderWith({ 'real/d/a': 'a', 'real/SHA256SUMS': line('a', 'd/a') });
    symlinkSync('real', path.join(top, 'link'));
    assert.deepEqual(
      (await checkJson(top, 'link/d')).lists.map(({ file }) => file),
      ['../SHA256SUMS'],
    );
  });
});

describe('a folder whose checksum file names only files outside it', () => {
  const withBackup = () => {
    const top = folderWith({
      'original/a': 'a',
      'backup/a': 'a',
      'backup/b': 'b',
      'backup/MD5SUMS': `${md5('b')}  b\n`,
    });
    return writeFiles(top, { 'backup/SHA256SUMS': `${sha256('a')} *${path.join(top, 'original', 'a')}\n` });
  };

  it('is judged by its own files', async () => {
    const top = withBackup();
    assert.deepEqual(statusesOf(await checkJson(top, 'backup')), { a: 'ok', b: 'ok' });
    writeFiles(top, { 'backup/a': 'damaged' });
    assert.deepEqual(statusesOf(await checkJson(top, 'backup')), { a: 'mismatch', b: 'ok' });
    rmSync(path.join(top, 'backup', 'a'));
    assert.equal((await checkJson(top, 'backup')).verdict, 'incomplete');
  });

  it('does not pass on a file of the same name in its parent', async () => {
    const top = folderWith({ a: 'a', 's/SHA256SUMS': line('a', 'a') });
    assert.deepEqual(statusesOf(await checkJson(top, 's')), { a: 'missing' });
  });

  it('may pass with --ignore-missing if those files do not exist', async () => {
    const top = withBackup();
    for (const folder of ['original', 'backup']) rmSync(path.join(top, folder, 'a'));
    assert.equal((await checkJson(top, 'backup', '--ignore-missing')).verdict, 'ok');
  });

  it('neither passes nor fails by names that lead up on purpose', async () => {
    const top = folderWith({ 'in/a': 'input', 'out/a': 'output', 'out/inputs.sha256': line('input', '../in/a') });
    assert.equal((await checkJson(top, 'out')).verdict, 'incomplete');
    writeFiles(top, { 'out/SHA256SUMS': line('output', 'a') });
    const result = await checkJson(top, 'out');
    assert.deepEqual([result.verdict, statusesOf(result)], ['incomplete', { a: 'ok' }]);
    assert.match(result.problems[0].message, /outside this folder, which were not checked: \.\.\/in\/a/);
    assert.equal((await checkJson(top, 'out', '--exclude', 'inputs.sha256')).verdict, 'ok');
    assert.equal((await checkJson(top, '.')).verdict, 'ok');
  });
});

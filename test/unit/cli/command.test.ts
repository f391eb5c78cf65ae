import assert from 'node:assert/strict';
import path from 'node:path';
import { ABC, folderWith } from '../../support/files';
import { cli } from '../../support/product';

describe('--json', () => {
  it('is a flag of every command', () => {
    const names = Array.from(cli('.', ['--help']).stdout.matchAll(/^ {2}(\S+(?: \S+)?) {2}/gm), ([, name]) => name);
    assert.deepEqual(
      names.filter((name) => !cli('.', [...name.split(' '), '--help']).stdout.includes('--json')),
      [],
    );
  });

  it('needs a file for output that is bytes', () => {
    const folder = folderWith({ a: 'abc' });
    assert.equal(cli(folder, ['bao', 'encode', '--json', 'a']).status, 2);
    assert.deepEqual(JSON.parse(cli(folder, ['bao', 'encode', '--json', 'a', 'b']).stdout), {
      output: path.join(folder, 'b'),
      root: ABC.blake3,
    });
  });
});

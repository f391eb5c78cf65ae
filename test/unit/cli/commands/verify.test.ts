import assert from 'node:assert/strict';
import { ABC, digest, folderWith, line, md5, sha256 } from '../../../support/files';
import { cli } from '../../../support/product';

describe('verify', () => {
  const folder = folderWith({
    'a.zip': 'abc',
    'a (1).zip': 'abc',
    'b.zip': 'bad',
    lone: 'lone',
    SHA256SUMS: line('abc', 'a.zip') + line('b', 'b.zip'),
  });
  const statusOf = (...args: string[]) => cli(folder, ['verify', ...args]).status;

  it('takes a digest as people paste it', () => {
    for (const pasted of [
      [sha256('abc').toUpperCase()],
      md5('abc').match(/../g),
      [`sha384-${digest('sha384', 'abc', 'base64')}`],
      [` SHA256: ${sha256('abc')}\u200b\n`],
      [line('abc', 'other.zip')],
      [ABC.blake3],
    ])
      assert.deepEqual([statusOf('a.zip', ...pasted), statusOf('b.zip', ...pasted)], [0, 1], pasted.join(' '));
  });

  it('never passes on what is no digest, though a list beside the file would', () => {
    assert.deepEqual(
      ['', 'latest', sha256('abc').slice(1)].map((text) => statusOf('a.zip', text)),
      [2, 2, 2],
    );
  });

  it('uses the checksum files beside the file', () => {
    assert.deepEqual(
      ['a.zip', 'a (1).zip', 'b.zip', 'lone', 'gone'].map((name) => statusOf(name)),
      [0, 0, 1, 1, 1],
    );
    assert.equal(statusOf('--require-signature', 'a.zip'), 1);
    const { verdict, expected, actual } = JSON.parse(cli(folder, ['verify', '--json', 'b.zip']).stdout);
    assert.deepEqual([verdict, expected, actual], ['failed', sha256('b'), sha256('bad')]);
  });
});

import assert from 'node:assert/strict';
import { cli, mapInTurn } from '../../../support/command-line';
import { ABC, digest, folderWith, line, md5, sha256 } from '../../../support/files';

describe('verify', () => {
  const folder = folderWith({
    'a.zip': 'abc',
    'a (1).zip': 'abc',
    'b.zip': 'bad',
    lone: 'lone',
    SHA256SUMS: line('abc', 'a.zip') + line('b', 'b.zip'),
  });
  const statusOf = async (...args: string[]) => (await cli(folder, ['verify', ...args])).status;

  it('takes a digest as people paste it', async () => {
    for (const pasted of [
      [sha256('abc').toUpperCase()],
      md5('abc').match(/../g),
      [`sha384-${digest('sha384', 'abc', 'base64')}`],
      [` SHA256: ${sha256('abc')}\u200b\n`],
      [line('abc', 'other.zip')],
      [ABC.blake3],
    ])
      assert.deepEqual(
        [await statusOf('a.zip', ...pasted), await statusOf('b.zip', ...pasted)],
        [0, 1],
        pasted.join(' '),
      );
  });

  it('never passes on what is no digest, though a list beside the file would', async () => {
    assert.deepEqual(
      await mapInTurn(['', 'latest', sha256('abc').slice(1)], (text) => statusOf('a.zip', text)),
      [2, 2, 2],
    );
  });

  it('uses the checksum files beside the file', async () => {
    assert.deepEqual(
      await mapInTurn(['a.zip', 'a (1).zip', 'b.zip', 'lone', 'gone'], (name) => statusOf(name)),
      [0, 0, 1, 1, 1],
    );
    assert.equal(await statusOf('--require-signature', 'a.zip'), 1);
    const { verdict, expected, actual } = JSON.parse((await cli(folder, ['verify', '--json', 'b.zip'])).stdout);
    assert.deepEqual([verdict, expected, actual], ['failed', sha256('b'), sha256('bad')]);
  });
});

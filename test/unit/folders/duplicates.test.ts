import assert from 'node:assert/strict';
import { linkSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { has } from '../../support/abilities';
import { cli } from '../../support/command-line';
import { ABC, folderWith, noise } from '../../support/files';

describe('hashwright duplicates', () => {
  it('sorts by wasted space, counts hard links once, and is not fooled by a shared start', async () => {
    const big = noise(100_000);
    const folder = folderWith({
      big1: big,
      'sub/big2': big,
      near: Buffer.concat([big.subarray(0, -1), Buffer.of(big.at(-1) ^ 1)]),
      s1: 'abc',
      s2: 'abc',
      s3: 'abc',
      alone: 'xyz',
      e1: '',
      e2: '',
    });
    for (const name of has('hard links') ? ['big1', 'alone'] : [])
      linkSync(path.join(folder, name), path.join(folder, `${name}-link`));
    if (has('symbolic links')) symlinkSync('alone', path.join(folder, 'alone-symlink'));
    const { groups } = JSON.parse((await cli(folder, ['duplicates', '--json', '.'])).stdout);
    assert.deepEqual(
      groups.map(({ paths, wasted }) => [paths, wasted]),
      [
        [['big1', 'sub/big2'], 100_000],
        [['s1', 's2', 's3'], 6],
      ],
    );
    assert.equal(groups[1].digest, ABC.blake3);
  });
});

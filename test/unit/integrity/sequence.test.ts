import assert from 'node:assert/strict';
import { readFileSync, renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { cli } from '../../support/command-line';
import { ABC, folderWith } from '../../support/files';
import { inProject } from '../../support/product';
import { needs, tool } from '../../support/programs';
import { hashFolder, sequence } from '../../support/trees';

describe('hash sequences and folders', () => {
  it('are built, listed and hashed in both layouts', async function () {
    needs(this, 'b3sum');
    const hashes = [ABC.blake3, '0f'.repeat(32)];
    const folder = folderWith({
      iroh: Buffer.from(hashes.join(''), 'hex'),
      counted: Buffer.from(`02000000${hashes.join('')}`, 'hex'),
    });
    for (const layout of ['iroh', 'counted']) {
      assert.deepEqual(
        (await cli(folder, ['sequence', 'build', '--layout', layout, ...hashes])).bytes,
        readFileSync(path.join(folder, layout)),
      );
      assert.equal((await cli(folder, ['sequence', 'list', layout])).stdout, `${hashes.join('\n')}\n`);
      assert.equal(
        (await cli(folder, ['sequence', 'hash', '--layout', layout, 'iroh'])).stdout,
        tool(folder, 'b3sum', '--no-names', layout),
      );
    }
    assert.throws(() => sequence.read(Buffer.from(`03000000${hashes.join('')}`, 'hex')), /wrong for both layouts/);
  });

  it('give a folder the digest that the recipe in the docs does', async function () {
    needs(this, 'b3sum', 'python3');
    const folder = folderWith({
      b: 'b',
      'a/z': 'z',
      'a.b': '',
      '\u{1f600}': '1',
      '\uff21': '2',
      'e\u0301': '3',
      ['n'.repeat(200)]: '4',
    });
    const recipe = /```python\n(.*?)```/s.exec(readFileSync(inProject('docs/integrity-trees.md'), 'utf8'))[1];
    const { digest } = await hashFolder(folder);
    assert.equal(`${digest}\n`, tool(folder, 'python3', '-c', recipe));
    renameSync(path.join(folder, 'b'), path.join(folder, 'c'));
    assert.notEqual((await hashFolder(folder)).digest, digest);
  });

  it('give a folder no digest if something in it cannot be read', async function () {
    requires(this, 'symbolic links');
    const folder = folderWith({ a: '' });
    symlinkSync('nowhere', path.join(folder, 'dangling'));
    await assert.rejects(hashFolder(folder), /could not be hashed, because of .*dangling/);
  });
});

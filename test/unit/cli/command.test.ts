import assert from 'node:assert/strict';
import path from 'node:path';
import { cli } from '../../support/command-line';
import { ABC, folderWith } from '../../support/files';
import { commandNames, flagsOf } from '../../support/surface';

describe('--json', () => {
  it('is a flag of every command', async () => {
    for (const name of await commandNames()) assert.ok((await flagsOf(name)).includes('--json'), name);
  });

  it('needs a file for output that is bytes', async () => {
    const folder = folderWith({ a: 'abc' });
    assert.equal((await cli(folder, ['bao', 'encode', '--json', 'a'])).status, 2);
    assert.deepEqual(JSON.parse((await cli(folder, ['bao', 'encode', '--json', 'a', 'b'])).stdout), {
      output: path.join(folder, 'b'),
      root: ABC.blake3,
    });
  });
});

import assert from 'node:assert/strict';
import { cli } from '../../support/command-line';
import { folderWith, line, sha256 } from '../../support/files';

describe('--help', () => {
  it('leads with the six main commands, and each example works', async () => {
    const { stdout } = await cli('.', ['--help']);
    const examples = Array.from(stdout.matchAll(/\$ hashwright (.*)/g), ([, text]) => text.split(' '));
    assert.deepEqual(
      examples.map(([command]) => command),
      ['hash', 'check', 'verify', 'create', 'update', 'compare'],
    );
    const folder = folderWith({ 'ubuntu.iso': 'abc', SHA256SUMS: line('abc', 'ubuntu.iso'), 'photos/a': 'a' });
    for (const example of examples.slice(0, -1)) {
      const args = example.map((arg) => (arg.endsWith('…') ? sha256('abc') : arg));
      assert.equal((await cli(folder, args)).status, 0, args.join(' '));
    }
    assert.equal((await cli(folderWith({ 'photos/a': 'a', 'backup/photos/a': 'a' }), examples.at(-1))).status, 0);
  });

  it('puts Bao, sequences and PBKDF2 under "Advanced"', async () => {
    const [usual, advanced] = (await cli('.', ['--help'])).stdout.split('Advanced:');
    for (const name of ['bao encode', 'sequence build', 'pbkdf2'])
      assert.deepEqual([usual.includes(name), advanced.includes(name)], [false, true], name);
  });
});

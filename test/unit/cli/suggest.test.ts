import assert from 'node:assert/strict';
import { cli } from '../../support/command-line';

describe('a mistyped word', () => {
  it('gets a suggestion, unless it is like none', async () => {
    for (const [typed, meant] of [
      ['chekc x', 'check'],
      ['updte x', 'update'],
      ['tree craete x', 'tree create'],
      ['--tga x', '--tag'],
      ['--verison', '--version'],
      ['check --ignoremissing x', '--ignore-missing'],
      ['update --dry x', '--dry-run'],
      ['hash -json x', '--json'],
      ['frobnicate', undefined],
    ]) {
      const { status, stderr } = await cli('.', typed.split(' '));
      assert.deepEqual([status, /Did you mean '(.*)'\?/.exec(stderr)?.[1]], [2, meant], typed);
    }
  });
});

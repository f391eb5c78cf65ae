import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { cli, mapInTurn } from '../../support/command-line';
import { folderWith } from '../../support/files';

describe('hashwright compare', () => {
  it('tells same, different, moved and one-sided files', async () => {
    const folder = folderWith({
      'l/same': '1',
      'r/same': '1',
      'l/edit': '2',
      'r/edit': '3',
      'l/grown': '',
      'r/grown': 'x',
      'l/old': 'm',
      'r/sub/new': 'm',
      'l/left': 'l',
      'r/right': 'r',
    });
    const { status, stdout } = await cli(folder, ['compare', 'l', 'r']);
    assert.equal(status, 1);
    assert.equal(
      stdout,
      'different: edit\ndifferent: grown\nonly in l: left\nmoved: old -> sub/new\nonly in r: right\n2 different; 1 moved; 1 only in l; 1 only in r; 1 same\n',
    );
    assert.deepEqual(
      await mapInTurn(
        [
          ['l/same', 'r/same'],
          ['l/edit', 'r/edit'],
          ['l', 'l'],
          ['l', 'r/same'],
          ['l', 'gone'],
        ],
        async (pair) => (await cli(folder, ['compare', ...pair])).status,
      ),
      [0, 1, 0, 2, 1],
    );
  });

  it('does not call folders the same if only one has a link, or if it skipped something', async function () {
    requires(this, 'symbolic links');
    const folder = folderWith({ 'l/a': '', 'r/a': '' });
    symlinkSync('..', path.join(folder, 'l/up'));
    assert.match((await cli(folder, ['compare', 'l', 'r'])).stdout, /^only in l: up$/m);
    symlinkSync('..', path.join(folder, 'r/up'));
    symlinkSync('loop', path.join(folder, 'l/loop'));
    const { status, stderr } = await cli(folder, ['compare', 'l', 'r']);
    assert.equal(status, 1);
    assert.match(stderr, /skipped .*loop: /);
  });
});

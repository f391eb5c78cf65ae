import assert from 'node:assert/strict';
import { cli, spawnCli } from '../../support/command-line';
import { folderWith, line, md5, sha256 } from '../../support/files';
import { commandNames } from '../../support/surface';

describe('a command line without a command', () => {
  const FILES = { a: 'a', 'b.iso': 'b', GOOD: line('a', 'a'), BAD: line('other', 'a') };

  it('works as it does with sha256sum', async () => {
    const folder = folderWith(FILES);
    for (const [typed, status, stdout] of [
      ['a', 0, line('a', 'a')],
      ['b.iso a', 0, line('b', 'b.iso') + line('a', 'a')],
      ['-- a', 0, line('a', 'a')],
      ['a --tag', 0, `SHA256 (a) = ${sha256('a')}\n`],
      ['--digest-only -a md5 a', 0, `${md5('a')}\n`],
      ['absent.iso a', 1, line('a', 'a')],
      ['GOOD -c', 0, 'a: OK\n'],
      ['BAD --check', 1, 'a: FAILED\n'],
      ['GOOD BAD -c --quiet', 1, 'a: FAILED\n'],
      ['ABSENT -c', 1, ''],
    ] as const) {
      const result = await cli(folder, typed.split(' '));
      assert.deepEqual([result.status, result.stdout], [status, stdout], typed);
    }
  });

  it('hashes a pipe', () => {
    const { status, stdout } = spawnCli(folderWith(), [], { input: 'abc' });
    assert.deepEqual([status, stdout], [0, `${sha256('abc')}  -\n`]);
  });

  it('is wrong usage if there is no input either', () => {
    assert.equal(spawnCli(folderWith(), [], { stdin: 'ignore' }).status, 2);
  });

  it('does not hash a file in place of running the command with the same name', async () => {
    const names = await commandNames();
    const folder = folderWith(Object.fromEntries(names.map((name) => [name.split(' ')[0], 'x'])));
    for (const name of names)
      assert.ok(
        (await cli(folder, [...name.split(' '), '--help'])).stdout.startsWith(`Usage: hashwright ${name} `),
        name,
      );
    assert.equal((await cli(folder, ['./check'])).stdout, line('x', './check'));
  });

  it('does not hash the operand of a mistyped or misplaced command', async () => {
    for (const typed of ['chekc BAD', '--json check BAD']) {
      const { status, stdout } = await cli(folderWith(FILES), typed.split(' '));
      assert.deepEqual([status, stdout], [2, ''], typed);
    }
  });
});

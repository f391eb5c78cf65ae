import assert from 'node:assert/strict';
import { requires } from '../../support/abilities';
import { shell } from '../../support/archives';
import { checkJson, cli } from '../../support/command-line';
import { folderWith } from '../../support/files';

function tree(test: Mocha.Context, script: string) {
  requires(test, 'symbolic links', 'hard links', "Unix's shell and signals");
  const folder = folderWith({ 'a/lib/x': 'one', 'a/y': 'two', 'elsewhere/z': '' });
  shell(folder, `ln -s lib a/lib64; ${script}`);
  return folder;
}

describe('compare, with links', () => {
  it('finds a copy by cp -a identical, and says which links lead out of it', async function () {
    const folder = tree(this, 'ln -s ../elsewhere a/out; cp -a a b');
    const { status, stdout, stderr } = await cli(folder, ['compare', '--metadata', 'a', 'b']);
    assert.deepEqual([status, stdout], [0, 'Identical: 4 files\n']);
    assert.match(stderr, /were not compared: out\.$/m);
  });

  it('tells links with other targets apart, and a link from a file or a folder', async function () {
    for (const change of ['ln -s ../elsewhere b/lib64', 'echo >b/lib64', 'cp -a b/lib b/lib64']) {
      const { status, stdout } = await cli(tree(this, `cp -a a b; rm b/lib64; ${change}`), ['compare', 'a', 'b']);
      assert.equal(status, 1);
      assert.match(stdout, /^(?:different|only in a): lib64/m);
    }
  });

  it('says when one side, or a file in it, is only a link to the other', async function () {
    const said = async (script: string, ...sides: string[]) =>
      (await cli(tree(this, script), ['compare', ...sides])).stderr;
    assert.match(await said('ln -s a b', 'a', 'b'), /One side is a link to the other/);
    assert.match(await said('ln -s a/y b', 'a/y', 'b'), /One side is a link to the other/);
    assert.match(await said('cp -a a b; ln -sf ../a/y b/y', 'a', 'b'), /are links to the other side.*: y\./);
    assert.match(await said('cp -al a b', 'a', 'b'), /are links to the other side.*: lib\/x, y\./);
    assert.equal(await said('cp -a a b', 'a', 'b'), '');
  });

  it('compares modes and empty folders only with --metadata', async function () {
    requires(this, 'permissions');
    const folder = tree(this, 'chmod 755 a/lib; chmod 644 a/y; cp -a a b; chmod 700 b/y b/lib; mkdir -p b/new/empty');
    assert.equal((await cli(folder, ['compare', 'a', 'b'])).status, 0);
    const { status, stdout } = await cli(folder, ['compare', '--metadata', 'a', 'b']);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^different: lib\/ \(The permissions are different: 755 and 700\.\)\nonly in b: new\/empty\/\ndifferent: y \(/,
    );
  });
});

describe('create and the audit, with a link to a folder', () => {
  it('do not fail if they walk that folder anyway', async function () {
    const folder = tree(this, 'ln -s .. a/lib/up');
    for (const args of [
      ['create', 'a'],
      ['check', '--audit', 'a/SHA256SUMS'],
      ['check', '--audit', 'a'],
      ['update', 'a/SHA256SUMS'],
    ])
      assert.equal((await cli(folder, args)).status, 0, args.join(' '));
  });

  it('still fail if it is outside, or is left out', async function () {
    const cases = [
      ['ln -s ../elsewhere a/out', []],
      ['true', ['--exclude', 'lib/']],
      ['echo lib/ >a/.gitignore', ['--gitignore']],
    ] as const;
    for (const [script, flags] of cases) {
      const folder = tree(this, script);
      assert.equal((await cli(folder, ['create', ...flags, 'a'])).status, 1, script);
      for (const operand of ['a/SHA256SUMS', 'a'])
        assert.equal((await checkJson(folder, '--audit', ...flags, operand)).verdict, 'incomplete');
    }
  });
});

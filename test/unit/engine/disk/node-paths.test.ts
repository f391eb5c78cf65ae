import assert from 'node:assert/strict';
import { requires } from '../../../support/abilities';
import { folderWith, line, sha256 } from '../../../support/files';
import { assertRun, withLinks } from '../../../support/running';
import { textOf } from '../../../support/updating';

describe('a path', () => {
  before(function () {
    requires(this, 'symbolic links', "Unix's shell and signals");
  });

  it('with .. after a link leads where the system says', async () => {
    const files = { a: 'good', 'real/a': 'damaged', 'real/sub/x': '', SHA256SUMS: line('good', 'link/../a') };
    const folder = withLinks(folderWith(files), { link: 'real/sub' });
    for (const command of [['-c'], ['check'], ['check', '--json']])
      await assertRun(folder, [...command, 'SHA256SUMS'], 1, /FAILED|mismatch/);
    await assertRun(folder, ['hash', 'link/../a'], 0, new RegExp(sha256('damaged')));
    await assertRun(folder, ['verify', 'link/../a', sha256('good')], 1);
  });

  for (const name of ['a/', 'a/.', 'nope/../a', 'a/../a'])
    it(`that the system refuses, such as ${name}, names no file`, async () => {
      const folder = folderWith({ a: 'a', list: line('a', name) });
      await assertRun(folder, ['-c', 'list'], 1, /FAILED open or read/);
      await assertRun(folder, ['hash', name], 1);
    });

  it('through a file is not merely missing', () =>
    assertRun(
      folderWith({ a: 'a', list: line('a', 'a') + line('x', 'a/x') }),
      ['-c', '--ignore-missing', 'list'],
      1,
      /a is a file, not a folder/,
    ));

  it('from a linked folder keeps its entry in an update, and is written so that the system finds it', async () => {
    const SHA256SUMS = line('x', 'x') + line('lib', '../common/lib');
    const folder = withLinks(
      folderWith({ 'rel/v2/x': 'x', 'rel/common/lib': 'lib', 'rel/v2/SHA256SUMS': SHA256SUMS }),
      { current: 'rel/v2' },
    );
    await assertRun(folder, ['update', 'current/SHA256SUMS'], 0);
    assert.equal(textOf(folder, 'current/SHA256SUMS'), SHA256SUMS);
    await assertRun(folder, ['create', 'rel/common', '-o', 'current/common.sha256'], 0);
    assert.equal(textOf(folder, 'current/common.sha256'), line('lib', '../common/lib'));
  });
});

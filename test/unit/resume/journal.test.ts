import { execa } from 'execa';
import assert from 'node:assert/strict';
import { existsSync, readdirSync, renameSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { CLI } from '../../support/command-line';
import { eventually, folderWith, line, writeFiles } from '../../support/files';
import { sparseFile } from '../../support/sparse';
import { archive, json, textOf } from '../../support/updating';

describe('a run that is interrupted', () => {
  for (const [command, signal] of [
    [['create', '--force', '.'], 'SIGKILL'],
    [['create', '--force', '.'], 'SIGINT'],
    [['update', 'SHA256SUMS'], 'SIGKILL'],
  ] as const) {
    it(`leaves the list, and is taken up for the files that are unchanged: ${command[0]}, ${signal}`, async function () {
      requires(this, 'sparse files', "Unix's shell and signals", 'times finer than a second');
      const old = line('a', 'a') + line('b', 'b');
      const folder = archive({ a: 'a', b: 'b', c: 'c', SHA256SUMS: old });
      renameSync(sparseFile(), path.join(folder, 'endless'));
      const child = execa(process.execPath, [CLI, ...command], { cwd: folder, reject: false });
      const journal = '.hashwright-resume-SHA256SUMS';
      await eventually(() => assert.match(textOf(folder, journal), /"c"/)).finally(() => child.kill(signal));
      assert.deepEqual([(await child).exitCode, textOf(folder)], [signal === 'SIGINT' ? 130 : undefined, old]);

      writeFiles(folder, { endless: '', b: 'B', [journal]: `${textOf(folder, journal)}\n["cut sh` });
      assert.equal((await json(folder, ...command)).resumed, 2);
      assert.deepEqual(
        [textOf(folder), existsSync(path.join(folder, journal))],
        [line('a', 'a') + line('B', 'b') + line('c', 'c') + line('', 'endless'), false],
      );
    });
  }

  it('is not taken up from a journal of another version', async () => {
    const folder = folderWith({
      a: 'a',
      '.hashwright-resume-SHA256SUMS': '{"format":"hashwright-resume","version":2}\n',
    });
    assert.deepEqual(
      [(await json(folder, 'create', '.')).resumed, textOf(folder), readdirSync(folder).length],
      [0, line('a', 'a'), 2],
    );
  });
});

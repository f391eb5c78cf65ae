import assert from 'node:assert/strict';
import path from 'node:path';
import { folderWith, line } from '../../support/files';
import { inDist } from '../../support/product';
import { outcomeOf } from '../../support/programs';

describe("the launcher for the editor's terminal", () => {
  it('passes on the arguments and the exit status', () => {
    const cwd = folderWith({ 'b c': 'b', SUMS: line('other', 'b c') });
    const env = {
      HASHWRIGHT_EDITOR_NODE: process.execPath,
      PATH: inDist('terminal') + path.delimiter + process.env.PATH,
    };
    const run = (command: string) => {
      const { status, stdout } = outcomeOf(command, [], { cwd, env, shell: true });
      return [status, stdout];
    };
    assert.deepEqual(run('hashwright "b c"'), [0, line('b', 'b c')]);
    assert.deepEqual(run('hashwright check SUMS'), [1, 'b c: FAILED\n']);
  });
});

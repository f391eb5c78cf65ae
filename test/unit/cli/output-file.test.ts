import assert from 'node:assert/strict';
import { openSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CLI } from '../../support/command-line';
import { folderWith, line } from '../../support/files';
import { outcomeOf } from '../../support/programs';

describe('hash', () => {
  it('leaves its own output out', () => {
    const folder = folderWith({ a: 'a', 'sub/z': '' });
    const output = path.join(folder, 'sub/SUMS');
    outcomeOf(process.execPath, [CLI, 'hash', '.'], { cwd: folder, stdout: openSync(output, 'w') });
    assert.equal(readFileSync(output, 'utf8'), line('a', 'a') + line('', 'sub/z'));
  });
});

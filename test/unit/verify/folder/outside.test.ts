import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { checkJson, statusesOf } from '../../../support/command-line';
import { folderWith, line, sha256, writeFiles } from '../../../support/files';

/** How `d/SHA256SUMS` lists `d/a` and `shared/s`. */
const SPELLINGS: Record<string, (top: string) => string> = {
  'a name that leads up': () => line('a', 'a') + line('s', '../shared/s'),
  'an absolute path': (top) => `${line('a', 'a')}${sha256('s')} *${path.join(top, 'shared', 's')}\n`,
  'a name from the parent folder': () => line('a', 'd/a') + line('s', 'shared/s'),
};

describe("a folder's checksum file that also lists a file outside it", () => {
  for (const [spelling, listFor] of Object.entries(SPELLINGS)) {
    it(`by ${spelling} does not count that file, and says so`, async () => {
      const top = folderWith({ 'd/a': 'a', 'shared/s': 's' });
      writeFiles(top, { 'd/SHA256SUMS': listFor(top) });
      const result = await checkJson(top, 'd');
      assert.deepEqual([result.verdict, statusesOf(result)], ['incomplete', { a: 'ok' }]);
      assert.match(result.problems[0].message, /outside this folder, which were not checked: .*shared.s\./);

      for (const operand of ['.', 'd/SHA256SUMS']) {
        const { verdict, counts } = await checkJson(top, operand);
        assert.deepEqual([verdict, counts.ok], ['ok', 2], operand);
      }
      rmSync(path.join(top, 'shared', 's'));
      assert.equal((await checkJson(top, 'd')).verdict, 'incomplete');
      assert.equal((await checkJson(top, 'd', '--ignore-missing')).verdict, 'ok');
    });
  }
});

import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { checkJson, statusesOf } from '../../../support/command-line';
import { folderWith, line } from '../../../support/files';

describe("a file that one of a folder's checksum files lists", () => {
  const OTHER_FORMS = { 'a.zip.gz': gzipSync('a'), 'a (1).zip': 'a', 'a-1.zip': 'a' };
  for (const [name, content] of Object.entries(OTHER_FORMS)) {
    it(`does not stand in for a file that another lists: ${name}`, async () => {
      const files = { [name]: content, 'a.zip.sha256': line('a', 'a.zip') };
      assert.equal((await checkJson(folderWith(files), '.')).verdict, 'ok');

      const folder = folderWith({ ...files, [`${name}.sha256`]: line(content, name) });
      for (const flags of [[], ['--audit']]) {
        const result = await checkJson(folder, '.', ...flags);
        assert.deepEqual([result.verdict, statusesOf(result)], ['incomplete', { [name]: 'ok', 'a.zip': 'missing' }]);
      }
    });
  }
});

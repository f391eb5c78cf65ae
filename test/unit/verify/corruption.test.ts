import assert from 'node:assert/strict';
import { backdate, digest, folderWith, sha256 } from '../../support/files';
import { json } from '../../support/updating';

describe('a digest in a notation that its owner refuses', () => {
  for (const [name, text] of Object.entries({
    'p-1.dist-info/RECORD': `a,sha256=${digest('sha256', 'good', 'base64')},4\n`,
    '.cargo-checksum.json': JSON.stringify({ files: { a: sha256('good').toUpperCase() } }),
    'latest.yml': `path: a\nsha512: ${digest('sha512', 'good', 'base64').replaceAll('=', '')}\n`,
  }))
    it(`is respelt in ${name}, but still tells of decay`, async () => {
      const outcome = async (a: string) => {
        const { updated, possibleDecay } = await json(
          backdate(folderWith({ [name]: text, a }), 1, 'a'),
          'update',
          name,
        );
        return { updated, possibleDecay };
      };
      assert.deepEqual(await outcome('good'), { updated: ['a'], possibleDecay: [] });
      assert.deepEqual(await outcome('g00d'), { updated: [], possibleDecay: ['a'] });
    });
});

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { verdictOn } from '../../support/command-line';
import { folderWith, md5, pattern } from '../../support/files';
import { needs, tool } from '../../support/programs';

describe('a CRC-32 in a name', () => {
  it('is verified where rhash embeds it', async function () {
    needs(this, 'rhash');
    const folder = folderWith({ '[Group] Episode 1 (20240131).mkv': pattern(5000) });
    tool(folder, 'rhash', '--embed-crc', ...readdirSync(folder));
    const [name] = readdirSync(folder);
    assert.equal((await verdictOn(folder, name)).summary, 'The file matches the CRC-32 in its name.');
    assert.equal((await verdictOn(folderWith({ [name]: pattern(4999) }), name)).verdict, 'failed');
    assert.equal((await verdictOn(folderWith({ renamed: pattern(5000) }), 'renamed', name)).verdict, 'ok');
  });

  it('gives way to a checksum file, and is no alarm where it may be a date', async () => {
    const name = 'test_[D3D99E8B].data';
    assert.equal((await verdictOn(folderWith({ [name]: 'A' }), name)).verdict, 'ok');
    assert.equal(
      (await verdictOn(folderWith({ [name]: 'A', MD5SUMS: `${md5('B')}  ${name}\n` }), name)).verdict,
      'failed',
    );
    assert.equal(
      (await verdictOn(folderWith({ 'scan [20240131].pdf': 'A' }), 'scan [20240131].pdf')).verdict,
      'incomplete',
    );
  });
});

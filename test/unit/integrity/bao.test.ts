import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { cli, spawnCli } from '../../support/command-line';
import { folderWith, noise } from '../../support/files';
import { flipped } from '../../support/trees';

describe('the Bao formats', () => {
  it('stream through the command line, and a failed decoding leaves no file', async () => {
    const content = noise(3_000_000);
    const folder = folderWith({ f: content });
    const root = (await cli(folder, ['bao', 'outboard', 'f', 'tree'])).stdout.trim();
    const encoded = spawnCli(folder, ['bao', 'encode'], { input: content }).bytes;
    assert.ok(spawnCli(folder, ['bao', 'decode', root], { input: encoded }).bytes.equals(content));
    assert.ok((await cli(folder, ['bao', 'decode', root, 'f', '--outboard', 'tree'])).bytes.equals(content));
    const slice = (await cli(folder, ['bao', 'slice', '5000', '3000'], { input: encoded })).bytes;
    assert.deepEqual(
      (await cli(folder, ['bao', 'decode-slice', root, '5000', '3000'], { input: slice })).bytes,
      content.subarray(5000, 8000),
    );

    const broken = spawnCli(folder, ['bao', 'decode', root], { input: flipped(encoded, 2_500_000) });
    assert.ok(broken.status === 1 && broken.bytes.equals(content.subarray(0, broken.bytes.length)));
    assert.match(
      (await cli(folder, ['bao', 'decode', root, '-', 'out'], { input: encoded.subarray(0, -1) })).stderr,
      /cut short/,
    );
    assert.match(
      (await cli(folder, ['bao', 'slice', '0', '1', '-', 'out'], { input: Buffer.alloc(99, 255) })).stderr,
      /header claims 18446744073709551615 bytes/,
    );
    assert.deepEqual(readdirSync(folder), ['f', 'tree']);
  });
});

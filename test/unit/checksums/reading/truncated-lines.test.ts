import assert from 'node:assert/strict';
import path from 'node:path';
import { verify } from '../../../../src/verify';
import { cli } from '../../../support/command-line';
import { folderWith, line, sha256 } from '../../../support/files';
import { describeFile, TOOLS } from '../../../support/layouts';
import { backend } from '../../../support/product';
import { check, policyOf } from '../../../support/verifying';

describe('a line that was cut short', () => {
  const NAMES = ['first.bin', 'sub/second.tar.gz', 'third-1.2.zip', 'last.iso'];

  for (const [format, [listName, write]] of Object.entries(TOOLS))
    it(`never hides a damaged file in the format ${format}`, async () => {
      const lines = write(NAMES.map((name) => describeFile(name, name))).split('\n');
      const passed = [];
      for (const damaged of NAMES) {
        const folder = folderWith(Object.fromEntries(NAMES.map((name) => [name, name === damaged ? 'x' : name])));
        const otherLines = write(
          NAMES.map((name) => describeFile(name === damaged ? 'other.bin' : name, name === damaged ? 'x' : name)),
        ).split('\n');
        for (const [index, text] of lines.entries()) {
          if (text === otherLines[index]) continue;
          // Every cut near the start, where the line looks least like an entry, and a sample of the others.
          for (let length = 1; length < text.length; length += length < 14 ? 1 : 5) {
            // A row of two files that ends after the first one's hash is a whole row of one file.
            if (
              text.slice(0, length).trim() === '' ||
              (format.startsWith('two files') && /[0-9a-f]{64}\t?$/.test(text.slice(0, length)))
            )
              continue;
            const cut = lines.with(index, text.slice(0, length));
            // A download that stopped at the end of a line is a shorter checksum file, so only the last entry is cut off.
            for (const kept of damaged === NAMES.at(-1) ? [cut, cut.slice(0, index + 1)] : [cut]) {
              const content = { chunks: [Buffer.from(kept.join('\n'))] };
              const target = { kind: 'checksumFile', path: path.join(folder, listName), content } as const;
              if ((await verify(backend, target, policyOf())).verdict === 'ok') passed.push(text.slice(0, length));
            }
          }
        }
      }
      assert.deepEqual(passed, []);
    });

  it('is told from a title by its shape, or else by a file that is not listed', async () => {
    const verdictWith = async (first: string, files = {}) =>
      (await check(`${first}\n${line('abc', 'a.txt')}${line('b', 'b.txt')}`, files, 'SHA256SUMS')).verdict;
    for (const title of ['Checksums', 'Release 1.2', 'SHA256', 'v2', '20241225', 'Added in 2024'])
      assert.equal(await verdictWith(title, { 'c.txt': '' }), 'ok', title);
    for (const title of ['2024', 'decade']) {
      assert.equal(await verdictWith(title, { 'SHA256SUMS.pem': '' }), 'ok', title);
      assert.equal(await verdictWith(title, { 'c.txt': '' }), 'incomplete', title);
    }
    assert.equal(await verdictWith('5b'), 'incomplete');
    const lostStart = `a38b6600835896add27\nSHA256 (a.txt) = ${sha256('abc')}\n`;
    assert.equal((await check(lostStart)).verdict, 'incomplete');
  });
});

describe('-c --strict', () => {
  it('fails for any line but an entry, a blank line or a # comment', async () => {
    const statusWith = async (extra: string, ...flags: string[]) =>
      (await cli(folderWith({ a: 'a', list: `${extra}\n${sha256('a')}  a\n` }), ['-c', ...flags, 'list'])).status;
    for (const stray of ['; junk', '// junk', 'Checksums', 'Windows:', '-----', '  '])
      assert.deepEqual([await statusWith(stray), await statusWith(stray, '--strict')], [0, 1], stray);
    for (const allowed of ['# a comment', '']) assert.equal(await statusWith(allowed, '--strict'), 0, allowed);
  });
});

import assert from 'node:assert/strict';
import { md5, sha256 } from '../../../support/files';
import { check } from '../../../support/verifying';

const A = sha256('abc');
const B = sha256('b');
const verdictOf = async (...args: Parameters<typeof check>) => (await check(...args)).verdict;

describe('what stands around the entries', () => {
  it('is harmless if it is a totals row', async () => {
    assert.equal(await verdictOf(`name,sha256,size\na.txt,${A},3\nTotal,,3\n`), 'ok');
    assert.equal(
      await verdictOf(`| File | SHA-256 |\n| --- | --- |\n| a.txt | ${A} |\n| **Total** | 1 file |\n`),
      'ok',
    );
    assert.equal(await verdictOf(`name,sha256,size\na.txt,${A},3\ntotal.txt,,3\n`), 'incomplete');
  });

  it('is harmless if it is a fence around JSON', async () => {
    for (const name of ['files.json', 'files.md']) {
      const { verdict, format } = await check(`\`\`\`json\n{"a.txt": "${A}"}\n\`\`\`\n`, {}, name);
      assert.deepEqual([verdict, format], ['ok', 'JSON']);
    }
  });

  it('is harmless if it is a hash in an algorithm that is not offered, beside a strong one', async () => {
    const gost = `GOST94 (a.txt) = ${B}\n`;
    const { verdict, notes } = await check(`${gost}SHA256 (a.txt) = ${A}\n`);
    assert.deepEqual(
      [verdict, /unsupported algorithms were not checked \(1 in total\)/.test(notes.join())],
      ['ok', true],
    );
    assert.equal(await verdictOf(`${gost}MD5 (a.txt) = ${md5('abc')}\n`), 'incomplete');
  });

  it("excuses another version of a file in release notes, but not in a tool's output", async () => {
    const release = (version: string, hash: string) => `## ${version}\n\nDownload a.txt\n\nSHA-256: ${hash}\n\n`;
    assert.equal(await verdictOf(release('1.1', A) + release('1.0', B), {}, 'NEWS.md'), 'incomplete');
    assert.equal(await verdictOf(`${A}  a.txt\n${B}  a.txt\n`), 'failed');
  });
});

describe("APT's indexes", () => {
  const stanza = (name: string, hash: string) =>
    `Package: p\nDescription: x\n SHA256: ${B}\nDescription-md5: ${md5('x')}\nFilename: ${name}\nSHA256: ${hash}\n\n`;

  it('give a downloaded package its hash, and report a stanza that was cut short', async () => {
    const text = stanza('pool/main/a/a.txt', A) + stanza('pool/main/z/z.deb', B);
    const { verdict, entries } = await check(text, {}, 'Packages', { ignoreMissing: true });
    assert.deepEqual([verdict, entries.length], ['ok', 2]);
    assert.equal(
      await verdictOf(stanza('a.txt', A) + stanza('b.txt', B).split('Filename')[0], {}, 'Packages'),
      'incomplete',
    );
  });

  it("give a source package's files their directory", async () => {
    const text = `Package: p\nFiles:\n ${md5('c')} 1 c.dsc\nChecksums-Sha256:\n ${sha256('c')} 1 c.dsc\nDirectory: pool/p\n`;
    assert.equal(await verdictOf(text, { 'pool/p/c.dsc': 'c' }, 'Sources'), 'ok');
    assert.equal(await verdictOf(text, { 'pool/p/c.dsc': 'd' }, 'Sources'), 'failed');
  });
});

import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { cli, verdictOn } from '../../support/command-line';
import { folderWith, line, md5, digest, noise, sha256, writeFiles, type Files } from '../../support/files';
import { makeUnreadable } from '../../support/verdict-scenes';
import { verifyFile } from '../../support/verifying';

const A = sha256('abc');
const WRONG = sha256('other');

describe('the checksum file beside a download', () => {
  const verdictOf = async (files: Files) => {
    const { verdict, source } = await verifyFile(folderWith({ 'a.txt': 'abc', ...files }), 'a.txt', {
      isAutomatic: true,
    });
    return source && verdict;
  };

  it('is found, whatever else it lists', async () => {
    assert.equal(await verdictOf({ SHA256SUMS: `${WRONG}  gone\nbroken line\n${A}  ./a.txt\n` }), 'ok');
    assert.equal(await verdictOf({ 'a.txt.md5': md5('abc') }), 'ok');
    assert.equal(await verdictOf({ 'a.md5': md5('abc') }), 'ok');
    assert.equal(await verdictOf({ SHA256SUMS: `${A}  dist/a.txt\n` }), 'ok');
    assert.equal(
      await verdictOf({ SHA256SUMS: `${A}  sub/a.txt\n`, 'sub/a.txt': 'abc', 'build.sh': `${A}  a.txt\n` }),
      undefined,
    );
    assert.equal(await verdictOf({ SHA256SUMS: `${A}  A.txt\n${WRONG}  a.txt\n` }), 'failed');
    assert.equal(await verdictOf({ SHA256SUMS: `${A}  C:\\x\\a.txt\n${A}  C:\\y\\a.txt\n` }), 'ok');
    assert.equal(await verdictOf({ 'a.txt.sha256': '<!DOCTYPE html>' }), 'incomplete');
  });

  it('must agree with every other, and be sound where it names the file', async () => {
    assert.equal(await verdictOf({ 'a.txt.md5': md5('abc'), SHA256SUMS: `${WRONG}  a.txt\n` }), 'failed');
    assert.equal(await verdictOf({ 'a.txt.md5': md5('abc'), SHA256SUMS: `${A.slice(1)}  a.txt\n` }), 'incomplete');
  });

  it('is not crowded out by those of other files, nor passed over in silence', async () => {
    const others = Array.from({ length: 30 }, (_, n) => [
      [`f${n}`, ''],
      [`f${n}.sha256`, line('', `f${n}`)],
      [`r${n}.sha256`, line('', 'x')],
    ]);
    const files = { ...Object.fromEntries(others.flat()), app: 'evil', 'app.sha256': line('evil', 'app') };
    assert.equal((await verdictOn(folderWith({ ...files, 'z.sha256': line('good', 'app') }), 'app')).verdict, 'failed');
    assert.match(
      (await verdictOn(folderWith({ ...files, SHA512SUMS: noise(9000) }), 'app')).notes.join(),
      /SHA512SUMS could not be used: This is a binary file.*were not read \(6 in total/,
    );
  });
});

describe('the search for the checksums of a file', () => {
  /** The verdicts on the file as it is, and after damage that keeps its size. */
  async function goodAndDamaged(files: Files, name = 'a.bin', ...flags: string[]) {
    const folder = folderWith({ [name]: 'abc', ...files });
    const good = await verdictOn(folder, ...flags, name);
    const damaged = await verdictOn(writeFiles(folder, { [name]: 'abd' }), ...flags, name);
    return `${good.verdict} ${damaged.verdict}`;
  }
  const SRI = digest('sha384', 'abc', 'base64');

  for (const [kind, files, name] of [
    ['a list of any name', { 'what-we-shipped.out': line('abc', 'a.bin') }],
    ['a list in UTF-16', { 'files.log': Buffer.from(`\ufeff${line('abc', 'a.bin')}`, 'utf16le') }],
    ['release notes', { 'NEWS.md': `# 1.0\n\nDownload a.bin\n\nSHA-256: ${A}\n` }],
    ['instructions', { 'README.md': `a.bin SHA-256: ${A}\nIf it does not match, the download failed.\n` }],
    ['a JSON manifest', { 'build.json': JSON.stringify({ files: [{ path: 'a.bin', sha256: A }] }) }],
    ['a page', { 'index.html': `<script src="a.bin" integrity="sha384-${SRI}"></script>` }],
    ['a sidecar with an unknown extension', { 'a.bin.chk2': `${A}\n` }],
    ['a hash without a name, beside one file', { 'checksums.txt': `sha256=${A}\n`, 'README.md': '' }],
    ['its name in another folder', { SHA256SUMS: line('abc', 'out/a.bin') + line('b', 'b'), b: 'b' }],
    ['a list two folders up', { SHA256SUMS: line('abc', 'x/y/a.bin') }, 'x/y/a.bin'],
    ['a manifest in a parent', { 'index.json': JSON.stringify({ 'x/a.bin': A }) }, 'x/a.bin'],
    ["a parent's list that is named after the folder", { 'x.md5': `${md5('abc')}  x/a.bin\n` }, 'x/a.bin'],
    ['a folder of checksum files', { 'checksums/all.sha256': line('abc', 'x/a.bin') }, 'x/a.bin'],
    ["a data set's metadata", { 'metadata/md5sums.txt': `${md5('abc')}  x/a.bin\n` }, 'x/a.bin'],
    ['a list of the names in the folder that it is named after', { 'x.md5': `${md5('abc')}  a.bin\n` }, 'x/a.bin'],
    ['a manifest of addresses', { 'tool.json': JSON.stringify({ url: 'https://example.org/a.bin', hash: A }) }],
    [
      'a record with the hashes of a download and of its content',
      { 'os.json': JSON.stringify({ url: 'https://example.org/a.bin', extract_sha256: WRONG, download_sha256: A }) },
    ],
    [
      'the packing list of a cinema package',
      {
        'PKL.xml': `<PackingList><Asset><Hash>${digest('sha1', 'abc', 'base64')}</Hash><OriginalFileName>a.bin</OriginalFileName></Asset></PackingList>`,
      },
    ],
  ] as [string, Files, string?][])
    it(`finds ${kind}, and fails a damaged file by it`, async () =>
      assert.equal(await goodAndDamaged(files, name), 'ok failed'));

  it('stops at the root', async () => {
    const folder = path.join(folderWith({ 'x/a.bin': 'abc', SHA256SUMS: line('abc', 'x/a.bin') }), 'x');
    assert.match((await cli(folder, ['verify', 'a.bin'])).stderr, /No checksum file was found[^]*--root/);
    assert.equal((await verdictOn(folder, '--root', '..', 'a.bin')).summary, 'The file matches ../SHA256SUMS.');
  });

  it("takes no entry of a parent's list that is for another file of that name", async () =>
    assert.equal(await goodAndDamaged({ SHA256SUMS: line('abc', 'y/a.bin') }, 'x/a.bin'), 'incomplete incomplete'));

  it('lets a list further up contradict one beside the file', async () => {
    const files = { 'x/SHA256SUMS': line('abc', 'a.bin'), MD5SUMS: `${md5('old')}  x/a.bin\n` };
    assert.equal(await goodAndDamaged(files, 'x/a.bin'), 'failed failed');
  });

  it('calls nothing damaged on the word of prose that may be about something else', async () => {
    const SHA256SUMS = line('abc', 'a.bin');
    const commit = `Changes\n\n- a.bin is smaller since ${digest('sha1', 'commit')}\n`;
    assert.equal(await goodAndDamaged({ 'CHANGES.md': commit }), 'incomplete incomplete');
    assert.equal(await goodAndDamaged({ 'CHANGES.md': commit, SHA256SUMS }), 'ok failed');
    const older = `# 0.9\n\nDownload a.bin\n\nSHA-256: ${WRONG}\n`;
    assert.equal(await goodAndDamaged({ 'NEWS.md': older, SHA256SUMS }), 'incomplete failed');
    const certificate = `Download a.bin.\nSigning certificate SHA-256: ${WRONG}\n`;
    assert.equal(await goodAndDamaged({ 'README.md': certificate }), 'incomplete incomplete');
    assert.equal(await goodAndDamaged({ 'README.md': certificate, SHA256SUMS }), 'ok failed');
    const section = `## Signing certificate\n\nCheck a.bin against:\n\n    SHA-256: ${WRONG}\n`;
    assert.equal(await goodAndDamaged({ 'README.md': section }), 'incomplete incomplete');
    const twoFiles = { 'checksums.txt': `sha256=${A}\n`, 'b.bin': 'b' };
    assert.equal(await goodAndDamaged(twoFiles), 'ok incomplete');
  });

  it('does not pass a damaged file by the log of the check that found the damage', async () => {
    const damaged = sha256('abd');
    for (const log of [
      `ERROR: checksum mismatch for a.bin\n  expected sha256: ${A}\n  actual sha256: ${damaged}\n`,
      `Hashes do not match\n  a.bin:\n    Expected sha256 ${A}\n         Got        ${damaged}\n`,
      `Wanted ${A} but computed ${damaged}\n`,
      `a.bin: checksum FAILED, computed ${damaged}\n`,
      `a.bin: ${damaged} (actual) != ${A} (expected)\n`,
      `a.bin FAILED\nCalculated hash: ${damaged}\nStored hash: ${A}\n`,
      JSON.stringify({ file: 'a.bin', expected: { sha256: A }, actual: { sha256: damaged } }, null, 2),
      `A mismatch.\n\na.bin\nComputed SHA-256: ${damaged}\n`,
    ])
      assert.doesNotMatch(await goodAndDamaged({ 'run.log': log, 'b.bin': 'b' }), /^failed| ok$/, log);
  });

  it('keeps as evidence what it could not read', async function () {
    requires(this, 'symbolic links');
    for (const name of ['a_1.0.dsc', 'manifest.json', '../SHA512SUMS']) {
      const folder = folderWith({ 'x/a.bin': 'abc', 'x/SHA256SUMS': line('abc', 'a.bin') });
      makeUnreadable(path.join(folder, 'x', name));
      const { verdict, notes } = await verdictOn(folder, 'x/a.bin');
      assert.deepEqual([verdict, notes[0].startsWith(`${name} could not be used`)], ['incomplete', true], name);
      rmSync(path.join(folder, 'x', name));
      assert.equal((await verdictOn(folder, 'x/a.bin')).verdict, 'ok');
    }
  });

  it('is bounded, says so, and still reads the likely files', async () => {
    const many = Object.fromEntries(Array.from({ length: 510 }, (_, n) => [`x/${n}.txt`, 'text']));
    const folder = folderWith({ ...many, 'x/a.bin': 'abc' });
    assert.match(
      (await verdictOn(folder, 'x/a.bin')).notes.join(),
      /were not searched for a hash of this file: .* and 7 more/,
    );
    writeFiles(folder, { 'manifest.json': JSON.stringify({ 'x/a.bin': A }) });
    assert.equal((await verdictOn(folder, 'x/a.bin')).verdict, 'ok');
  });

  describe('with --against', () => {
    const against = (files: Files, name?: string) => goodAndDamaged(files, name, '--against', 'far/list');

    it('uses that checksum file alone, wherever its own files are', async () => {
      const files = { 'far/list': line('abc', 'a.bin'), 'far/a.bin': 'other', SHA256SUMS: line('old', 'a.bin') };
      assert.equal(await against(files), 'ok failed');
      assert.equal(await against({ 'far/list': `${A}\n`, 'b.bin': 'b' }), 'ok failed');
    });

    it('takes the entry whose name ends most like the path', async () => {
      const list = line('abd', '001/a.bin') + line('abc', '002/a.bin');
      assert.equal(await against({ 'far/list': list }, 'copy/002/a.bin'), 'ok failed');
    });

    it('says if it does not list the file, and refuses a hash as well', async () => {
      const folder = folderWith({ 'a.bin': 'abc', list: line('b', 'b.bin'), SHA256SUMS: line('abc', 'a.bin') });
      const { verdict, notes } = await verdictOn(folder, '--against', 'list', 'a.bin');
      assert.deepEqual([verdict, notes], ['incomplete', ['list could not be used: Your file is not listed in it.']]);
      assert.equal((await cli(folder, ['verify', '--against', 'list', 'a.bin', A])).status, 2);
    });
  });
});

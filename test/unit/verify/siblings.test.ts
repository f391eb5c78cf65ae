import assert from 'node:assert/strict';
import { verdictOn } from '../../support/command-line';
import { folderWith, line, md5, noise, sha256, type Files } from '../../support/files';
import { verifyFile } from '../../support/verifying';

const [A, WRONG] = [sha256('abc'), sha256('other')];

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
      await verdictOf({ SHA256SUMS: `${A}  sub/a.txt\n`, 'sub/a.txt': 'abc', 'notes.txt': `${A}  a.txt\n` }),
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
      /SHA512SUMS could not be used: This is a binary file.*were not read: 6/,
    );
  });
});

import assert from 'node:assert/strict';
import { ABC, digest, md5 } from '../../../support/files';
import { check } from '../../../support/verifying';

describe('the algorithm', () => {
  it('is guessed among strong hashes, and named', async () => {
    const { verdict, entries } = await check(`${ABC.blake3}  a.txt\n${digest('sha3-256', 'b')}  b.txt\n`);
    assert.deepEqual([verdict, ...entries.map(({ algorithm }) => algorithm)], ['ok', 'blake3', 'sha3-256']);
    assert.match(entries[0].note, /matches as BLAKE3/);
  });

  it('is only hinted at if it is weak, unless it is stated', async () => {
    assert.match((await check(`${ABC.xxh128}  a.txt\n`)).entries[0].note, /It matches as XXH128, but/);
    assert.equal((await check(`${ABC.xxh128}  a.txt\n`, {}, 'XXH128SUMS')).verdict, 'ok');
  });

  it('is not second-guessed once a tag, a heading or the name has stated it', async () => {
    assert.equal((await check(`SHA256 (a.txt) = ${ABC.blake3}\n`)).verdict, 'failed');
    assert.equal((await check(`# SHA-256\n${ABC.blake3}  a.txt\n`)).verdict, 'failed');
    assert.equal((await check(`${ABC.blake3}  a.txt\n`, {}, 'SHA256SUMS')).verdict, 'failed');
    assert.equal((await check(`${md5('abc')}  a.txt\n`, {}, 'SHA256SUMS')).verdict, 'incomplete');
  });

  it('comes from the tag before the heading, and the heading before the name', async () => {
    const { entries } = await check(`BLAKE3:\n${ABC.blake3}  a.txt\nMD5 (a.txt) = ${md5('abc')}\n`, {}, 'SHA256SUMS');
    assert.deepEqual(
      entries.map(({ algorithm, status }) => `${algorithm} ${status}`),
      ['blake3 ok', 'md5 ok'],
    );
  });
});

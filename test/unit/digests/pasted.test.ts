import fc from 'fast-check';
import assert from 'node:assert/strict';
import { ALGORITHMS, requireAlgorithm } from '../../../src/digests/catalogue';
import { DIGEST_FORMS, printDigest, printLike } from '../../../src/digests/encodings';
import { judge, judgeAmong } from '../../../src/digests/compare-pasted';
import { looksLikeDigest, readPasted } from '../../../src/digests/pasted';
import { pastedDigestsParse } from '../../support/arbitraries';
import { verdictOn } from '../../support/command-line';
import { ABC, digest, folderWith, md5, sha256 } from '../../support/files';
import { vectors } from '../../support/product';

const SHA = sha256('abc');
const nothingElse = Object.fromEntries(ALGORITHMS.map(({ id }) => [id, null]));

describe('a pasted digest', () => {
  const grouped = SHA.toUpperCase().replace(/.{8}/g, '$& ');
  for (const text of [
    SHA,
    ` ${SHA.toUpperCase()}\n`,
    grouped,
    `sha256:${SHA}`,
    `SHA-256: ${SHA}`,
    `SHA256 = ${grouped}`,
    `sha256 ${SHA}`,
    `0x${SHA}`,
    `"${SHA}"`,
    SHA.replace(/..(?!$)/g, '$&:'),
    `${SHA.slice(0, 9)}\u200b${SHA.slice(9)}`,
    `${SHA}  a.txt`,
    `${SHA} *my file.iso`,
    `SHA256 (a.txt) = ${SHA}`,
    `SHA2-256(a)= ${SHA}`,
    digest('sha256', 'abc', 'base64'),
    `sha256-${digest('sha256', 'abc', 'base64')}`,
    `sha256-${digest('sha256', 'abc', 'base64')}?x`,
    `${SHA.slice(0, 32)}\n${SHA.slice(32)}`,
  ]) {
    it(`is read from ${JSON.stringify(text).slice(0, 44)}`, () =>
      assert.deepEqual(judge(text, { sha256: SHA }), { outcome: 'match', algorithm: 'sha256' }));
  }

  it('is read back in every form of every algorithm', () => {
    for (const { id, digest, length } of vectors().filter(({ length }) => [1025, 4194305].includes(length))) {
      const algorithm = requireAlgorithm(id);
      for (const form of DIGEST_FORMS) {
        const text = printDigest(algorithm, digest, form);
        const judgement = judge(text, { ...nothingElse, [id]: digest });
        const isHintOnly =
          algorithm.strength === 'none' && algorithm.length >= 16 && form !== 'sri' && form !== 'prefixed';
        if (isHintOnly)
          assert.match(judgement.outcome === 'mismatch' ? judgement.note : '', /easy to forge/, `${id} ${text}`);
        else assert.deepEqual(judgement, { outcome: 'match', algorithm: id }, `${id} of ${length} as ${form}: ${text}`);
      }
    }
  });

  it('is printed as other tools print it', () => {
    const algorithm = requireAlgorithm('sha384');
    assert.equal(printDigest(algorithm, digest('sha384', 'abc'), 'sri'), `sha384-${digest('sha384', 'abc', 'base64')}`);
    assert.equal(
      printDigest(requireAlgorithm('sha1'), digest('sha1', ''), 'base32'),
      '3I42H3S6NNFQ2MSVX7XZKYAYSCX5QBYJ',
    );
    assert.equal(printLike(requireAlgorithm('crc32'), '0a1b2c3d', 'FF FF  FF FF'), '0A 1B  2C 3D');
  });

  it('asks for the usual algorithm first, and for the others only if that fails', () => {
    assert.deepEqual(judge(ABC.blake3, {}), { outcome: 'needs', algorithms: ['sha256'] });
    assert.ok(judge(ABC.blake3, { sha256: SHA }).algorithms.includes('blake3'));
    assert.deepEqual(judge(ABC.blake3, { sha256: SHA, blake3: ABC.blake3 }), { outcome: 'match', algorithm: 'blake3' });
  });

  it('is never second-guessed when its algorithm is stated', () => {
    assert.equal(judge(`sha256:${ABC.blake3}`, { sha256: SHA, blake3: ABC.blake3 }).outcome, 'mismatch');
    const digests = { md5: md5('abc'), sha256: SHA, sha512: null, sha1: null, blake3: ABC.blake3 };
    assert.match(judge(`sha256:${md5('abc')}`, digests).note, /has 32 characters, and a SHA-256 hash has 64/);
  });

  it('is refused when cut short, and not mistaken for Base64', () => {
    for (const length of [63, 62, 43, 44, 22]) assert.ok('error' in readPasted(SHA.slice(0, length)), String(length));
    assert.ok('error' in readPasted(`${SHA.slice(0, 63)}g`));
    assert.ok('error' in readPasted(grouped.slice(0, -3)));
  });

  it('is compared at any length with a keyed result', () => {
    assert.equal(judgeAmong('AbCdEf', { blake3: 'abcdef' }).outcome, 'match');
    assert.equal(judgeAmong('abcdee', { blake3: 'abcdef' }).outcome, 'mismatch');
    assert.equal(judgeAmong('abcd', { blake3: 'abcdef' }).outcome, 'invalid');
  });

  it('is told from other text on the clipboard', () => {
    for (const text of [SHA, `${md5('a')}  a.txt`, `crc32:${ABC.crc32}`, digest('sha1', 'a', 'base64')])
      assert.ok(looksLikeDigest(text), text);
    for (const text of [
      '',
      'hunter2',
      'deadbeef',
      '12345678',
      'correct horse battery staple',
      'MyVeryLongPassword2024xA',
    ])
      assert.ok(!looksLikeDigest(text), text);
  });

  it('never makes the reader throw', () => fc.assert(pastedDigestsParse, { seed: 1, numRuns: 3000 }));
});

describe('CRC-64/NVME', () => {
  it('is pasted as S3 prints it, or bare', async () => {
    const folder = folderWith({ f: '123456789', other: '12345678' });
    const inBase64 = Buffer.from('ae8b14860a799888', 'hex').toString('base64');
    for (const text of [inBase64, `x-amz-checksum-crc64nvme: ${inBase64}`, `"ChecksumCRC64NVME": "${inBase64}",`]) {
      const { verdict, algorithm } = await verdictOn(folder, 'f', text);
      assert.deepEqual(
        [verdict, algorithm, (await verdictOn(folder, 'other', text)).verdict],
        ['ok', 'crc64nvme', 'failed'],
      );
    }
  });
});

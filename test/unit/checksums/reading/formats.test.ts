import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { algorithmHintOfFileName } from '../../../../src/checksums/reading/file-name';
import { toPublicReport } from '../../../../src/present/json';
import { requireAlgorithm } from '../../../../src/digests/catalogue';
import { has, requires } from '../../../support/abilities';
import { DIALECTS } from '../../../support/dialects';
import { ABC, folderWith, sha256 } from '../../../support/files';
import { conformanceFile } from '../../../support/product';
import { needs, tool } from '../../../support/programs';
import { verify } from '../../../support/verifying';

const bigEndian = (text: string) => Buffer.from(text, 'utf16le').swap16();
const AS_SAVED: Record<string, (text: string) => string | Buffer> = {
  'as is': (text) => text,
  'with a BOM': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  'trailing spaces': (text) => text.replaceAll('\n', '  \n'),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text) => bigEndian(`\ufeff${text}`),
  'UTF-16LE, no BOM': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE, no BOM': bigEndian,
  'Windows-1252': (text) => Buffer.from(`# \x80 café\n${text}`, 'latin1'),
  'a title and blank lines': (text) => `Our downloads\n=============\n\n${text}\n\n`,
  'pasted from a page': (text) =>
    text
      .replace(/([0-9a-f]{6})([0-9a-f]{2})/gi, '$1\u200b$2')
      .replaceAll('  ', '\u00a0 ')
      .replaceAll('\n', '\u200e\n'),
};

describe('dialects', () => {
  for (const [dialect, [name, text, algorithms]] of Object.entries(DIALECTS)) {
    it(`reads ${dialect}, however it was saved`, async () => {
      for (const [how, save] of Object.entries(AS_SAVED)) {
        const report = await verify(folderWith({ 'a.txt': 'abc', [name]: save(text) }), name);
        const found = {
          verdict: report.verdict,
          algorithms: report.rows.map((row) => row.algorithm.id).join(' '),
          problems: report.list.problems,
        };
        assert.deepEqual(
          found,
          { verdict: 'ok', algorithms, problems: [] },
          `${how}: ${JSON.stringify(toPublicReport(report))}`,
        );
      }
      assert.equal((await verify(folderWith({ 'a.txt': 'abd', [name]: text }), name)).verdict, 'failed');
    });
  }

  it('reads Windows-1252 names', async () => {
    const folder = folderWith({ '€é.txt': 'abc', old: Buffer.from(`${sha256('abc')}  \x80\xe9.txt\n`, 'latin1') });
    assert.equal((await verify(folder, 'old')).verdict, 'ok');
  });

  it('reads NUL-ended records', async function () {
    requires(this, 'any character in a name');
    const folder = folderWith({
      '€é.txt': 'abc',
      'two\nlines': 'x',
      zero: `${sha256('x')}  two\nlines\0${sha256('abc')}  €é.txt\0`,
    });
    assert.deepEqual(
      (await verify(folder, 'zero')).rows.map(({ status }) => status),
      ['ok', 'ok'],
    );
  });

  it("reads BagIt's names both ways, and never as URLs", async () => {
    const names = ['data/%7Ea', 'data/50%', 'data/%25', ...(has('any character in a name') ? ['data/x\ny'] : [])];
    const listed = ['data/%7Ea', 'data/50%25', 'data/%25', 'data/x%0Ay']
      .slice(0, names.length)
      .map((name, index) => `${sha256(names[index])}  ${name}\n`)
      .join('');
    assert.equal(
      (
        await verify(
          folderWith({ ...Object.fromEntries(names.map((name) => [name, name])), 'manifest-sha256.txt': listed }),
          'manifest-sha256.txt',
        )
      ).verdict,
      'ok',
    );
  });

  it('reads SFV names that look like other things', async () => {
    const names = ['#1 hit.mp3', '20240101 report.pdf', 'deadbeef', 'a  b (MD5)'];
    if (has('any character in a name')) names.push('what:');
    const report = await verify(
      folderWith({
        ...Object.fromEntries(names.map((name) => [name, 'abc'])),
        'x.sfv': names.map((name) => `${name} ${ABC.crc32}\n`).join(''),
      }),
      'x.sfv',
    );
    assert.deepEqual(
      report.rows.map(({ name, status }) => [name, status]),
      names.map((name) => [name, 'ok']),
    );
  });

  it('reads a name that begins with a digest', async () => {
    const name = `${sha256('x')}.bin`;
    const folder = folderWith({
      [name]: 'abc',
      first: `${name}\t${sha256('abc')}\n`,
      last: `${sha256('abc')}  ${name}\n`,
    });
    assert.deepEqual([(await verify(folder, 'first')).verdict, (await verify(folder, 'last')).verdict], ['ok', 'ok']);
  });

  it("takes the algorithm from the file's name", () => {
    const stated = (name: string) => algorithmHintOfFileName(name)?.algorithms?.[0].id;
    const cases = {
      SHA256SUMS: 'sha256',
      'SHA3-256SUMS.txt': 'sha3-256',
      'SHASUMS256.txt.asc': 'sha256',
      'x.tar.gz.sha512-256': 'sha512-256',
      'md5-tool.zip.sha1': 'sha1',
      'app_1.0_md5sums.txt': 'md5',
      'sha256sums-linux': 'sha256',
      'blake3-1.0-checksums.txt': undefined,
      'tool_1.0.0-b3_checksums.txt': undefined,
      'tool-2.0.b2.txt': undefined,
      'crc-checksums.txt': undefined,
      'tool-1.0-b3sums.txt': 'blake3',
      'tool-b2.zip.b3': 'blake3',
      'tool_xxh128_checksums.txt': 'xxh128',
      'checksums.txt': undefined,
      'md5.c': undefined,
    };
    assert.deepEqual(Object.fromEntries(Object.keys(cases).map((name) => [name, stated(name)])), cases);
  });
});

describe("other tools' output", () => {
  const NAMES = ['a.txt', 'two  spaces.txt', 'comma, (x) = y.bin', 'é'.repeat(40)];
  for (const command of [
    'sha256sum',
    'sha512sum --tag',
    'md5sum -b',
    'sha1sum -z',
    'b2sum -l 160 --tag',
    'b3sum',
    'xxhsum -H0',
    'xxhsum -H3',
    'xxhsum -H2 --tag --little-endian',
    'shasum -a 512256 --tag',
    'openssl dgst -sha3-256',
    'openssl dgst -blake2s256 -c',
    'openssl dgst -sha384 -r',
    'rhash --sfv',
    'rhash --md5 --sha1 --sha256 --simple',
    'rhash --bsd --tth --aich --ed2k --whirlpool --crc32c',
    'rhash --magnet --sha1 --tth',
    'rhash --ed2k-link',
    'rhash --sha256 --base64 --simple',
    'hashdeep -l',
    'md5deep -z -l',
    'cksfv',
    '7z h -scrcSHA256',
    '7z h -scrcCRC32 -scrcSHA1',
    'gpg --print-md SHA512',
    'gpg --print-md MD5',
    'gpg --print-md SHA1',
    'gpg --print-mds',
    'gpg --with-colons --print-md SHA256',
  ]) {
    it(`reads ${command}`, async function () {
      const [program, ...args] = command.split(' ');
      needs(this, program);
      const folder = folderWith(Object.fromEntries(NAMES.map((name) => [name, name])));
      const output = tool(
        folder,
        program,
        ...(program === 'gpg' ? ['--homedir', folderWith()] : []),
        ...args,
        ...NAMES,
      );
      writeFileSync(path.join(folder, 'list'), output);
      const report = await verify(folder, 'list');
      assert.deepEqual(
        [report.verdict, report.counts.ok],
        ['ok', NAMES.length],
        `${output}\n${JSON.stringify(toPublicReport(report), undefined, 1)}`,
      );
    });
  }

  it('finds the stated number of entries in each public sample', async function () {
    const root = conformanceFile(this, 'checksum-files/real');
    const samples = readFileSync(path.join(root, 'INDEX.tsv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split('\t'));
    for (const [folder, file, , , , , count, algorithms] of samples) {
      const report = await verify(path.join(root, folder), file);
      assert.equal(toPublicReport(report).entries.length, Number(count), folder);
      assert.equal(report.list.problems.length, folder === 'placeholder' ? 5 : 0, folder);
      if (count !== '0')
        assert.deepEqual(
          new Set(report.rows.map((row) => row.algorithm)),
          new Set(algorithms.split(',').map(requireAlgorithm)),
          folder,
        );
    }
  });
});

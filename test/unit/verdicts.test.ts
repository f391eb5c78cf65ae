import assert from 'node:assert/strict';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { findCompanions } from '../../src/checksums/verifying/companion';
import { verifyByCompanions } from '../../src/checksums/verifying/download';
import { toPublic } from '../../src/checksums/verifying/public-report';
import { summarize } from '../../src/checksums/verifying/report';
import { requires } from '../support/abilities';
import { clearSigned } from '../support/dialects';
import { ABC, digest, folderWith, md5, sha256, type Files } from '../support/files';
import { backend, verify } from '../support/product';

const [A, B, WRONG] = [sha256('abc'), sha256('b'), sha256('other')];
const check = async (list: string | Buffer, files: Files = {}, name = 'list', options = {}) =>
  toPublic(await verify(folderWith({ 'a.txt': 'abc', 'b.txt': 'b', ...files, [name]: list }), name, options));

describe('never a false pass', () => {
  const CASES: Record<string, [string, string, RegExp?]> = {
    'an empty file': ['', 'incomplete', /No checksum entries/],
    'only comments': ['# nothing\n\n', 'incomplete', /No checksum entries/],
    'a digest one character short among good lines': [
      `${A}  a.txt\n${B.slice(1)}  b.txt\n${A}  a.txt\n`,
      'incomplete',
      /63 hex digits/,
    ],
    'the same on the first line': [`${B.slice(1)}  b.txt\n${A}  a.txt\n`, 'incomplete'],
    'a letter in place of a digit, on the first line': [
      `${B.replace(/(.{15})./g, '$1O')}  b.txt\n${A}  a.txt\n`,
      'incomplete',
    ],
    'an unfilled <HASH>': [`<HASH>  b.txt\n${A}  a.txt\n`, 'incomplete', /placeholder/],
    'an unfilled <HASH> under a tag': [`sha256(b.txt)= <HASH>\n${A}  a.txt\n`, 'incomplete', /placeholder/],
    'a name that has lost its digest, on the first line': [`  b.txt\n${A}  a.txt\n`, 'incomplete'],
    'a wrong first line behind a BOM': [`\ufeff${WRONG}  b.txt\n${A}  a.txt\n`, 'failed'],
    'a name listed twice, once wrong': [`${A}  a.txt\n${WRONG}  a.txt\n`, 'failed'],
    'a name with two algorithms, once wrong': [`SHA256 (a.txt) = ${A}\nMD5 (a.txt) = ${md5('other')}\n`, 'failed'],
    'a line with two algorithms, once wrong': [
      `%%%% size,md5,sha256,filename\n3,${md5('other')},${A},a.txt\n`,
      'failed',
    ],
    'a bad line after a good one': [`${A}  a.txt\nand so on\n`, 'incomplete', /not a checksum entry/],
    'a one-space line with a wrong digest after a two-space line': [`${A}  a.txt\n${WRONG} b.txt\n`, 'failed'],
    'a digest cut short under a tag': [
      `SHA256 (a.txt) = ${A.slice(0, 32)}\n`,
      'incomplete',
      /64 hex digits; this has 32/,
    ],
    'a tag that asks for one byte': [`SHA256-8 (a.txt) = ba\n${B}  b.txt\n`, 'incomplete', /Unknown algorithm/],
    'a bad escape': [`${A}  a.txt\n\\${B}  b\\.txt\n`, 'incomplete', /bad escape/],
    'a digest with no name': [`${A}  a.txt\n${B}\n`, 'incomplete', /which file/],
    'a size that is wrong': [`SHA256:\n ${A} 4 a.txt\n`, 'failed'],
    'a folder': [`${A}  a.txt\n${B}  .\n`, 'incomplete'],
    'a tail of NULs left by a crash': [`${A}  a.txt\n${'\0'.repeat(70)}`, 'incomplete'],
    'an algorithm that is not offered': [
      `${A}  a.txt\nSM3 (b.txt) = ${B}\n`,
      'incomplete',
      /SM3 is an algorithm that Hashwright recognises/,
    ],
    'plain Tiger, which is not the tree': [
      `TIGER (a.txt) = ${A.slice(0, 48)}\n`,
      'incomplete',
      /TIGER is an algorithm/,
    ],
    'an HMAC': [`HMAC-SHA256(a.txt)= ${A}\n`, 'incomplete', /needs a key/],
    "POSIX cksum's output": ['1219131554 3 a.txt\n', 'incomplete', /POSIX cksum/],
    'an entry after the signature': [
      `${clearSigned(`${A}  a.txt\n`)}${B}  b.txt\n`,
      'incomplete',
      /outside the signed part/,
    ],
    'an entry before the signed part': [
      `${B}  b.txt\n${clearSigned(`${A}  a.txt\n`)}`,
      'incomplete',
      /outside the signed part/,
    ],
    'an entry hidden in the signature': [clearSigned(`${A}  a.txt\n`).replace('=AbCd', `${WRONG}  b.txt`), 'failed'],
    'a weak hash that matches an unlabelled digest': [`${ABC.xxh128}  a.txt\n`, 'failed'],
  };
  for (const [name, [list, verdict, problem]] of Object.entries(CASES)) {
    it(`with ${name}`, async () => {
      const report = await check(list);
      assert.equal(report.verdict, verdict);
      if (problem) assert.match(report.problems[0].message, problem);
    });
  }

  it('with ignore-missing and nothing present', async () => {
    assert.equal((await check(`${A}  gone\n`, {}, 'list', { ignoreMissing: true })).verdict, 'incomplete');
    assert.equal((await check(`${A}  gone\n${A}  a.txt\n`, {}, 'list', { ignoreMissing: true })).verdict, 'ok');
  });

  it("with shasum's modes, which it refuses by name", async () => {
    const { verdict, entries } = await check(
      `${A} Ua.txt\n${A} ^a.txt\n${B} Ubuntu\n${B} Unknown\n`,
      { Ubuntu: 'b' },
      'list',
      { ignoreMissing: true },
    );
    assert.equal(verdict, 'incomplete');
    assert.deepEqual(
      entries.map(({ status }) => status),
      ['skipped', 'skipped', 'ok', 'skipped'],
    );
    assert.deepEqual(
      entries.map(({ note }) => /\(.\)/.exec(note ?? '')?.[0]),
      ['(U)', '(^)', undefined, undefined],
    );
  });
});

describe('the algorithm', () => {
  it('is guessed among strong hashes, and named', async () => {
    const { verdict, entries } = await check(`${ABC.blake3}  a.txt\n${digest('sha3-256', 'b')}  b.txt\n`);
    assert.deepEqual([verdict, ...entries.map(({ algorithm }) => algorithm)], ['ok', 'blake3', 'sha3-256']);
    assert.match(entries[0].note, /matches as BLAKE3/);
  });

  it('is only hinted at if it is weak, unless it is stated', async () => {
    assert.match((await check(`${ABC.xxh128}  a.txt\n`)).entries[0].note, /would match as XXH128/);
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

describe('a name', () => {
  const CASES: [string, string, RegExp][] = [
    ['sub\\c.txt', 'sub/c.txt', /Backslashes/],
    ['cafe\u0301.txt', 'caf\u00e9.txt', /Unicode form/],
    ['SUB/C.TXT', 'sub/c.txt', /letter case/],
    ['c\u200b.txt ', 'c.txt', /invisible/],
    ['c\u00a0d.txt', 'c d.txt', /Blanks/],
  ];
  for (const [listed, actual, note] of CASES) {
    it(`is found as ${JSON.stringify(listed)}, with a note unless the system opens it as it is`, async () => {
      const { verdict, entries, base } = await check(`${sha256('c')}  ${listed}\n`, { [actual]: 'c' });
      assert.equal(verdict, 'ok');
      assert.match(entries[0].note ?? '', existsSync(path.join(base, listed)) ? /^$/ : note);
    });
  }

  it('is taken as it stands where such a file exists', async function () {
    requires(this, 'any character in a name');
    const names = ['sub\\c.txt', ' c.txt ', '*c', 'c\u200d'];
    const { entries } = await check(names.map((name) => `${sha256(name)}  ${name}\n`).join(''), {
      ...Object.fromEntries(names.map((name) => [name, name])),
      'sub/c.txt': '',
      'c.txt': '',
    });
    assert.deepEqual(
      entries.map(({ status, note }) => [status, note]),
      names.map(() => ['ok', undefined]),
    );
  });

  it("is whole in Debian's fields, though it looks like a section and a priority", async () => {
    const names = ['01 - Intro.mp3', 'my - song.mp3'];
    const list = `SHA256:\n${names.map((name) => ` ${A} 3 ${name}\n`).join('')}`;
    const { entries } = await check(list, { 'Intro.mp3': 'abc', 'song.mp3': 'abc' });
    assert.deepEqual(
      entries.map(({ name, status }) => [name, status]),
      names.map((name) => [name, 'missing']),
    );
  });

  it('is ambiguous if two files fit, even if one matches', async function () {
    requires(this, 'names that differ only in case');
    const { verdict, entries } = await check(`${A}  a.txt\n${A}  readme\n`, { README: 'abc', ReadMe: 'x' }, 'list', {
      ignoreMissing: true,
    });
    assert.equal(verdict, 'incomplete');
    assert.match(entries[1].note, /ambiguous: it could be README, ReadMe/);
  });

  it('costs one listing of a folder for any number of missing files', async () => {
    const listed = [];
    const disk = { ...backend.disk, list: (folder: string) => (listed.push(folder), backend.disk.list(folder)) };
    const report = await verify(
      folderWith({ list: Array.from({ length: 3000 }, (_, index) => `${A}  gone-${index}\n`).join('') }),
      'list',
      {},
      { ...backend, disk },
    );
    assert.deepEqual([report.counts.missing, listed], [3000, [...new Set(listed)]]);
  });

  it('that is a link loop or a dangling link fails alone', async function () {
    requires(this, 'symbolic links');
    const folder = folderWith({ 'a.txt': 'abc', list: `${A}  loop\n${A}  dangling\n${A}  sub\n${A}  a.txt\n` });
    symlinkSync('loop', path.join(folder, 'loop'));
    symlinkSync('nowhere', path.join(folder, 'dangling'));
    mkdirSync(path.join(folder, 'sub'));
    assert.deepEqual(
      (await verify(folder, 'list')).rows.map(({ status }) => status),
      ['unreadable', 'missing', 'unreadable', 'ok'],
    );
  });
});

describe('a failure', () => {
  const CASES: [string, string, RegExp][] = [
    ['a\nb\n', 'a\r\nb\r\n', /has CRLF where LF is expected/],
    ['a\r\nb\r\n', 'a\nb\n', /has LF where CRLF is expected/],
    ['a\n', 'a', /final newline/],
    ['a', '\ufeffa', /byte order mark/],
    ['a\nb\n', '\ufeffa\r\nb\r\n', /line endings and a byte order mark/],
    [
      'big',
      `version https://git-lfs.github.com/spec/v1\noid sha256:${sha256('big')}\nsize 3\n`,
      /Git LFS pointer to the right file/,
    ],
  ];
  for (const [original, present, note] of CASES) {
    it(`is explained, and remains one: ${note.source}`, async () => {
      const { verdict, entries } = await check(`${sha256(original)}  x\n`, { x: present }, 'SHA256SUMS');
      assert.equal(verdict, 'failed');
      assert.match(entries[0].note, note);
    });
  }

  it('says whose digest it is, and that a list cannot hold its own', async () => {
    const { entries } = await check(`${B}  a.txt\n${A}  b.txt\n${WRONG}  list\n`);
    assert.deepEqual(
      entries.map(({ note }) => note),
      [
        'The listed digest belongs to b.txt.',
        'The listed digest belongs to a.txt.',
        'The checksum file lists itself, and no file can hold its own digest.',
      ],
    );
  });

  it('is not made of files that are merely not here', async () => {
    const absent = Array.from({ length: 31 }, (_, index) => `${B}  other-${index}.iso\n`).join('');
    assert.equal(
      summarize(await verify(folderWith({ 'a.txt': 'abc', list: `${absent}${A}  a.txt\n` }), 'list')),
      '1 of 1 present files matches; 31 not here',
    );
  });
});

describe('the checksum file beside a download', () => {
  const verdictOf = async (files: Files) => {
    const file = path.join(folderWith({ 'a.txt': 'abc', ...files }), 'a.txt');
    return (await verifyByCompanions(backend, await findCompanions(backend, file, { largestList: 1 << 20 }), {}))
      ?.verdict;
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
    assert.equal(await verdictOf({ SHA256SUMS: `${A}  C:\\x\\a.txt\n${A}  C:\\y\\a.txt\n` }), undefined);
    assert.equal(await verdictOf({ 'a.txt.sha256': '<!DOCTYPE html>' }), 'incomplete');
  });

  it('must agree with every other, and be sound where it names the file', async () => {
    assert.equal(await verdictOf({ 'a.txt.md5': md5('abc'), SHA256SUMS: `${WRONG}  a.txt\n` }), 'failed');
    assert.equal(await verdictOf({ 'a.txt.md5': md5('abc'), SHA256SUMS: `${A.slice(1)}  a.txt\n` }), 'incomplete');
  });
});

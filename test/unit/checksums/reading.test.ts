// What a file is taken for, and what then counts as an entry, a bad line or prose.
import iconv from '@vscode/iconv-lite-umd';
import assert from 'node:assert/strict';
import { toPublicReport } from '../../../src/present/json';
import { ABC, digest, folderWith, md5, sha256, type Files } from '../../support/files';
import { verify } from '../../support/verifying';

const A = sha256('abc');
const B = sha256('b');
const WRONG = sha256('other');
const SHA1 = digest('sha1', 'abc');
const GOOD = `${B}  b.txt\n`;

/** With missing files ignored, so that an invented name would let a list pass. */
async function check(list: string | Uint8Array, name = 'list', files: Files = {}) {
  const folder = folderWith({ 'a.txt': 'abc', 'b.txt': 'b', ...files, [name]: list });
  const report = toPublicReport(await verify(folder, name, { ignoreMissing: true }));
  return { ...report, told: JSON.stringify(report, undefined, 1) };
}

describe('the format', () => {
  const CASES: [string, string][] = [
    [GOOD, 'GNU'],
    [`${GOOD}MD5 (a.txt) = ${md5('abc')}\na.txt ${ABC.crc32}\n`, 'GNU + BSD + SFV'],
    [`File,MD5\na.txt,${md5('abc')}\n${GOOD}`, 'table + GNU'],
    [`a.txt: ${A}\n`, 'text'],
  ];
  for (const [list, format] of CASES) {
    it(`is stated: ${format}`, async () => {
      const report = await check(list);
      assert.deepEqual([report.verdict, report.format], ['ok', format]);
    });
  }

  it('is settled by the whole file where a line fits two', async () => {
    const list = `deadbeef notes.txt ${ABC.crc32}\na.txt ${ABC.crc32}\n`;
    const { verdict, format } = await check(list, 'list', { 'deadbeef notes.txt': 'abc' });
    assert.deepEqual([verdict, format], ['ok', 'SFV']);
  });
});

describe('a list passes, with both its files checked', () => {
  const CASES: Record<string, [string, string?]> = {
    'under a title that names a file': [`Checksums for tool.zip\n${A}  a.txt\n${GOOD}`],
    'under a title with a date': [`tool.exe 20240101\n${A}  a.txt\n${GOOD}`],
    'with an entry switched off': [
      `#${WRONG}  a.txt\n# a.txt: ${WRONG}\n#b.txt: ${WRONG}\n; ${WRONG}\n${A}  a.txt\n${GOOD}`,
    ],
    'with a heading between entries': [`MD5 checksums:\n${md5('abc')}  a.txt\n\nOther files:\n${GOOD}`],
    'with a subheading under a weak algorithm': [
      `## XXH128\n\n### Linux\n${ABC.xxh128}  a.txt\n\n## Source\n${GOOD}`,
      'notes.md',
    ],
    'under a heading that names a product': [`## blake3 1.5.0\n${A}  a.txt\n${GOOD}`, 'notes.md'],
    'with commits and a key in its prose': [
      `Built from commit ${SHA1}, see [1a2b3c4d](https://example.org/x/commit/${SHA1}).\nSigned with the key:\n\n    ${SHA1.toUpperCase().replace(/..../g, '$& ')}\n\n* 9f8e7d6c Fix a crash in main.c\n\na.txt: ${A}\nb.txt: ${B}\n`,
      'notes.md',
    ],
    'with words before its names': [`Windows installer a.txt: ${A}\nFor everyone else b.txt: ${B}\n`],
    'with a platform in a column': [`Windows x64 | a.txt | ${A}\nlinux-arm64 | b.txt | ${B}\n`],
    'with signatures beside its names': [`[a.txt](a.txt) [sig](a.txt.asc) ${A}\nb.txt (b.txt.sig) ${B}\n`, 'notes.md'],
    'with a name that its table puts first': [
      `| File | a.txt |\n|---|---|\n| SHA-256 | ${A} |\n\n| File | b.txt |\n|---|---|\n| SHA-256 | ${B} |\n`,
      'notes.md',
    ],
    'with either side in its paragraphs': [`a.txt\n${A}\n\n${B}\nb.txt\n`],
    'with PowerShell fields of its own': [`Hash : ${A}\nFile : a.txt\n\nHash : ${B}\nFile : b.txt\n`],
    'with a digest in a heading': [`# Release\n\n## Windows\na.txt: ${A}\n\n## b.txt (${B})\n`],
    'with all in headings': [`# a.txt ${A}\n\n### \`b.txt\`\n#### SHA256: ${B}\n`],
    "with one in a heading, below a tool's line": [`${GOOD}## ${WRONG}  b.txt\n\n### a.txt - SHA256 ${A}\n`],
    "with a file's fingerprint and a key's": [
      `a.txt fingerprint: ${SHA1}\nb.txt: ${B}\n\nrelease.asc fingerprint: ${digest('sha1', 'key')}\n`,
    ],
    'in one sentence': [`The SHA-256 of a.txt is ${A}, and that of b.txt is ${B}.\n`],
    'as JSON in one line, with a commit': [`{"commit":"${SHA1}","files":{"a.txt":"${A}","b.txt":"${B}"}}`, 'm.json'],
    "with Markdown's escapes in a file of any name": [`* my\\_app\\_x64.zip: ${A}\n* b.txt: ${B}\n`],
    "with HTML's escapes": [`<li>R&amp;D&#39;s.zip: <code>${A}</code></li>\n<li>b.txt: <code>${B}</code></li>\n`],
    'with two entries to a line': [`a.txt ${A} b.txt ${B}\n`],
    'with a commit column': [`file,commit,sha256\na.txt,${SHA1},${A}\nb.txt,${SHA1},${B}\n`],
    'in Chinese prose': [`文件名：a.txt\nSHA256校验值：${A}\n\n文件名：b.txt\nSHA256校验值：${B}\n请在安装前核对。\n`],
    "as Gentoo's, with an auxiliary file": [
      `DIST a.txt 3 SHA256 ${A}\nAUX c 1 SHA256 ${B}\nTIMESTAMP 2026-01-01T00:00:00Z\n`,
      'Manifest',
    ],
    'with other names between a name and its digest': [
      `a.txt\nRelease notes: t.flac\nRequires Node.js\nSHA256: ${A}\n\nb.txt\nSignature: b.txt.asc\nAuthor: bob@example.de\nSHA256-Summe: ${B}\n`,
    ],
    'with marks stuck to its names': [`_a.txt_: ${A}\n■b.txt: ${B}\n`],
    'with brackets and dots': [`【a.txt】 ${A}\nb.txt........${B}\n`],
    'with a title that ends in a name, above digests that come first': [
      `Release notes for tool.zip:\n${A}\na.txt\n${B}\nb.txt\n`,
    ],
    'with a change log and a command': [
      `* ${SHA1} Fix a crash in main.go\n\n\`\`\`\n${A}  a.txt\n${GOOD}\`\`\`\nThen:\n\`\`\`\n./t.flac\n\`\`\`\n`,
      'notes.md',
    ],
    'as copied from a terminal': [`$ sha256sum a.txt\n${A}  a.txt\n$ sha256sum b.txt\n${GOOD}`],
    "under a program's name": [`${A}  a.txt\n${GOOD}`, 'b3sum-1.5.0-checksums.txt'],
    'with UTF-16 appended': [Buffer.concat([Buffer.from(GOOD), Buffer.from(`${A}  a.txt\r\n`, 'utf16le')])],
    'with bytes appended to UTF-16': [
      Buffer.concat([Buffer.from(`\ufeffa.txt: ${A}\r\n`, 'utf16le'), Buffer.from(`b.txt: ${B}\r\n`)]),
    ],
  };
  for (const [how, [list, name]] of Object.entries(CASES)) {
    it(how, async () => {
      const { verdict, summary, told } = await check(list, name, {
        'files/c': 'b',
        't.flac': '',
        'my_app_x64.zip': 'abc',
        "R&D's.zip": 'abc',
      });
      assert.deepEqual([verdict, summary], ['ok', '2 of 2 files match'], told);
    });
  }
});

describe('a list is incomplete, with the cause and no invented name', () => {
  const CASES: Record<string, [string, RegExp, string?]> = {
    'an error of the tool on top': [`sha256sum: c.txt: Permission denied\n${GOOD}`, /could not be hashed/],
    'the same in another language, in Markdown': [
      `\`\`\`\nmd5sum: c.txt: Keine Berechtigung\n${GOOD}\`\`\``,
      /could not be hashed/,
      'notes.md',
    ],
    "rclone's word for it": [`                           ERROR  my file.txt\n${GOOD}`, /could not be hashed/],
    "certutil's": [`CertUtil: -hashfile command FAILED: 0x80070020\n${GOOD}`, /could not be hashed/],
    "shasum's, which gives no reason": [`shasum: c.txt: \n${GOOD}`, /could not be hashed/],
    'a typed one': [`c.txt: FAILED\nb.txt: ${B}\n`, /could not be hashed/],
    'a remark in the place of a digest': [`b.txt - ${B}\na.txt - to be added later\n`, /no hash/],
    'a failure in other words': [`[Errno 13] Permission denied: 'c.txt'\n${GOOD}`, /could not be hashed/],
    'a heading without its digest': [`### b.txt\n${B}\n\n### a.txt\n`, /no hash/],
    "a tool's name that holds another file's": [`${A}  [Group] a.txt\n${GOOD}`, /similar name, a\.txt,/],
    'the same, with the words behind': [`${A}  a.txt (conflicted version)\n${GOOD}`, /similar name, a\.txt,/],
    'the same, typed': [`Copy of a.txt: ${A}\n`, /similar name, a\.txt,/],
    'a name from an address': [`${A}  My%20App.dmg\n${GOOD}`, /similar name, My\.App\.dmg,/],
    'a name that a web site changed': [`${A}  My App.dmg\n${GOOD}`, /similar name, My\.App\.dmg,/],
    'a name with a typographic hyphen': [`My\u2011App.dmg: ${A}\nb.txt: ${B}\n`, /similar name, My\.App\.dmg,/],
    'a name with one escape': [`* My\\_App.dmg: ${A}\n* b.txt: ${B}\n`, /similar name, My\.App\.dmg,/],
    'one name under a folder that is not here': [`${GOOD}${A}  dist/a.txt\n`, /similar name, a\.txt,/],
    "a fingerprint that is not its file's": [
      `a.txt thumbprint: ${digest('sha1', 'key')}\nb.txt: ${B}\n`,
      /certificate/,
    ],
    'a name whose letters were lost': [`${A} *?????.doc\n${GOOD}`, /characters of the name were lost/],
    'a column for the unpacked content': [
      `file,md5,uncompressed_md5\na.txt,${md5('abc')},${md5('x')}\n`,
      /made from the file/,
    ],
    "a first row of Debian's without its digest": [`SHA256:\n  18 LICENSE\n ${B} 1 b.txt\n`, /columns/, 'Release'],
    'a name alone on top': [`a.txt\n${GOOD}`, /no hash/],
    'a name that is not there, on top': [`    gone file.txt\n${GOOD}`, /no hash/],
    'a tag with no digest': [`SHA256 (a.txt) = \n${GOOD}`, /no hash/],
    'a typed placeholder': [`- a.txt: TBD\n\n- b.txt: ${B}\n`, /placeholder/, 'notes.md'],
    'a digest cut short for display': [`a.txt: ${A.slice(0, 8)}…${A.slice(-6)}\n\nb.txt: ${B}\n`, /hash is not valid/],
    'a footer in the output of a tool': [
      `${GOOD}\nThis is not what the tool wrote.\n`,
      /not a checksum entry/,
      'SHA256SUMS',
    ],
    'a digest in a sentence': [`The image that we built today has the hash ${A}\n${GOOD}`, /no file name/],
    'a digest for a platform': [`Windows: ${A}\nb.txt: ${B}\n`, /no file name/],
    'a digest for a description': [`${A} Installer for everyone\n${GOOD}`, /no file name/],
    'a digest beside a size': [`${A}  12.3 MB\n${GOOD}`, /no file name/],
    'a digest beside a label': [`${A}  (SHA256)\n${GOOD}`, /no file name/],
    'a digest between two names': [`a.txt\n${A}\nb.txt\n`, /which file this hash belongs to: a\.txt, b\.txt/],
    'names, and then digests': [`a.txt\nb.txt\n${A}\n${B}\n`, /no file name/],
    'a digest beyond the columns': [`File,SHA256\nb.txt,${B},a.txt,${A}\n`, /no file name/],
    'a description in the column of names': [
      `| Name | SHA256 |\n|--|--|\n| Windows build | ${A} |\n| b.txt | ${B} |\n`,
      /description/,
    ],
    'GNU lines run together': [`${A}  a.txt${GOOD}${GOOD}`, /line break/],
    'BSD lines run together': [`SHA256 (a.txt) = ${A}SHA256 (b.txt) = ${B}\n${GOOD}`, /line break/],
    'typed lines run together': [`a.txt: ${A}b.txt: ${B}\n${GOOD}`, /line break/],
    'SFV lines run together': [`a.txt ${ABC.crc32}other.txt ${ABC.crc32}\na.txt ${ABC.crc32}\n`, /line break/, 'x.sfv'],
    'a FLAC fingerprint in a file of any name': [`t.flac:${md5('audio')}\n`, /decoded audio/, 'info.txt'],
    "shntool's line in a file of any name": [`${md5('audio')}  [shntool]  t.flac\n`, /decoded audio/, 'set.md5'],
    "System V's sum": ['294 1 a.txt\n', /System V sum/],
    "a server's error": ['<?xml version="1.0"?>\n<Error><Code>NoSuchKey</Code></Error>', /web page/, 'a.txt.sha256'],
    'a page that shows the list': [`<html><body><pre>\n${GOOD}</pre>`, /web page/, 'SHA256SUMS'],
    'a status line': ['404: Not Found', /web page/, 'SHA256SUMS'],
    'a Git LFS pointer': [
      `version https://git-lfs.github.com/spec/v1\noid sha256:${WRONG}\nsize 3\n`,
      /Git LFS/,
      'a.txt.sha256',
    ],
    'an unlabelled column of another algorithm': [
      `a.txt  ${md5('abc')}  ${digest('sm3', 'abc')}\n`,
      /does not support/,
    ],
    'what is most likely plain Tiger': [`${WRONG.slice(0, 48)}  a.txt\n`, /does not support/],
  };
  for (const [how, [list, cause, name]] of Object.entries(CASES)) {
    it(how, async () => {
      const { verdict, entries, told } = await check(list, name, { 't.flac': 'fLaC', 'My.App.dmg': 'abc' });
      assert.equal(verdict, 'incomplete', told);
      assert.match(told, cause);
      for (const { status, note } of entries) assert.ok(status === 'ok' || note !== undefined, told);
    });
  }
});

describe('a digest is never paired by what it matches', () => {
  for (const list of [
    `a.txt\n${B}\nb.txt\n${A}\n`,
    `a.txt ${B} b.txt ${A}\n`,
    `File,MD5,Index,Index_MD5\na.txt,${md5('b')},b.txt,${md5('abc')}\n`,
  ]) {
    it(JSON.stringify(list.replace(/\w{32,}/g, '…')), async () =>
      assert.match((await check(list)).summary, /2 do not match/),
    );
  }
});

describe("a certificate's fingerprint", () => {
  it('excuses no other digest of its line', async () => {
    const { verdict, told } = await check(`a.txt thumbprint: ${digest('sha1', 'key')} SHA256: ${WRONG}\n`);
    assert.equal(verdict, 'failed', told);
  });
});

describe('a file that is not here', () => {
  for (const list of [`kubectl\n${WRONG}\nkubeadm\n${A}\n`, `gone.zip\n${WRONG}\nkubeadm\n${A}\nREADME.txt\n`]) {
    it(`shifts no digest to another: ${JSON.stringify(list.replace(/\w{32,}/g, '…'))}`, async () =>
      assert.notEqual((await check(list, 'list', { kubeadm: 'abc', 'README.txt': '' })).verdict, 'failed'));
  }
});

describe('a name that begins as a comment does', () => {
  it('is an entry if the file is there, and missing if it is not', async () => {
    const list = `#1 intro.txt: ${A}\n# 2.txt: ${A}\n;3.txt ${A}\nb.txt: ${B}\n`;
    const files = { '#1 intro.txt': 'abc', '# 2.txt': 'abc', ';3.txt': 'damaged' };
    assert.equal((await check(list, 'list', files)).summary, '3 of 4 files match; 1 does not match');
    assert.equal((await check(list)).summary, '1 file matches; 1 missing');
  });
});

describe('the encoding', () => {
  const list = (codePage: string, ...names: string[]) =>
    iconv.encode(names.map((name) => `${A}  ${name}\r\n`).join(''), codePage);

  it('is the code page in which the names exist, and is named', async () => {
    const { notes, encoding, entries } = await check(list('cp866', 'нет.txt', 'да.txt'), 'list', { 'да.txt': 'abc' });
    assert.deepEqual([encoding, notes], ['DOS 866', ['This file is not UTF-8, and was read as DOS 866.']]);
    assert.deepEqual(
      entries.map(({ name }) => name),
      ['нет.txt', 'да.txt'],
    );
  });

  it('is one for the whole list', async () => {
    const { entries } = await check(list('windows1251', 'да.txt', 'нет.txt', 'й.txt'), 'list', {
      'да.txt': 'abc',
      'нет.txt': 'abc',
      'é.txt': 'abc',
    });
    assert.deepEqual(
      entries.map(({ status }) => status),
      ['ok', 'ok', 'skipped'],
    );
  });

  it('is not guessed where two code pages fit other files', async () => {
    const { verdict, told } = await check(list('windows1251', 'й.txt'), 'list', { 'й.txt': 'damaged', 'é.txt': 'abc' });
    assert.equal(verdict, 'incomplete');
    assert.match(told, /Windows-1251 or in Windows-1252/);
  });

  it('is found where the bytes are valid UTF-8 by chance', async () => {
    assert.equal((await check(list('gbk', '说.txt', 'a.txt'), 'list', { '说.txt': 'damaged' })).verdict, 'failed');
  });

  it('may be UTF-8 in some lines', async () => {
    const mixed = Buffer.concat([list('utf8', '바다.txt'), list('windows1252', 'é.txt')]);
    assert.equal((await check(mixed, 'list', { '바다.txt': 'abc', 'é.txt': 'abc' })).summary, '2 of 2 files match');
  });
});

import assert from 'node:assert/strict';
import { clearSigned } from '../../support/dialects';
import { ABC, md5, sha256 } from '../../support/files';
import { check } from '../../support/verifying';

const A = sha256('abc');
const B = sha256('b');
const WRONG = sha256('other');

describe('never a false pass', () => {
  const CASES: Record<string, [string, string, RegExp?]> = {
    'an empty file': ['', 'incomplete', /No checksums were found/],
    'only comments': ['# nothing\n\n', 'incomplete', /No checksums were found/],
    'a digest one character short among good lines': [
      `${A}  a.txt\n${B.slice(1)}  b.txt\n${A}  a.txt\n`,
      'incomplete',
      /63 characters/,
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
      /has 32 characters, and a SHA-256 hash has 64/,
    ],
    'a tag that asks for one byte': [`SHA256-8 (a.txt) = ba\n${B}  b.txt\n`, 'incomplete', /Unknown algorithm/],
    'a bad escape': [`${A}  a.txt\n\\${B}  b\\.txt\n`, 'incomplete', /invalid escape/],
    'a digest with no name': [`${A}  a.txt\n${B}\n`, 'incomplete', /no file name/],
    'a size that is wrong': [`SHA256:\n ${A} 4 a.txt\n`, 'failed'],
    'a folder': [`${A}  a.txt\n${B}  .\n`, 'incomplete'],
    'a tail of NULs left by a crash': [`${A}  a.txt\n${'\0'.repeat(70)}`, 'incomplete'],
    'an algorithm that is not offered': [
      `${A}  a.txt\nSM3 (b.txt) = ${B}\n`,
      'incomplete',
      /does not support the SM3 algorithm/,
    ],
    'plain Tiger, which is not the tree': [
      `TIGER (a.txt) = ${A.slice(0, 48)}\n`,
      'incomplete',
      /does not support the TIGER/,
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

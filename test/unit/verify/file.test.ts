import assert from 'node:assert/strict';
import { mkdirSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { DiskError } from '../../../src/engine/disk/disk';
import { overriding } from '../../../src/engine/overriding';
import { checkAllForChanges, Ledger } from '../../../src/freshness/ledger';
import { outcomeWithStaleness, DEFAULT_POLICY, verify as verifyTarget } from '../../../src/verify';
import { requires } from '../../support/abilities';
import { digest, folderWith, line, md5, sha256, writeFiles, type Files } from '../../support/files';
import { backend } from '../../support/product';
import { assertRun } from '../../support/running';
import { minisignPublisher, needsSigningTools } from '../../support/signers';
import { verify, verifyFile } from '../../support/verifying';

/** A backend on which one operation fails for one path. */
function failing(method: 'list' | 'stat', failingPath: string) {
  const own = (file: string) =>
    file === failingPath ? Promise.reject(new DiskError('io', 'I/O error')) : backend.disk[method](file);
  return { ...backend, disk: { ...backend.disk, [method]: own } };
}

describe('verifying one file', () => {
  const beside = (files: Files) => folderWith({ 'a.zip': 'damaged', MD5SUMS: `${md5('damaged')}  a.zip\n`, ...files });

  it('reads the file that was asked about, and not a namesake in the parent folder', () => {
    const yaml = `files:\n  - url: setup.exe\n    sha512: ${digest('sha512', 'good', 'base64')}\nreleaseDate: "2026-01-01"\n`;
    const files = {
      'setup.exe': 'good',
      'setup (1).exe': 'good',
      'github/setup (1).exe': 'damaged',
      'github/latest.yml': yaml,
    };
    return assertRun(folderWith(files), ['verify', 'github/setup (1).exe'], 1, /FAILED/);
  });

  it('reads it once for several checksum files', async () => {
    const read = [];
    const engine = overriding(backend.engine, {
      hashFiles: (paths, ...rest) => (read.push(...paths), backend.engine.hashFiles(paths, ...rest)),
    });
    const folder = beside({ SHA256SUMS: line('damaged', 'a.zip') });
    assert.equal((await verifyFile(folder, 'a.zip', {}, { ...backend, engine })).verdict, 'ok');
    assert.equal(read.length, 1);
  });

  it('does not pass if its own checksum file is too large', async function () {
    requires(this, 'sparse files', 'Linux');
    const folder = beside({ 'a.zip.sha256': line('good', 'a.zip') });
    truncateSync(path.join(folder, 'a.zip.sha256'), 513 << 20);
    await assertRun(
      folder,
      ['verify', 'a.zip'],
      1,
      /a\.zip\.sha256 could not be used: .*512 MiB/,
      /matches MD5SUMS, but/,
    );
  });

  for (const [what, content] of Object.entries({
    empty: '',
    'a web page': '<!DOCTYPE html><html></html>',
    zeroed: Buffer.alloc(5000),
  }))
    it(`does not pass beside a SHA256SUMS that is ${what}`, () =>
      assertRun(beside({ SHA256SUMS: content }), ['verify', 'a.zip'], 1, /SKIPPED/));

  it('does not pass if a checksum file or the folder cannot be read', async () => {
    const folder = beside({ SHA256SUMS: line('good', 'a.zip') });
    for (const using of [failing('stat', path.join(folder, 'SHA256SUMS')), failing('list', folder)]) {
      const { verdict, notes } = await verifyFile(folder, 'a.zip', {}, using);
      assert.deepEqual([verdict, /I\/O error/.test(notes.join())], ['incomplete', true]);
    }
  });

  it("is not disturbed by a program or a folder with such a name, or by another file's checksum file", async () => {
    const folder = beside({ sha256sum: Buffer.alloc(5000), 'hashes/x': '', 'b.zip': '' });
    mkdirSync(path.join(folder, 'b.zip.sha256'));
    await assertRun(folder, ['verify', 'a.zip'], 0);
  });

  it('overlooks no name that a checksum file can have', () => {
    const other = `SHA256 (a.zip) = ${sha256('good')}\n`;
    return assertRun(beside({ 'a.zip.whirlpool': other }), ['verify', 'a.zip'], 1, /does not match a\.zip\.whirlpool/);
  });

  it('finds a checksum file that wget numbered', () =>
    assertRun(
      beside({ 'a.zip.sha256.1': line('good', 'a.zip') }),
      ['verify', 'a.zip'],
      1,
      /does not match a\.zip\.sha256\.1/,
    ));

  for (const [what, files] of Object.entries({
    'a folder called checksums': { 'checksums/x': '' },
    'a script called update-checksums': { 'update-checksums': '#!/bin/sh\nsha256sum ./* > SHA256SUMS\n' },
    "macOS's attribute files": { '._MD5SUMS': Buffer.from('\0\x05\x16\x07\0\x02\0\0Mac OS X') },
    'an entry for another file whose name begins alike': { a: 'a', 'checksums.txt': line('a', 'a') },
    'a bare hash of something else': { 'sha256.txt': `${sha256('other')}\n`, 'b.zip': '' },
    'an entry for a namesake that is in its own folder': { 'old/a.zip': 'old', SHA256SUMS: line('old', 'old/a.zip') },
  }))
    it(`is not disturbed by ${what}`, () => assertRun(beside(files), ['verify', 'a.zip'], 0));

  it('does not pass against an entry that has its name in another folder, or a name that ends the file unfinished', async () => {
    const SHA256SUMS = line('good', 'dist/a.zip') + line('r', 'README');
    await assertRun(beside({ SHA256SUMS }), ['verify', 'a.zip'], 1, /FAILED/, /only has a similar name/);
    const mixed = beside({ SHA256SUMS, README: 'r' });
    await assertRun(mixed, ['verify', 'a.zip'], 1, /lists dist\/a\.zip, but/);
    const cut = { 'a.tar.lz': 'x', 'a.tar.lz.md5': md5('x'), SHA256SUMS: line('good', 'a.tar').trimEnd() };
    await assertRun(folderWith(cut), ['verify', 'a.tar.lz'], 1, /may be an incomplete entry for this file/);
  });

  it('uses the only entry of the checksum file that is named after it', () =>
    assertRun(
      beside({ 'a.zip.sha256': line('good', 'a-1.0.zip') }),
      ['verify', 'a.zip'],
      1,
      /FAILED/,
      /lists it under the name a-1\.0\.zip/,
    ));

  it('says that a shortened hash is only the start', async () => {
    const folder = folderWith({ a: 'a' });
    for (const [length, status] of [
      [8, 1],
      [12, 2],
      [32, 1],
      [40, 1],
    ])
      await assertRun(
        folder,
        ['verify', 'a', sha256('a').slice(0, length)],
        status,
        /only the start of the file's SHA-256/,
      );
    await assertRun(folder, ['verify', 'a', `${md5('a').slice(0, 8)}…`], 2, /only the start of the file's MD5/);
    await assertRun(folder, ['verify', 'a', sha256('b').slice(0, 8)], 1, /does not match/);
  });
});

describe('a folder that cannot be listed', () => {
  it('does not let a cut line pass for a title', async () => {
    const folder = folderWith({ a: 'a', b: 'damaged', list: `1234\n${line('a', 'a')}` });
    assert.equal((await verify(folder, 'list', {}, failing('list', folder))).verdict, 'incomplete');
  });

  it('does not make its files count as missing', async () => {
    const folder = folderWith({ a: 'a', 'sub/B.bin': 'damaged', list: line('a', 'a') + line('b', 'sub/b (1).bin') });
    const { verdict, rows } = await verify(
      folder,
      'list',
      { ignoreMissing: true },
      failing('list', path.join(folder, 'sub')),
    );
    assert.deepEqual([verdict, rows[1].status], ['incomplete', 'unreadable']);
  });
});

describe('the result for one file', () => {
  it('goes out of date when a checksum file appears beside it, but not when another file does', async () => {
    const folder = folderWith({ 'a.zip': 'a', SHA256SUMS: line('a', 'a.zip') });
    const ledger = new Ledger(backend.disk);
    const host = { ...backend, observeNames: (folder) => ledger.observeNames(folder) };
    const outcome = await verifyTarget(host, { kind: 'file', path: path.join(folder, 'a.zip') }, DEFAULT_POLICY);
    const verdictAfter = async (files: Files) => {
      writeFiles(folder, files);
      await checkAllForChanges(outcome.evidence.dependencies);
      return outcomeWithStaleness(outcome).verdict;
    };
    assert.equal(await verdictAfter({ 'photo.jpg': '' }), 'ok');
    const [{ stamp }] = outcome.evidence.dependencies;
    assert.equal((await new Ledger(backend.disk).restore(folder, stamp)).isCurrent, true);
    assert.equal(await verdictAfter({ 'a.zip.sha256': line('other', 'a.zip') }), 'incomplete');
  });
});

describe('with a signed checksum file', () => {
  let publisher;
  before(function () {
    needsSigningTools(this);
    publisher = minisignPublisher();
  });
  const signed = (SHA256SUMS: string, files: Files, signatureName = 'SHA256SUMS.minisig') =>
    folderWith({ SHA256SUMS, [signatureName]: publisher.sign(SHA256SUMS), 'minisign.pub': publisher.key, ...files });
  const KEY = ['--key', 'minisign.pub'];

  for (const [listed, decoy] of [
    ['tool.zip (12 MB)', 'tool.zip (12 MB)'],
    ['tool.zip  # signed build', 'tool.zip  # signed build'],
    ['tool.zip ', 'tool.zip '],
  ])
    it(`an unsigned file named "${decoy}" does not change what a line means`, async () => {
      await assertRun(
        signed(line('good', listed), { 'tool.zip': 'damaged', [decoy]: 'good' }),
        ['check', ...KEY, 'SHA256SUMS'],
        1,
        /could also refer to tool\.zip,/,
      );
      await assertRun(signed(line('good', listed), { 'tool.zip': 'good' }), ['check', ...KEY, 'SHA256SUMS'], 0);
    });

  it("one signed file does not pass under another's name", async () => {
    const list = line('release', 'dist/app.zip') + line('debug', 'dist/app-debug.zip');
    await assertRun(
      signed(list, { 'app.zip': 'debug', 'dist/x': '' }),
      ['verify', ...KEY, 'app.zip'],
      1,
      /lists dist\/app\.zip, but/,
    );
    await assertRun(signed(list, { 'app.zip': 'release', 'dist/x': '' }), ['verify', ...KEY, 'app.zip'], 0);
  });

  it('a new folder does not make a damaged file count as missing', async () => {
    const folder = signed(line('a', 'dist/a.zip') + line('b', 'dist/b.zip'), { 'dist/a.zip': 'a', 'b.zip': 'damaged' });
    await assertRun(folder, ['check', ...KEY, '--ignore-missing', 'SHA256SUMS'], 1, /similar name, b\.zip,/);
  });

  it('a signature that a browser saved as text counts for check and for verify', async () => {
    const folder = signed(line('good', 'tool.bin'), { 'tool.bin': 'good' }, 'SHA256SUMS.minisig.txt');
    const commands = [
      ['check', 'SHA256SUMS'],
      ['verify', 'tool.bin'],
    ];
    for (const command of commands) await assertRun(folder, [...command, ...KEY], 0);
    writeFiles(folder, { SHA256SUMS: `${line('good', 'tool.bin')}\n` });
    for (const command of commands) await assertRun(folder, command, 1, /bad signature/);
  });

  it('a file does not pass by another checksum file after its signed line was removed', async () => {
    const folder = signed(line('good', 'a.zip') + line('b', 'b.zip'), {
      'a.zip': 'evil',
      MD5SUMS: `${md5('evil')}  a.zip\n`,
    });
    writeFiles(folder, { SHA256SUMS: line('b', 'b.zip') });
    await assertRun(folder, ['verify', 'a.zip'], 1, /may have been altered, so download it again\. Bad signature/);
  });

  it('an update says that the signature was already bad', async () => {
    const folder = signed(line('a', 'a'), { a: 'a', b: 'b' });
    assert.doesNotMatch(await assertRun(folder, ['update', 'SHA256SUMS'], 0, /sign the file again/), /already bad/);
    await assertRun(folder, ['update', 'SHA256SUMS'], 0, /signature of SHA256SUMS was already bad/);
  });
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { checkJson, cli, statusesOf } from '../../../support/command-line';
import { folderWith, line, md5, sha256, writeFiles, type Files } from '../../../support/files';
import { gpgPublisher, needsSigningTools } from '../../../support/signers';

describe('a folder whose files have signatures of their own', () => {
  let publisher;
  before(function () {
    needsSigningTools(this);
    publisher = gpgPublisher();
  });

  const signed = (name: string) => ({ [`d/${name}`]: name, [`d/${name}.sig`]: publisher.sign(name) });
  const listed = (name: string, content = name) => ({ [`d/${name}.sha256`]: line(content, name) });
  const withRelease = (files: Files = {}) =>
    folderWith({ key: publisher.key, ...signed('a'), ...listed('a'), ...signed('b'), ...listed('b'), ...files });

  it('passes with --key though its checksum files are not signed', async () => {
    const result = await checkJson(withRelease(), '--key', 'key', 'd');
    assert.deepEqual([result.verdict, result.counts.ok, result.counts.unlisted], ['ok', 2, 0]);
    assert.deepEqual(
      result.signedFiles.map(({ file, signature }) => `${file} ${signature.status}`),
      ['a trusted', 'b trusted'],
    );
  });

  it('fails, as that file does, if one was replaced together with its checksum file', async () => {
    const top = withRelease({ 'd/KEYS': publisher.key, 'd/a': 'replaced', ...listed('a', 'replaced') });
    assert.match((await cli(top, ['verify', 'd/a'])).stdout, /: FAILED\n/);
    const { status, stdout } = await cli(top, ['check', 'd', '--report', 'report.csv']);
    assert.equal(status, 1);
    assert.match(stdout, /^a: FAILED \(Bad signature.*\nb: OK\n$/);
    assert.match(readFileSync(path.join(top, 'report.csv'), 'utf8'), /mismatch.*Bad signature/);
    const result = await checkJson(top, 'd');
    assert.deepEqual([result.verdict, statusesOf(result)], ['failed', { a: 'mismatch', b: 'ok' }]);
  });

  it('judges a file that nothing lists by its signature, if that is trusted or bad', async () => {
    const top = folderWith({ key: publisher.key, ...signed('a'), ...signed('b') });
    const intact = await cli(top, ['check', '--key', 'key', '--audit', 'd']);
    assert.equal(intact.status, 0);
    assert.match(intact.stdout, /^a: OK \(Signed by Orbit.*\nb: OK \(Signed by Orbit/);
    assert.match(intact.stderr, /OK: 2 of 2 files match/);

    writeFiles(top, { 'd/KEYS': publisher.key });
    assert.equal((await checkJson(top, 'd')).verdict, 'incomplete', 'An unconfirmed key proves nothing.');
    writeFiles(top, { 'd/b': 'replaced', ...listed('a') });
    const { verdict, counts } = await checkJson(top, 'd');
    assert.deepEqual([verdict, counts.ok, counts.mismatch], ['failed', 1, 1]);
  });

  it('does not pass with --key if a file that nothing lists is signed by someone else, or its signature is cut short', async () => {
    for (const signature of [gpgPublisher('Someone Else').sign('c'), publisher.sign('c').subarray(0, 40)]) {
      const { status, stdout } = await cli(withRelease({ 'd/c': 'c', 'd/c.sig': signature }), [
        'check',
        '--key',
        'key',
        'd',
      ]);
      assert.equal(status, 1);
      assert.match(stdout, /^c: SKIPPED \(Signature not checked/m);
    }
  });

  it('is not proven by a good signature on a checksum file that says nothing about it', async () => {
    const notes = `Version 1 is out.\n\nThe SHA-256 of gone.zip is ${sha256('gone')}.\n`;
    for (const [name, text] of Object.entries({ SHA256SUMS: '', 'NEWS.md': notes })) {
      const top = folderWith({
        key: publisher.key,
        'd/a': 'a',
        [`d/${name}`]: text,
        [`d/${name}.sig`]: publisher.sign(text),
      });
      assert.equal((await checkJson(top, '--key', 'key', 'd')).verdict, 'incomplete', name);
    }
  });

  it('needs no signature on a trusted signature that has a checksum file, as in a Maven repository', async () => {
    const signature = publisher.sign('a');
    const top = withRelease({ 'd/a.sig': signature, 'd/a.sig.md5': md5(signature) });
    const { verdict, counts } = await checkJson(top, '--key', 'key', 'd');
    assert.deepEqual([verdict, counts.ok], ['ok', 3]);
  });

  it('says so if their key is not at hand', async () => {
    const { verdict, notes } = await checkJson(withRelease(), 'd');
    assert.equal(verdict, 'ok');
    assert.match(notes.join('\n'), /^a, b: Signature not checked: the public key/m);
    assert.match((await cli(withRelease(), ['check', 'd'])).stderr, /specify it with --key/);
  });

  it('names the file that no trusted signature covers', async () => {
    const { verdict, notes } = await checkJson(withRelease({ 'd/c': 'c', ...listed('c') }), '--key', 'key', 'd');
    assert.equal(verdict, 'incomplete');
    assert.ok(notes.includes('These files have no trusted signature: c.'), notes.join('\n'));
  });

  it('shows the hash from a signed checksum file, and says why an unsigned one fails an audit', async () => {
    const list = line('a', 'a');
    const top = folderWith({
      key: publisher.key,
      'd/a': 'a',
      'd/MD5SUMS': `${md5('a')}  a\n`,
      'd/SHA256SUMS': list,
      'd/SHA256SUMS.sig': publisher.sign(list),
    });
    const { verdict, entries, counts } = await checkJson(top, '--key', 'key', 'd');
    assert.deepEqual([verdict, entries[0].file, counts.unlisted], ['ok', 'SHA256SUMS', 0]);
    const audit = await checkJson(top, '--key', 'key', '--audit', 'd');
    assert.deepEqual([audit.verdict, audit.unlisted], ['incomplete', [{ name: 'MD5SUMS' }]]);
    assert.match(audit.notes.join(), /without a trusted signature is reported as unlisted/);
  });
});

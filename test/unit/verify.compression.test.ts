import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { diskEngine } from '../../src/engine/disk/disk-engine';
import { DEFAULT_POLICY, verify } from '../../src/verify';
import { compressed, COMPRESSORS } from '../support/archives';
import { checkJson, cli, statusesOf, verdictOn } from '../support/command-line';
import { digest, folderWith, line, md5, noise, sha256 } from '../support/files';
import { api, backend } from '../support/product';
import { needs } from '../support/programs';
import { checkSigned, gpgPublisher, minisignPublisher, needsSigningTools, sshPublisher } from '../support/signers';

const IMAGE = noise(5000);

describe('an entry whose file is here only in compressed form', () => {
  for (const [extension, program] of Object.entries(COMPRESSORS)) {
    it(`is checked against the content of the .${extension} file by every command but -c`, async function () {
      needs(this, program);
      const name = `x.img.${extension}`;
      for (const [content, verdict] of [
        [IMAGE, 'ok'],
        [noise(5000, 2), 'failed'],
      ] as const) {
        const folder = folderWith({ SHA256SUMS: line(IMAGE, 'x.img'), [name]: compressed(program, content) });
        for (const args of [
          ['SHA256SUMS'],
          ['.'],
          ['--audit', 'SHA256SUMS'],
          ['--audit', '.'],
          ['--base', '.', 'SHA256SUMS'],
        ]) {
          const result = await checkJson(folder, ...args);
          assert.equal(result.verdict, verdict, args.join(' '));
          assert.match(result.entries[0].note, new RegExp(`unpacked content of ${name}`));
        }
        const one = await verdictOn(folder, name);
        assert.deepEqual([one.verdict, one.actual], [verdict, sha256(content)]);
        assert.match(one.notes.join(), /unpacked content/);
        assert.deepEqual(await cli(folder, ['-c', 'SHA256SUMS']).then(({ status, stdout }) => [status, stdout]), [
          1,
          'x.img: FAILED open or read\n',
        ]);
      }
    });
  }

  it("is found in a subfolder, as a .tgz, under a browser's name, and from a file that is named after it", async () => {
    const list =
      line('1', 'reads/a.fastq') + line('2', 'b.tar') + line('3', 'c.img') + `${digest('sha3-256', '4')}  d\n`;
    const files = {
      'reads/a.fastq.gz': gzipSync('1'),
      'b.tgz': gzipSync('2'),
      'c (1).img.gz': gzipSync('3'),
      'd.gz': gzipSync('4'),
    };
    const folder = folderWith({ ...files, checksums: list, 'e.img.md5': md5('5'), 'e.img.gz': gzipSync('5') });
    assert.equal((await checkJson(folder, 'checksums')).counts.ok, 4);
    for (const name of [...Object.keys(files), 'e.img.gz'])
      assert.equal((await verdictOn(folder, name)).verdict, 'ok', name);
  });

  it('never passes if the compressed file is damaged, even with the right content', async () => {
    const good = gzipSync(IMAGE);
    const cases = [
      [good.subarray(0, -4), /truncated/],
      [Buffer.concat([good, Buffer.from('x')]), /trailing data/],
      [IMAGE, /not compressed/],
    ] as const;
    for (const [bytes, cause] of cases) {
      const folder = folderWith({ SHA256SUMS: line(IMAGE, 'x') + line('', 'y'), y: '', 'x.gz': bytes });
      const { verdict, entries } = await checkJson(folder, '--ignore-missing', 'SHA256SUMS');
      assert.deepEqual([verdict, entries[0].status], ['incomplete', 'unreadable']);
      assert.match(entries[0].note, cause);
      assert.equal((await verdictOn(folder, 'x.gz')).verdict, 'incomplete');
      assert.notEqual((await verdictOn(folder, 'x.gz', sha256(IMAGE))).verdict, bytes === IMAGE ? 'failed' : 'ok');
    }
  });

  it('fails if any of several compressed forms differs', async () => {
    for (const [first, second] of [
      ['good', 'bad'],
      ['bad', 'good'],
    ]) {
      const folder = folderWith({
        SHA256SUMS: line('good', 'x.tar'),
        'x.tar.gz': gzipSync(first),
        'x.tgz': gzipSync(second),
      });
      assert.equal((await checkJson(folder, 'SHA256SUMS')).verdict, 'failed');
      assert.deepEqual(statusesOf(await checkJson(folder, '.')), {
        [first === 'bad' ? 'x.tar.gz' : 'x.tgz']: 'mismatch',
      });
    }
  });

  it('is not checked by an engine that cannot unpack, which says so', async () => {
    const folder = folderWith({ SHA256SUMS: line('one', 'x'), 'x.gz': gzipSync('one') });
    const host = { ...backend, engine: diskEngine(backend.engine, backend.disk) };
    const { verdict, evidence } = await verify(
      host,
      { kind: 'checksumFile', path: path.join(folder, 'SHA256SUMS') },
      DEFAULT_POLICY,
    );
    assert.equal(verdict, 'incomplete');
    assert.match(evidence.report.rows.rowAt(0).note, /Unpacking needs Hashwright's native engine/);
  });

  it('is only a guess for a compressed file beside the listed one, and the result says so', async () => {
    const { verdict, notes } = await verdictOn(
      folderWith({ SHA256SUMS: line('new', 'x'), x: 'new', 'x.gz': gzipSync('old') }),
      'x.gz',
    );
    assert.equal(verdict, 'failed');
    assert.match(notes.join(), /only has a similar name/);
  });

  it('is not taken from a parent folder that has the uncompressed file', async () => {
    const folder = folderWith({ x: 'good', 'copy/SHA256SUMS': line('good', 'x'), 'copy/x.gz': gzipSync('bad') });
    assert.equal((await checkJson(folder, 'copy/SHA256SUMS')).verdict, 'failed');
  });

  it('stays missing if the compressed file has an entry of its own, or is in a bag', async () => {
    const packed = gzipSync('one');
    const listed = folderWith({ SHA256SUMS: line('one', 'x') + line(packed, 'x.gz'), 'x.gz': packed });
    assert.deepEqual(statusesOf(await checkJson(listed, 'SHA256SUMS')), { x: 'missing', 'x.gz': 'ok' });
    const declaration = 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n';
    const bag = folderWith({
      'bagit.txt': declaration,
      'manifest-sha256.txt': line('one', 'data/x'),
      'data/x.gz': packed,
    });
    assert.notEqual((await checkJson(bag, '.')).verdict, 'ok');
  });
});

describe('an entry for a compressed file that is here only unpacked', () => {
  it('is explained, and not passed', async () => {
    const folder = folderWith({ SHA256SUMS: line(gzipSync(IMAGE), 'x.img.gz'), 'x.img': IMAGE });
    for (const args of [
      ['check', '--ignore-missing', 'SHA256SUMS'],
      ['verify', 'x.img'],
    ]) {
      const { status, stdout, stderr } = await cli(folder, args);
      assert.equal(status, 1);
      assert.match(stdout + stderr, /cannot be checked, because the listed hash is for the compressed file x\.img\.gz/);
    }
  });
});

describe('a hash that is given for a compressed file', () => {
  it('is tried against the file, and then against its content', async () => {
    const packed = gzipSync(IMAGE);
    const folder = folderWith({ 'x.img.gz': packed });
    assert.equal((await verdictOn(folder, 'x.img.gz', sha256(packed))).summary, 'The SHA-256 hash matches.');
    for (const hash of [sha256(IMAGE), md5(IMAGE), digest('sha3-256', IMAGE)]) {
      const { verdict, summary, actual } = await api().verifyFile(path.join(folder, 'x.img.gz'), hash);
      assert.deepEqual([verdict, actual], ['ok', hash]);
      assert.match(summary, /matches the content of this compressed file/);
    }
    const neither = await verdictOn(folder, 'x.img.gz', sha256('other'));
    assert.deepEqual(
      [neither.verdict, neither.actual, neither.notes],
      ['failed', sha256(packed), ['The unpacked content does not match either.']],
    );
  });
});

describe('a signature over the unpacked file', () => {
  for (const [scheme, make] of Object.entries({
    OpenPGP: gpgPublisher,
    minisign: minisignPublisher,
    SSH: sshPublisher,
  })) {
    it(`is checked from the compressed one: ${scheme}`, async function () {
      needsSigningTools(this);
      needs(this, 'xz');
      const publisher = make();
      const signature = publisher.sign(IMAGE, 'linux.tar');
      const good = compressed('xz', IMAGE);
      const cases = [
        [good, 'ok'],
        [compressed('xz', 'other'), 'failed'],
        [good.subarray(0, -1), 'incomplete'],
      ] as const;
      for (const [bytes, verdict] of cases) {
        const files = { 'linux.tar.xz': bytes, 'linux.tar.sign': signature };
        for (const operand of ['linux.tar.sign', 'linux.tar.xz', '.']) {
          const result = await checkSigned(files, [operand], publisher.key);
          assert.equal(result.verdict, verdict, operand);
          assert.match(result.said, verdict === 'incomplete' ? /truncated/ : /unpacked content of linux\.tar\.xz/);
        }
        const folder = folderWith({ ...files, key: publisher.key, 'elsewhere/any.sig': signature });
        assert.equal((await verdictOn(folder, '--key', 'key', 'linux.tar.xz')).verdict, verdict);
        assert.equal(
          (await verdictOn(folder, '--key', 'key', '--signature', 'elsewhere/any.sig', 'linux.tar.xz')).verdict ===
            'ok',
          verdict === 'ok',
        );
      }
    });
  }

  it('is not called bad for a compressed file beside the one that it signs', async function () {
    needsSigningTools(this);
    const publisher = gpgPublisher();
    const old = gzipSync('last version');
    const folder = folderWith({
      x: IMAGE,
      'x.sig': publisher.sign(IMAGE),
      'x.gz': old,
      'x.gz.sig': publisher.sign(old),
      key: publisher.key,
    });
    assert.equal((await verdictOn(folder, '--key', 'key', 'x.gz')).verdict, 'ok');
    const listed = folderWith({
      x: IMAGE,
      'x.sig': publisher.sign(IMAGE),
      'x.gz': old,
      SHA256SUMS: line(old, 'x.gz'),
      key: publisher.key,
    });
    assert.match((await cli(listed, ['verify', '--key', 'key', 'x.gz'])).stderr, /x\.sig does not match this file/);
    const alone = folderWith({ 'x.gz': gzipSync(IMAGE), 'x.sig': publisher.sign(IMAGE), key: publisher.key });
    assert.match((await cli(alone, ['check', '--key', 'key', '.'])).stderr, /covers the unpacked content/);
  });
});

describe('update, after a file has been compressed', () => {
  const LIST = line('one', 'a') + line('two', 'b');
  const listIn = (folder: string) => readFileSync(path.join(folder, 'SHA256SUMS'), 'utf8');

  it('keeps the entry if the content matches, and adds none for the compressed file', async () => {
    for (const flags of [[], ['--new-only']]) {
      const folder = folderWith({ SHA256SUMS: LIST, a: 'one', 'b.gz': gzipSync('two'), c: 'new' });
      assert.equal((await cli(folder, ['update', ...flags, 'SHA256SUMS'])).status, 0);
      assert.equal(listIn(folder), LIST + line('new', 'c'));
    }
  });

  it('adds no entry for a second compressed form, whether or not it matches', async () => {
    for (const [content, status] of [
      ['two', 0],
      ['bad', 1],
    ] as const) {
      const list = line('one', 'a') + line('two', 'b.tar');
      const folder = folderWith({
        SHA256SUMS: list,
        a: 'one',
        'b.tar.gz': gzipSync(content),
        'b.tgz': gzipSync(content),
      });
      await cli(folder, ['update', '--new-only', 'SHA256SUMS']);
      assert.deepEqual([(await cli(folder, ['update', 'SHA256SUMS'])).status, listIn(folder)], [status, list]);
      assert.deepEqual((await checkJson(folder, '--audit', '.')).unlisted, []);
    }
  });

  it('keeps the entry and reports it if the content differs or is damaged, until that is accepted', async () => {
    for (const [bytes, said] of [
      [gzipSync('two').subarray(0, -1), /b.*truncated/],
      [gzipSync('TWO'), /b: SKIPPED.*does not match/],
    ] as const) {
      const folder = folderWith({ SHA256SUMS: LIST, a: 'one', 'b.gz': bytes });
      const { status, stdout, stderr } = await cli(folder, ['update', 'SHA256SUMS']);
      assert.deepEqual([status, listIn(folder)], [1, LIST]);
      assert.match(stdout + stderr, said);
    }
    const folder = folderWith({ SHA256SUMS: LIST, a: 'one', 'b.gz': gzipSync('TWO') });
    await cli(folder, ['update', '--accept', 'b', 'SHA256SUMS']);
    assert.equal(listIn(folder), line('one', 'a') + line('TWO', 'b'));
  });
});

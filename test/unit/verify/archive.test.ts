import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { verify, DEFAULT_POLICY } from '../../../src/verify';
import { overriding } from '../../../src/engine/overriding';
import { compressed, needsArchiveTools, shell, tarOf, zipOf } from '../../support/archives';
import { checkJson, cli, statusesOf } from '../../support/command-line';
import { digest, folderWith, line, md5, noise } from '../../support/files';
import { api, backend } from '../../support/product';
import { needs } from '../../support/programs';
import { checkSigned, gpgPublisher, needsSigningTools } from '../../support/signers';

const check = (name: string, bytes: Buffer, ...flags: string[]) =>
  checkJson(folderWith({ [name]: bytes }), '--unpack', ...flags, name);

describe('check --unpack', () => {
  it('uses the checksum files inside, whatever their algorithms and folders', async () => {
    const members: [string, string][] = [
      ['p/a', 'one'],
      ['p/b', 'damaged'],
      ['p/c', 'line\r\n'],
      ['p/SHA256SUMS', line('one', 'a') + line('line\n', 'c') + line('', 'gone')],
      ['p/sums/b.md5', `${md5('two')}  ../b\n`],
    ];
    for (const result of [
      await check('a.tgz', gzipSync(tarOf(members))),
      await check('a.zip', zipOf(Object.fromEntries(members))),
    ]) {
      assert.equal(result.verdict, 'failed');
      assert.deepEqual(statusesOf(result), { 'p/a': 'ok', 'p/c': 'mismatch', 'p/gone': 'missing', 'p/b': 'mismatch' });
      assert.match(result.entries.find(({ name }) => name === 'p/c').note, /line endings/);
    }
  });

  it('reads no file outside the archive', async () => {
    const folder = folderWith({ a: 'one', SHA256SUMS: line('one', 'a') });
    for (const name of ['../a', `${folder}/a`, 'a']) {
      const zip = zipOf({ SHA256SUMS: line('one', name) });
      assert.equal(
        (await checkJson(folderWith({ 'x.zip': zip, a: 'one' }), '--unpack', 'x.zip')).verdict,
        'incomplete',
        name,
      );
    }
  });

  it('passes on its own checks only with --unpack, and says what they prove', async () => {
    const folder = folderWith({ 'a.zip': zipOf({ a: 'one', b: 'two' }) });
    const passed = await cli(folder, ['check', '--unpack', 'a.zip']);
    assert.equal(passed.status, 0);
    assert.match(passed.stderr, /show that it is undamaged, but not[^]*OK: The archive is undamaged \(2 files\)/);
    const plain = await cli(folder, ['check', 'a.zip']);
    assert.equal(plain.status, 1);
    assert.match(plain.stderr, /use --unpack/);
    for (const flag of ['--require-signature', '--audit'])
      assert.equal((await checkJson(folder, '--unpack', flag, 'a.zip')).verdict, 'incomplete');
  });

  it('does not pass an archive that has no checksum of its content', async function () {
    needs(this, 'xz', 'zstd');
    const tar = tarOf([['a', 'one']]);
    const archives = {
      'a.tar': tar,
      'a.txz': compressed('xz', tar, '--check=none'),
      'a.zst': compressed('zstd', 'one', '--no-check'),
      'a.zip': zipOf({}),
    };
    for (const [name, bytes] of Object.entries(archives))
      assert.equal((await check(name, bytes)).verdict, 'incomplete', name);
  });

  it('does not let CRCs stand in for a checksum file that proves nothing', async () => {
    const zip = zipOf({ a: 'one', SHA256SUMS: line('two', 'gone') });
    assert.equal((await check('a.zip', zip, '--ignore-missing')).verdict, 'incomplete');
    assert.equal((await check('a.zip', zipOf({ a: 'one', SHA256SUMS: '' }))).verdict, 'incomplete');
  });

  it('does not pass on its checksum files if a name leads out of the archive', async () => {
    const listed = { 'p/a': 'one', 'p/SHA256SUMS': line('one', 'a') };
    for (const files of [
      { ...listed, '/p/b': '' },
      { ...listed, 'p/x/../b': '' },
      { '../a': 'two', '../SHA256SUMS': line('one', 'a') },
    ])
      assert.notEqual((await check('a.zip', zipOf(files))).verdict, 'ok');
    assert.equal((await check('a.zip', zipOf({ '../a': 'one' }))).verdict, 'ok');
  });

  it('warns of members whose names differ only in case', async () => {
    const { notes } = await check(
      'a.zip',
      zipOf({ 'run.sh': 'good', 'RUN.SH': 'evil', SHA256SUMS: line('good', 'run.sh') }),
    );
    assert.match(notes.join(), /one with another: run\.sh, RUN\.SH/);
  });

  it('fails for a damaged member that no checksum file lists', async () => {
    const zip = zipOf([
      { name: 'a', content: 'one' },
      { name: 'b', content: 'two', crc: 1 },
      { name: 'SHA256SUMS', content: line('one', 'a') },
    ]);
    const { verdict, archive } = await check('a.zip', zip);
    assert.deepEqual([verdict, archive.faults.map(({ name }) => name)], ['failed', ['b']]);
  });

  it("checks a wheel's RECORD, which must list every member", async () => {
    const hash = digest('sha256', 'code', 'base64').replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '');
    const wheel = {
      'm/__init__.py': 'code',
      'm-1.dist-info/RECORD': `m/__init__.py,sha256=${hash},4\nm-1.dist-info/RECORD,,\n`,
    };
    assert.equal((await check('m.whl', zipOf(wheel))).verdict, 'ok');
    assert.equal((await check('m.whl', zipOf({ ...wheel, 'm/__init__.py': 'evil' }))).verdict, 'failed');
    assert.equal((await check('m.whl', zipOf({ ...wheel, 'm-1.dist-info/RECORD.jws': '{}' }))).verdict, 'ok');
    assert.equal((await check('m.whl', zipOf({ ...wheel, 'm/.git/evil.py': '' }))).verdict, 'incomplete');
    assert.match((await check('m.whl', zipOf({ 'm.py': '' }))).summary, /it contains no checksum file/);
    const added = await check('m.whl', zipOf({ ...wheel, 'evil.pth': 'import os' }));
    assert.deepEqual([added.verdict, added.unlisted], ['incomplete', [{ name: 'evil.pth' }]]);
  });

  it('checks a bag that bagit made', async function () {
    needsArchiveTools(this);
    needs(this, 'bagit.py');
    const folder = folderWith({ 'bag/a': 'one', 'bag/sub/b': noise(5000) });
    shell(folder, 'bagit.py --quiet bag; tar czf good.tgz bag; echo x >bag/data/extra; zip -qr extra.zip bag');
    assert.equal((await api().verifyArchive(`${folder}/good.tgz`)).verdict, 'ok');
    assert.notEqual((await api().verifyArchive(`${folder}/extra.zip`)).verdict, 'ok');
  });

  it('checks the signatures inside, also over a member that is too large to keep in memory', async function () {
    needsSigningTools(this);
    const publisher = gpgPublisher();
    const list = line('one', 'a');
    const large = Buffer.concat([noise(40_000), Buffer.alloc(5 << 20)]);
    const files = {
      a: 'one',
      SHA256SUMS: list,
      'SHA256SUMS.sig': publisher.sign(list),
      'big.img': large,
      'big.img.sig': publisher.sign(large),
    };
    const outcomeOf = async (more: object) =>
      (await checkSigned({ 'a.zip': zipOf({ ...files, ...more }) }, ['--unpack', 'a.zip'], publisher.key)).outcome;
    assert.equal(await outcomeOf({}), 'trusted ok 0');
    assert.equal(await outcomeOf({ a: 'two', SHA256SUMS: line('two', 'a') }), 'bad failed 1');
    assert.equal(await outcomeOf({ 'big.img': large.subarray(0, -1) }), 'bad failed 1');
  });

  it('goes through a tar only a few times, however many members it searches', async () => {
    const members = Array.from({ length: 600 }, (_, index): [string, string] => [
      `docs/${index}.txt`,
      `${index} `.repeat(3000),
    ]);
    const folder = folderWith({
      'a.tgz': gzipSync(tarOf([...members, ['docs/manifest.txt', line(members[0][1], '0.txt')]])),
    });
    const real = await backend.engine.archives();
    let passes = 0;
    const counting = {
      scan: (...args) => (passes++, real.scan(...args)),
      read: (...args) => (passes++, real.read(...args)),
    };
    const host = { ...backend, engine: overriding(backend.engine, { archives: async () => counting }) };
    const { verdict, evidence } = await verify(
      host,
      {
        kind: 'archive',
        path: `${folder}/a.tgz`.replace(/\//g, backend.disk.path.sep),
        filter: { exclude: [], include: [] },
      },
      DEFAULT_POLICY,
    );
    assert.deepEqual([verdict, evidence.counts.ok], ['ok', 1]);
    assert.ok(passes <= 3, `${passes} passes`);
  });

  it('refuses what cannot apply', async () => {
    const folder = folderWith({ 'a.zip': zipOf({ a: '' }), 'd/a': '' });
    for (const args of [
      ['check', '--unpack', 'd'],
      ['check', '--unpack', '-'],
      ['check', '--unpack', '--base', 'd', 'a.zip'],
      ['-c', '--unpack', 'a.zip'],
    ])
      assert.equal((await cli(folder, args)).status, 2, args.join(' '));
  });
});

import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { requires } from '../../support/abilities';
import {
  compressed,
  COMPRESSORS,
  hashesIn,
  needsArchiveTools,
  shell,
  tarOf,
  unpackedHashes,
  zipOf,
} from '../../support/archives';
import { cli } from '../../support/command-line';
import { digest, folderWith, line, md5, noise, pattern, sha256 } from '../../support/files';
import { api } from '../../support/product';
import { needs, tool } from '../../support/programs';

const LONG = `${'long-name/'.repeat(30)}file`;
const PYTHON_ZIP = (options: string, zip64 = 'False') =>
  `python3 -c "import pathlib, zipfile
with zipfile.ZipFile('a', 'w', ${options}) as archive:
    for path in filter(pathlib.Path.is_file, pathlib.Path('p').rglob('*')):
        with archive.open(str(path), 'w', force_zip64=${zip64}) as member: member.write(path.read_bytes())"`;
const PYTHON_TAR = (format: string) =>
  `python3 -c "import tarfile
with tarfile.open('a', 'w:xz', format=tarfile.${format}) as archive: archive.add('p')"`;

/** How each tool makes the archive `a` from the folder `p`, and how the same tool unpacks it. */
const TOOLS = {
  'GNU tar': ['tar cSf a p', 'tar xf ../a'],
  'GNU tar with gzip': ['tar czSf a ./p', 'tar xf ../a'],
  'GNU tar with bzip2 and sparse format 0.0': ['tar --format=pax --sparse-version=0.0 -cjSf a p', 'tar xf ../a'],
  'GNU tar with zstd and sparse format 0.1': ['tar --format=pax --sparse-version=0.1 --zstd -cSf a p', 'tar xf ../a'],
  'GNU tar with xz and sparse format 1.0': ['tar --format=pax -cJSf a p', 'tar xf ../a'],
  "GNU tar's incremental format": ['tar -g state -cf a p', 'tar xf ../a'],
  bsdtar: ['bsdtar cf a p', 'bsdtar xf ../a'],
  'bsdtar, padded for a pipe': ['bsdtar czf - p | cat >a', 'bsdtar xf ../a'],
  "bsdtar's zip": ['bsdtar --format zip -cf - p | cat >a', 'bsdtar xf ../a'],
  'Info-ZIP': ['zip -qry a.zip p && mv a.zip a', 'unzip -q ../a'],
  'Info-ZIP with Zip64': ['zip -qry -fz a.zip p && mv a.zip a', 'unzip -q ../a'],
  'Info-ZIP into a pipe': ['zip -qr - p | cat >a', 'unzip -q ../a'],
  '7-Zip': ['7z a -tzip a.zip p && mv a.zip a', '7z x ../a'],
  '7-Zip with bzip2': ['7z a -tzip -mm=bzip2 a.zip p && mv a.zip a', '7z x ../a'],
  "7-Zip's tar": ['7z a -ttar a.tar p && mv a.tar a', '7z x ../a'],
  "Python's stored zip": [PYTHON_ZIP('zipfile.ZIP_STORED'), 'python3 -m zipfile -e ../a .'],
  "Python's Zip64": [PYTHON_ZIP('zipfile.ZIP_DEFLATED', 'True'), 'python3 -m zipfile -e ../a .'],
  "Python's pax": [PYTHON_TAR('PAX_FORMAT'), 'python3 -m tarfile -e ../a .'],
  "Python's GNU tar": [PYTHON_TAR('GNU_FORMAT'), 'python3 -m tarfile -e ../a .'],
};

describe('hash --unpack', () => {
  for (const [name, [make, unpack]] of Object.entries(TOOLS)) {
    it(`gives the hashes of the files that ${name} unpacks`, async function () {
      needsArchiveTools(this);
      requires(this, 'symbolic links', 'hard links', 'sparse files');
      const folder = folderWith({
        'p/a b.txt': 'text\n',
        'p/empty': '',
        'p/größe/数据.bin': noise(300_000),
        [`p/${LONG}`]: 'far',
      });
      // More parts than fit in an old GNU header, and a hole at the end.
      const writeParts = 'for at in 1 3 5 7 9 11; do echo $at | dd of=p/sparse bs=64k seek=$at status=none; done';
      shell(
        folder,
        `${writeParts}; truncate -s 1M p/sparse; ln p/empty p/hard; ln p/größe/数据.bin p/twin; ln -s 'a b.txt' p/link`,
      );
      const script = `export LC_ALL=C.UTF-8; (${make}) >/dev/null; mkdir out; cd out; ${unpack} >/dev/null`;
      const expected = hashesIn(shell(folder, `${script}; find -L p -type f -exec sha256sum {} +`));
      assert.equal(Object.keys(expected).length, 8);
      assert.deepEqual(await unpackedHashes(folder, 'a'), expected);
    });
  }

  for (const [extension, program] of Object.entries(COMPRESSORS)) {
    it(`reads every stream of a .${extension} file`, async function () {
      needs(this, program);
      const parts = [noise(400_000), Buffer.alloc(0), pattern(900_000)];
      const folder = folderWith({
        [`d/x.${extension}`]: Buffer.concat(parts.map((part) => compressed(program, part))),
      });
      const { status, stdout } = await cli(folder, ['hash', '--unpack', `d/x.${extension}`]);
      assert.deepEqual([status, stdout], [0, line(Buffer.concat(parts), 'd/x')]);
    });
  }

  it("skips xz's padding and zstd's skippable frames", async function () {
    needs(this, 'xz', 'zstd');
    const skippable = Buffer.from('502a4d1802000000ffff', 'hex');
    const folder = folderWith({
      'a.xz': Buffer.concat([compressed('xz', 'one'), Buffer.alloc(8), compressed('xz', 'two'), Buffer.alloc(4)]),
      'b.zst': Buffer.concat([skippable, compressed('zstd', 'one'), skippable, compressed('zstd', 'two')]),
    });
    const { stdout } = await cli(folder, ['hash', '--unpack', 'a.xz', 'b.zst']);
    assert.equal(stdout, line('onetwo', 'a') + line('onetwo', 'b'));
  });

  it('reads names in CP437, in UTF-8 without its flag, with backslashes and in a Unicode field, and skips an APK signature', async () => {
    const members = [
      { name: Buffer.from('47728194e1656e2e747874', 'hex'), content: '1' },
      { name: '数据.txt', content: '2' },
      { name: 'docs\\a.txt', content: '3' },
      {
        name: Buffer.from('cec4bcfe', 'hex'),
        unicodeName: '文件',
        content: '4',
        after: Buffer.from('keys APK Sig Block 42'),
      },
    ];
    assert.deepEqual(await unpackedHashes(folderWith({ 'a.zip': zipOf(members) }), 'a.zip'), {
      'Grüößen.txt': sha256('1'),
      '数据.txt': sha256('2'),
      'docs/a.txt': sha256('3'),
      文件: sha256('4'),
    });
  });

  it('reads a pax record that has a line break in its value', async () => {
    const tar = tarOf([
      ['x', '27 SCHILY.xattr.user.a=1\n2\n13 path=real\n', 'x'],
      ['cut', 'content'],
    ]);
    assert.deepEqual(await unpackedHashes(folderWith({ 'a.tar': tar }), 'a.tar'), { real: sha256('content') });
  });

  it('takes a name with .. or an absolute path as text, and follows no link out of the archive', async () => {
    const tar = tarOf([
      ['../secret', 'inside'],
      ['/etc/hosts', 'mine'],
      ['out', '../secret', '2'],
    ]);
    const { status, stdout, stderr } = await cli(
      folderWith({ 'd/a.tar': tar, 'd/secret': 'outside', secret: 'outside' }),
      ['hash', '--unpack', 'd/a.tar'],
    );
    assert.deepEqual([status, stdout], [0, line('inside', '../secret') + line('mine', '/etc/hosts')]);
    assert.match(stderr, /no content to hash: out$/m);
  });

  it('takes algorithms, keys and globs, but no ignore file from the archive', async function () {
    needs(this, 'git');
    const folder = folderWith({
      'a.zip': zipOf({ '.hashwrightignore': '*', 'a.txt': 'abc', 'b.log': '' }),
      'x.gz': gzipSync('abc'),
      x: 'abc',
    });
    const blob = tool(folder, 'git', 'hash-object', 'x').trim();
    const run = async (...args: string[]) =>
      (await cli(folder, ['hash', '--unpack', '--format', 'line', ...args], { env: { KEY: 'key' } })).stdout;
    assert.equal(await run('-a', 'md5,git-blob', '--include', '*.txt', 'a.zip'), `${md5('abc')} ${blob} 3 a.txt\n`);
    assert.equal(await run('-a', 'git-blob', 'x.gz'), `${blob} 3 x\n`);
    const hmac = shell(folder, 'openssl dgst -sha256 -hmac key -r x').slice(0, 64);
    assert.equal(await run('--key-env', 'KEY', 'x.gz'), `${hmac} 3 x\n`);
  });

  it('says which archive a member is of when there are several, and refuses what cannot apply', async () => {
    const folder = folderWith({ 'a.zip': zipOf({ f: '1' }), 'b.tar': tarOf([['f', '2']]) });
    assert.equal(
      (await cli(folder, ['hash', '--unpack', 'a.zip', 'b.tar'])).stdout,
      line('1', 'a.zip/f') + line('2', 'b.tar/f'),
    );
    for (const args of [['--range', '0-1', 'a.zip'], ['-']])
      assert.equal((await cli(folder, ['hash', '--unpack', ...args])).status, 2);
  });

  it('is in the API, for more members than fit in one message', async () => {
    const members = Array.from({ length: 5000 }, (_, index): [string, string] => [
      `d${index % 7}/${index}`,
      String(index),
    ]);
    const folder = folderWith({ 'a.tgz': gzipSync(tarOf(members)) });
    const { format, compression, files } = await api().hashArchive(`${folder}/a.tgz`, ['sha1']);
    assert.deepEqual([format, compression], ['tar', 'gzip']);
    assert.deepEqual(
      Object.fromEntries(files.map(({ path, digests }) => [path, digests.sha1])),
      Object.fromEntries(members.map(([name, content]) => [name, digest('sha1', content)])),
    );
  });

  it('can be cancelled in the midst of a member', async () => {
    const records = '35 GNU.sparse.size=100000000000000\n22 GNU.sparse.map=0,0\n';
    const folder = folderWith({
      'a.tar': tarOf([
        ['x', records, 'x'],
        ['holes', ''],
      ]),
    });
    const controller = new AbortController();
    const hashing = api().hashArchive(`${folder}/a.tar`, ['sha256'], {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await assert.rejects(hashing, { name: 'AbortError' });
  });
});

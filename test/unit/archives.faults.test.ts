import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { compressed, COMPRESSORS, needsArchiveTools, shell, tarOf, zipOf } from '../support/archives';
import { checkJson, cli } from '../support/command-line';
import { folderWith, line, noise, pattern, seededRandom, sha256, writeFiles } from '../support/files';
import { api } from '../support/product';
import { needs } from '../support/programs';

const TAR = tarOf([
  ['a', 'one'],
  ['b', 'two'],
]);
const ZIP = zipOf({ a: 'one', b: 'two' });
const followedBy = (bytes: Buffer, more: string | Buffer) => Buffer.concat([bytes, Buffer.from(more)]);

function flipped(bytes: Buffer, at: number, mask = 1) {
  const copy = Buffer.from(bytes);
  copy[at < 0 ? bytes.length + at : at] ^= mask;
  return copy;
}

/** No command may pass it, and each names the cause. */
async function assertRefused(name: string, bytes: Buffer, verdict: string, cause: RegExp) {
  const folder = folderWith({ [name]: bytes, 'dir/a': 'one' });
  const checked = await checkJson(folder, '--unpack', name);
  assert.equal(checked.verdict, verdict);
  assert.match(checked.archive.faults[0].message, cause);
  for (const args of [
    ['check', '--unpack', name],
    ['hash', '--unpack', name],
    ['compare', '--unpack', name, name],
    ['compare', name, 'dir'],
  ]) {
    const { status, stdout, stderr } = await cli(folder, args);
    assert.equal(status, 1, args.join(' '));
    assert.match(stdout + stderr, cause, args.join(' '));
  }
}

describe('a bad archive', () => {
  const DAMAGED: Record<string, [name: string, bytes: Buffer, cause: RegExp]> = {
    'a truncated zip': ['a.zip', ZIP.subarray(0, -30), /truncated/],
    'a zip with trailing data': ['a.zip', followedBy(ZIP, 'more'), /trailing data/],
    'a bad CRC in a zip': ['a.zip', zipOf([{ name: 'a', content: 'one', crc: 1 }]), /CRC does not match/],
    'two members of one name': [
      'a.zip',
      zipOf([
        { name: 'a', content: 'one' },
        { name: './a', content: 'two' },
      ]),
      /same name: a\./,
    ],
    'two members that unpack to one place': [
      'a.tar',
      tarOf([
        ['a', 'one'],
        ['x/../a', 'two'],
      ]),
      /same name.*a and x\/\.\.\/a/,
    ],
    'an absolute name for another member': [
      'a.tar',
      tarOf([
        ['a', 'one'],
        ['/a', 'two'],
      ]),
      /same name.*a and \/a/,
    ],
    'a member under a link': [
      'a.tar',
      tarOf([
        ['a', '/etc', '2'],
        ['a/passwd', ''],
      ]),
      /inside a, which is not a folder/,
    ],
    'another name in the local header': [
      'a.zip',
      zipOf([{ name: 'a', local: { name: 'b' } }]),
      /local header of a disagrees.*name/,
    ],
    'another CRC in the local header': [
      'a.zip',
      zipOf([{ name: 'a', local: { crc: 5 } }]),
      /local header of a disagrees.*CRC/,
    ],
    'another method in the local header': ['a.zip', zipOf([{ name: 'a', local: { method: 0 } }]), /disagrees.*method/],
    'overlapping members': [
      'a.zip',
      zipOf([
        { name: 'a', content: 'one' },
        { name: 'b', content: 'one', sharesWith: 0 },
      ]),
      /a and b overlap/,
    ],
    'a member that is not in the directory': [
      'a.zip',
      zipOf([{ name: 'a' }, { name: 'evil', isHidden: true }]),
      /After a, the zip has a member that its central directory does not list/,
    ],
    'bytes between two members': [
      'a.zip',
      zipOf([{ name: 'a', after: Buffer.from('xyz') }, { name: 'b' }]),
      /3 bytes after a that belong to no member/,
    ],
    "a member inside an APK's signature": [
      'a.zip',
      zipOf([{ name: 'a', after: followedBy(followedBy(Buffer.alloc(1), ZIP), 'APK Sig Block 42') }]),
      /belong to no member/,
    ],
    'a second name in a Unicode field': [
      'a.zip',
      zipOf([{ name: 'a', unicodeName: 'b' }]),
      /Unicode field gives it another name/,
    ],
    'one stored name for two Unicode names': [
      'a.zip',
      zipOf([{ name: 'a' }, { name: 'a', unicodeName: 'ä' }]),
      /same name/,
    ],
    'a link that only some tools take for one': [
      'a.zip',
      zipOf([{ name: 'a', content: 'b', attributes: 0o120777 * 0x10000 }]),
      /marked as a link/,
    ],
    'a folder with content': [
      'a.zip',
      zipOf([{ name: 'a', content: 'one', attributes: 0x10 }]),
      /folder, but has content/,
    ],
    'a prefix in a header of another version': [
      'a.tar',
      tarOf(
        [
          ['a', 'one'],
          ['d/a', 'two'],
        ],
        (header) => header[0] === 97 && (header.write('  ', 263), header.write('d', 345)),
      ),
      /same name: d\/a/,
    ],
    'a prefix in an old header': [
      'a.tar',
      tarOf([['a', 'one']], (header) => header.fill(0, 257, 265).write('d', 345)),
      /has a prefix/,
    ],
    'a long name and another pax name': [
      'a.tar',
      tarOf([
        ['x', 'a', 'L'],
        ['x', '9 path=b\n', 'x'],
        ['c', ''],
      ]),
      /two names/,
    ],
    'a sparse name on a plain file': [
      'a.tar',
      tarOf([
        ['x', '21 GNU.sparse.name=b\n', 'x'],
        ['a', ''],
      ]),
      /records of a sparse file/,
    ],
    'sparse parts that are not whole blocks': [
      'a.tar',
      tarOf([
        ['x', '21 GNU.sparse.size=9\n26 GNU.sparse.map=0,2,5,2\n', 'x'],
        ['a', 'evil'],
      ]),
      /map of a sparse/,
    ],
    'an empty pax name': [
      'a.tar',
      tarOf([
        ['x', '8 path=\n', 'x'],
        ['a', ''],
      ]),
      /is empty/,
    ],
    'a size with a sign': [
      'a.tar',
      tarOf([
        ['x', '11 size=+3\n', 'x'],
        ['a', 'one'],
      ]),
      /invalid number/,
    ],
    "a volume's label with content": [
      'a.tar',
      tarOf([
        ['label', 'hidden', 'V'],
        ['a', 'one'],
      ]),
      /label has content/,
    ],
    'a tar cut inside a member': ['a.tar', TAR.subarray(0, 514), /truncated/],
    'a tar cut between two members': ['a.tar', TAR.subarray(0, 1024), /truncated/],
    'a tar after the end of a tar': ['a.tar', followedBy(TAR, TAR), /trailing data/],
    'a damaged tar header': ['a.tar', flipped(TAR, 1025), /header is corrupt/],
    'a damaged first header in a sound gzip': ['a.tar.gz', gzipSync(flipped(TAR, 0)), /header is corrupt/],
    'a hard link to nothing': ['a.tar', tarOf([['a', 'gone', '1']]), /hard link to gone/],
    'a bad CRC after the end of a tar': ['a.tgz', flipped(gzipSync(TAR), -6), /CRC/],
  };
  for (const [what, [name, bytes, cause]] of Object.entries(DAMAGED))
    it(`fails for ${what}`, () => assertRefused(name, bytes, 'failed', cause));

  for (const [extension, program] of Object.entries(COMPRESSORS)) {
    it(`fails for a .${extension} stream that is truncated, corrupt or followed by other data`, async function () {
      needs(this, program);
      const name = `a.tar.${extension}`;
      const bytes = compressed(program, tarOf([['a', noise(3000).toString('hex')]]));
      await assertRefused(name, bytes.subarray(0, -2), 'failed', /truncated/);
      await assertRefused(name, flipped(bytes, bytes.length >> 1), 'failed', /corrupt/);
      await assertRefused(name, followedBy(bytes, 'more'), 'failed', /trailing data/);
    });
  }

  it('is not passed if it is encrypted, or of a method or format that is not supported', async function () {
    needsArchiveTools(this);
    const folder = folderWith({ a: 'one '.repeat(500), big: noise(100_000) });
    shell(
      folder,
      'zip -qP key old.zip a; 7z a -tzip -mem=AES256 -pkey aes.zip a; 7z a -tzip -mm=PPMd ppmd.zip a; 7z a a.7z a; zip -q0 -s 64k split.zip big',
    );
    const made = (name: string) => readFileSync(path.join(folder, name));
    await assertRefused('a.zip', made('old.zip'), 'incomplete', /encrypted/);
    await assertRefused('a.zip', made('aes.zip'), 'incomplete', /encrypted/);
    await assertRefused('a.zip', made('ppmd.zip'), 'incomplete', /unsupported compression method 98/);
    await assertRefused('a.zip', made('split.zip'), 'incomplete', /split into several files/);
    await assertRefused('a.7z', made('a.7z'), 'incomplete', /7z format is not supported/);
    await assertRefused('a.rar', Buffer.from('Rar!\x1a\x07\x01\0'), 'incomplete', /RAR format is not supported/);
  });

  it("is not passed if it needs more than the decoder's memory", async function () {
    needs(this, 'xz', 'zstd');
    await assertRefused('a.tar.zst', compressed('zstd', TAR, '--long=30'), 'incomplete', /limit of 256 MiB/);
    await assertRefused(
      'a.tar.xz',
      compressed('xz', TAR, '--lzma2=preset=0,dict=384MiB'),
      'incomplete',
      /limit of 256 MiB/,
    );
  });

  it('is not passed if it is a tar to one tool and a zip to another, or is too deep', async () => {
    await assertRefused(
      'a.zip',
      followedBy(tarOf([['a', 'one']]), ZIP),
      'incomplete',
      /other data before its first member/,
    );
    await assertRefused('a.zip', zipOf({ [`${'d/'.repeat(10_000)}f`]: '' }), 'incomplete', /limit of 512 folders/);
  });

  it('still gives the hashes of the sound members of a zip', async () => {
    const folder = folderWith({
      'a.zip': zipOf([
        { name: 'a', content: 'one', crc: 1 },
        { name: 'b', content: 'two' },
      ]),
    });
    const { status, stdout } = await cli(folder, ['hash', '--unpack', 'a.zip']);
    assert.deepEqual([status, stdout], [1, line('two', 'b')]);
  });

  it('refuses to open a nested archive, or to write to one', async () => {
    const folder = folderWith({ 'a.zip': zipOf({ 'inner.zip': ZIP }) });
    assert.match(
      (await cli(folder, ['hash', '--unpack', 'a.zip/inner.zip'])).stderr,
      /inside an archive are not opened/,
    );
    assert.match(
      (await cli(folder, ['check', '--unpack', 'a.zip'])).stderr,
      /inside the archive.*not opened: inner\.zip/,
    );
    assert.match((await cli(folder, ['update', 'a.zip'])).stderr, /cannot change files inside an archive/);
  });
});

describe('an archive with one byte flipped or removed', () => {
  const FILES = { 'p/a.txt': 'some text, '.repeat(20), 'p/sub/b.bin': noise(100), 'p/c': pattern(700) };
  const KINDS = {
    'a.tar.gz': 'tar czf a.tar.gz p',
    'a.tar.xz': 'bsdtar cJf a.tar.xz p',
    'a.tar.bz2': 'tar cjf a.tar.bz2 p',
    'a.tar.zst': 'tar --zstd -cf a.tar.zst p',
    'joined.gz': 'gzip -c p/a.txt p/c >joined.gz',
    'a.zip': 'zip -qr a.zip p',
    'piped.zip': 'zip -qr - p | cat >piped.zip',
    'zip64.zip': 'zip -qr0 -fz zip64.zip p',
    'plain.tar': 'tar -b 1 -cf plain.tar p',
  };
  for (const [name, command] of Object.entries(KINDS)) {
    it(`never passes with other content: ${name}`, async function () {
      needsArchiveTools(this);
      const folder = folderWith(FILES);
      shell(folder, command);
      const file = path.join(folder, name);
      const original = readFileSync(file);
      const expected =
        name === 'joined.gz'
          ? { joined: sha256(Buffer.concat([Buffer.from(FILES['p/a.txt']), FILES['p/c']])) }
          : Object.fromEntries(Object.entries(FILES).map(([own, content]) => [own, sha256(content)]));
      const { verifyArchive, hashArchive, compare } = api();
      // A plain tar has no checksum of its content, so there it is the comparison with its folder that must notice.
      const passes = async (target: string) =>
        name === 'plain.tar'
          ? compare(target, path.join(folder, 'p')).then(
              ({ isSame }) => isSame,
              () => false,
            )
          : (await verifyArchive(target)).verdict === 'ok';
      assert.ok(await passes(file));

      const random = seededRandom(29);
      const cases = Array.from({ length: 160 }, (_, index) => {
        const at = random(original.length);
        const bytes =
          index % 4 === 0
            ? followedBy(original.subarray(0, at), original.subarray(at + 1))
            : flipped(original, at, 1 << random(8));
        const target = path.join(folder, `${index}`, name);
        writeFiles(path.dirname(target), { [name]: bytes });
        return { at, target };
      });
      let refused = 0;
      for (const { at, target } of cases) {
        if (!(await passes(target))) {
          refused++;
          continue;
        }
        const { files } = await hashArchive(target, ['sha256']);
        assert.deepEqual(Object.fromEntries(files.map((own) => [own.path, own.digests?.sha256])), expected, `at ${at}`);
      }
      assert.ok(refused > cases.length / 4);
    });
  }
});

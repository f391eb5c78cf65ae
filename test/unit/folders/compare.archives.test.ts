import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { requires } from '../../support/abilities';
import { needsArchiveTools, shell, tarOf, zipOf } from '../../support/archives';
import { cli } from '../../support/command-line';
import { folderWith, noise, writeFiles } from '../../support/files';
import { api } from '../../support/product';

const compared = async (folder: string, ...args: string[]) =>
  JSON.parse((await cli(folder, ['compare', '--json', ...args])).stdout);
const differencesIn = ({ files }) =>
  files.flatMap(({ relation, left, right }) => (relation === 'same' ? [] : `${relation} ${left ?? right}`));

describe('compare, of an archive and a folder', () => {
  const ZIP = zipOf({ 'top/a': 'one', 'top/sub/b': 'two' });

  it('takes the folder with or without the top folder, on either side', async () => {
    const folder = folderWith({ 'a.zip': ZIP, 'out/top/a': 'one', 'out/top/sub/b': 'two' });
    for (const args of [
      ['a.zip', 'out'],
      ['a.zip', 'out/top'],
      ['out/top', 'a.zip'],
    ]) {
      const { status, stdout } = await cli(folder, ['compare', ...args]);
      assert.deepEqual([status, stdout], [0, 'Identical: 2 files\n']);
    }
    writeFiles(folder, { 'out/top/a': 'ONE', 'out/top/new': '' });
    assert.deepEqual(differencesIn(await compared(folder, 'a.zip', 'out/top')), ['different a', 'onlyRight new']);
    assert.equal((await compared(folder, '--exclude', '/new', '--exclude', 'a', 'a.zip', 'out/top')).isSame, true);
  });

  it('does not miss a file beside the top folder, or one that an ignore file hides', async () => {
    const folder = folderWith({
      'a.zip': ZIP,
      'out/top/a': 'one',
      'out/top/sub/b': 'two',
      'out/extra': '',
      'out/.hashwrightignore': 'extra\n.hashwrightignore',
    });
    assert.deepEqual(differencesIn(await compared(folder, 'a.zip', 'out')), [
      'onlyRight .hashwrightignore',
      'onlyRight extra',
    ]);
  });

  it("leaves out the archive itself and the Finder's metadata, and says so", async () => {
    const folder = folderWith({ 'a.zip': zipOf({ 'top/a': 'one', '__MACOSX/top/._a': 'x' }), 'top/a': 'one' });
    const { isSame, leftOut } = await compared(folder, 'a.zip', '.');
    assert.deepEqual([isSame, leftOut], [true, ['__MACOSX/top/._a', 'a.zip']]);
  });

  it("does not let the Finder's metadata take the place of a member", async () => {
    const folder = folderWith({
      'a.zip': zipOf({ 'A/__MACOSX/x': 'evil', '__MACOSX/x': 'good' }),
      'out/__MACOSX/x': 'good',
    });
    assert.equal((await compared(folder, 'a.zip', 'out')).isSame, false);
  });

  it('compares links and, with --metadata, modes and empty folders', async function () {
    needsArchiveTools(this);
    requires(this, 'symbolic links', 'permissions');
    const folder = folderWith({ 'p/a': 'one', 'p/sub/b': 'two' });
    shell(
      folder,
      'mkdir p/empty; ln -s sub p/lib; ln -s /no/such p/broken; ln -s /bin/sh p/sh; tar czf a.tgz p; zip -qry a.zip p',
    );
    for (const archive of ['a.tgz', 'a.zip'])
      assert.equal((await compared(folder, '--metadata', archive, 'p')).isSame, true);
    shell(folder, 'chmod 600 p/a; rmdir p/empty');
    assert.equal((await compared(folder, 'a.tgz', 'p')).isSame, true);
    assert.deepEqual(differencesIn(await compared(folder, '--metadata', 'a.zip', 'p')), [
      'different a',
      'onlyLeft empty/',
    ]);
    shell(folder, 'ln -sfn . p/lib');
    assert.deepEqual(differencesIn(await compared(folder, 'a.tgz', 'p')), ['different lib']);
  });
});

describe('compare, of two archives', () => {
  it('names the members that differ', async () => {
    const folder = folderWith({
      'a.zip': zipOf({ same: '1', edited: '2', gone: '3' }),
      'b.tgz': gzipSync(
        tarOf([
          ['same', '1'],
          ['edited', 'X'],
        ]),
      ),
    });
    const { status, stdout } = await cli(folder, ['compare', 'a.zip', 'b.tgz']);
    assert.equal(status, 1);
    assert.match(stdout, /^different: a\.zip\n {2}different: edited\n {2}only in a\.zip: gone\n[^]*\n1 different\n$/);
    assert.deepEqual(differencesIn(await api().compare(`${folder}/a.zip`, `${folder}/b.tgz`, { unpack: true })), [
      'different edited',
      'onlyLeft gone',
    ]);
  });

  const TAR = 'tar --mtime=@1 --owner=0 --group=0';
  const BUILDS: Record<string, [first: string, second: string, differences: string[]]> = {
    "members' times": [`${TAR} -cf a x y`, `${TAR} --mtime=@2 -cf b x y`, ['times']],
    modes: [`${TAR} -czf a x y`, `${TAR} --mode=700 -czf b x y`, ['modes']],
    owners: [`${TAR} -cf a x y`, `${TAR} --owner=5 -cf b x y`, ['owners']],
    order: [`${TAR} -cJf a x y`, `${TAR} -cJf b y x`, ['order']],
    'the compressor': [`${TAR} -czf a x y`, `${TAR} -cJf b x y`, ['compression']],
    'the level of compression': [`${TAR} -c x y | gzip -1 >a`, `${TAR} -c x y | gzip -9 >b`, ['compression']],
    "the time in gzip's header": ['touch -d @1 x; gzip -c x >a', 'touch -d @9 x; gzip -c x >b', ['times']],
    'whether it is compressed': ['cp x a', 'zstd -c x >b', ['compression']],
    "a zip's method": ['zip -qX0 a.zip x y; mv a.zip a', 'zip -qX9 b.zip x y; mv b.zip b', ['compression']],
    "a zip's times": [
      'zip -qX a.zip x y; mv a.zip a',
      'touch -d 2001-01-01 y; zip -qX b.zip x y; mv b.zip b',
      ['times'],
    ],
    "a zip's comment": ['zip -qX a.zip x y; cp a.zip a', 'echo text | zip -qz a.zip; mv a.zip b', ['headers']],
  };
  for (const [what, [first, second, differences]] of Object.entries(BUILDS)) {
    it(`fails two builds that differ only in ${what} and says so, but passes them with --unpack`, async function () {
      needsArchiveTools(this);
      const folder = folderWith({ x: noise(2000).toString('hex'), y: 'two' });
      shell(folder, `${first}; ${second}`);
      const { isSame, contents } = await compared(folder, 'a', 'b');
      assert.deepEqual([isSame, contents.isSame, contents.differences], [false, true, differences]);
      const { status, stdout } = await cli(folder, ['compare', 'a', 'b']);
      assert.equal(status, 1);
      assert.match(stdout, /Their contents are identical, and only the packaging differs/);
      assert.equal((await cli(folder, ['compare', '--unpack', 'a', 'b'])).status, 0);
    });
  }

  it('pairs the files under two top folders, which still count as a difference', async () => {
    const folder = folderWith({
      'a.zip': zipOf({ 'v1/a': '1', 'v1/b': '2' }),
      'b.zip': zipOf({ 'v2/a': '1', 'v2/b': 'X' }),
    });
    assert.deepEqual(differencesIn(await compared(folder, '--unpack', 'a.zip', 'b.zip')), ['moved v1/', 'different b']);
  });

  it('names extended attributes that differ, also beside other differences', async () => {
    const capable = tarOf([
      ['x', '38 SCHILY.xattr.security.capability=1\n11 mtime=5\n', 'x'],
      ['a', '1'],
    ]);
    const folder = folderWith({ 'a.tar': tarOf([['a', '1']]), 'b.tar': capable });
    assert.deepEqual((await compared(folder, 'a.tar', 'b.tar')).contents.differences, ['attributes', 'times']);
  });

  it('tells links apart that lead to the same content', async () => {
    const withLink = (target: string) =>
      tarOf([
        ['a', '1'],
        ['b', '1'],
        ['link', target, '2'],
      ]);
    const folder = folderWith({ 'a.tar': withLink('a'), 'b.tar': withLink('b') });
    assert.deepEqual((await compared(folder, 'a.tar', 'b.tar')).contents.differences, ['links']);
    assert.deepEqual(differencesIn(await compared(folder, '--unpack', '--metadata', 'a.tar', 'b.tar')), [
      'different link',
    ]);
  });

  it('says that one of them is damaged', async () => {
    const zip = zipOf({ a: '1' });
    const { status, stderr } = await cli(folderWith({ 'a.zip': zip, 'b.zip': zip.subarray(0, -25) }), [
      'compare',
      'a.zip',
      'b.zip',
    ]);
    assert.equal(status, 1);
    assert.match(stderr, /b\.zip: The zip is truncated/);
  });
});

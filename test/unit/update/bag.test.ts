import assert from 'node:assert/strict';
import { cli } from '../../support/command-line';
import { backdate, folderWith, line, md5, writeFiles } from '../../support/files';
import { json, textOf } from '../../support/updating';

describe('updating a bag', () => {
  const TAGS = {
    'bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
    'bag-info.txt': 'Title: Archive\nPayload-Oxum: 2.2\n',
    'manifest-sha256.txt': line('a', 'data/a') + line('b', 'data/b'),
  };
  const PAYLOAD = { 'data/a': 'a', 'data/b': 'b' };

  for (const [name, damaged] of [
    ['bag-info.txt', TAGS['bag-info.txt'].replace('Ar', 'AX')],
    ['manifest-sha256.txt', line('a', 'data/a')],
  ])
    it(`does not take decay in ${name} along with a new file`, async () => {
      const tagManifest = Object.entries(TAGS)
        .map(([name, text]) => line(text, name))
        .join('');
      const folder = folderWith({ ...TAGS, ...PAYLOAD, [name]: damaged, 'tagmanifest-sha256.txt': tagManifest });
      writeFiles(backdate(folder, 1, name), { 'data/new': 'new' });
      const { status, possibleDecay, isWritten } = await json(folder, 'update', '.');
      assert.deepEqual([status, possibleDecay, isWritten, textOf(folder, name)], [1, [name], false, damaged]);
      assert.deepEqual(
        [(await json(folder, 'update', '--accept', name, '.')).status, (await json(folder, 'check', '.')).status],
        [0, 0],
      );
    });

  for (const older of ['manifest-md5.txt', 'manifest-sha256.txt'])
    for (const flags of [[], ['--new-only']])
      it(`adds no file to one manifest that another suspects, with an older ${[older, ...flags].join(' and ')}`, async () => {
        const partial = `${md5('b')}  data/b\n`;
        const folder = folderWith({ ...TAGS, ...PAYLOAD, 'data/a': 'X', 'manifest-md5.txt': partial });
        backdate(backdate(folder, 1, older), 2, 'data/a');
        const { status, added, possibleDecay } = await json(folder, 'update', ...flags, '.');
        assert.deepEqual(
          [status, added, possibleDecay, textOf(folder, 'manifest-md5.txt')],
          [1, [], ['data/a'], partial],
        );
        await json(writeFiles(folder, PAYLOAD), 'update', ...flags, '.');
        assert.equal((await json(folder, 'check', '.')).status, 0);
      });

  for (const [listed, onDisk] of [
    ['./data/a', 'data/a'],
    ['data/\u00e9', 'data/e\u0301'],
  ])
    it(`keeps a decayed file out of every manifest, if one spells it ${listed}`, async () => {
      const partial = `${md5('b')}  data/b\n`;
      const manifests = { 'manifest-md5.txt': partial, 'manifest-sha256.txt': line('a', listed) + line('b', 'data/b') };
      const folder = backdate(folderWith({ ...TAGS, ...manifests, 'data/b': 'b', [onDisk]: 'X' }), 1, onDisk);
      assert.deepEqual([(await json(folder, 'update', '.')).status, textOf(folder, 'manifest-md5.txt')], [1, partial]);
    });

  for (const name of ['data/a', 'data/moved/a'])
    it(`keeps a digest in every manifest, if any is newer than ${name}, which differs`, async () => {
      const older = `${md5('a')}  data/a\n${md5('b')}  data/b\n`;
      const folder = folderWith({ ...TAGS, 'data/b': 'b', [name]: 'X', 'manifest-md5.txt': older });
      backdate(backdate(folder, 2, 'manifest-md5.txt'), 1, name);
      const { updated, added, possibleDecay } = await json(folder, 'update', '.');
      assert.deepEqual([updated, added, possibleDecay], [[], [], [name]]);
      assert.equal(textOf(folder, 'manifest-md5.txt'), older.replace('data/a', name));
    });

  it('with --new-only takes into the Oxum the new files, and no loss', async () => {
    const oxumWith = async (a: string) => {
      const folder = folderWith({ ...TAGS, ...PAYLOAD, 'data/a': a, 'data/new': 'new' });
      await cli(folder, ['update', '--new-only', '.']);
      return /Oxum: (.*)/.exec(textOf(folder, 'bag-info.txt'))[1];
    };
    assert.deepEqual([await oxumWith('a'), await oxumWith('')], ['5.3', '2.2']);
  });

  it('leaves nothing out of the payload, and says so', async () => {
    const folder = folderWith({ ...TAGS, ...PAYLOAD, 'data/junk': '', 'data/.hashwright-resume-x': '' });
    assert.match((await cli(folder, ['update', '--exclude', 'junk', '.'])).stderr, /No file was excluded/);
    assert.equal((await cli(folder, ['check', '.'])).status, 0);
  });
});

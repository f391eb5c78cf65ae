import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { cli } from '../../../../support/command-line';
import { outline, textOf, update } from '../../../../support/embedded';
import { backdate, folderWith, line, md5, sha256, writeFiles, type Files } from '../../../../support/files';
import { accepts, needs, tool } from '../../../../support/programs';
import { checkSigned, needsSigningTools, sshPublisher } from '../../../../support/signers';

describe('a bag', () => {
  const CHANGES: Record<string, (folder: string) => unknown> = {
    'a changed file': (folder) => writeFiles(folder, { 'data/a.txt': 'A' }),
    'a new file': (folder) => writeFiles(folder, { 'data/.git/50% new': '' }),
    'a file that is gone': (folder) => rmSync(path.join(folder, 'data/a.txt')),
    'a moved file': (folder) => renameSync(path.join(folder, 'data/a.txt'), path.join(folder, 'data/c.txt')),
    'a wrong Oxum': (folder) =>
      writeFiles(folder, { 'bag-info.txt': textOf(folder, 'bag-info.txt').replace('3.2', '4.2') }),
    'an edited tag file': (folder) =>
      writeFiles(folder, { 'bag-info.txt': `${textOf(folder, 'bag-info.txt')}Title: x\n` }),
  };
  for (const [title, change] of Object.entries(CHANGES)) {
    it(`fails with ${title} and is fixed, as bagit-python has it`, async function () {
      needs(this, 'bagit.py');
      const folder = folderWith({ 'a.txt': 'a', 'sub/100% é.txt': 'bb' });
      tool(folder, 'bagit.py', '--md5', '--sha256', '.');
      backdate(folder, 1, ...readdirSync(folder).filter((name) => name.includes('manifest')));
      const both = async () => [
        (await cli(folder, ['check', '.'])).status,
        accepts(folder, 'bagit.py', '--validate', '.'),
      ];
      assert.deepEqual(await both(), [0, true]);
      change(folder);
      assert.deepEqual(await both(), [1, false]);
      assert.equal((await cli(folder, ['update', 'bagit.txt'])).status, 0);
      assert.deepEqual(await both(), [0, true]);
    });
  }

  const bag = (version: string, files: Files) =>
    folderWith({
      'bagit.txt': `BagIt-Version: ${version}\r\nTag-File-Character-Encoding: UTF-8\r\n`,
      'data/a': 'a',
      'data/b': 'b',
      'manifest-md5.txt': `${md5('a')} data/a\n${md5('b')} data/b\n`,
      ...files,
    });
  const FAULTS: [Files, RegExp][] = [
    [{ 'manifest-sha256.txt': `${sha256('a')} data/a\n` }, /manifest-sha256\.txt does not list data\/b/],
    [{ 'manifest-sha256.txt': `${sha256('a')} data/a\n${sha256('x')} data/b\n` }, /^failed/],
    [{ 'manifest-sha256.txt': `MD5 (data/a) = ${md5('a')}\nMD5 (data/b) = ${md5('b')}\n` }, /wrong algorithm/],
    [{ 'manifest-made-up.txt': '' }, /does not include an algorithm/],
    [{ 'manifest-md5.txt': `${md5('a')} data/a\n${md5('a')} data/a\n${md5('b')} data/b\n` }, /listed twice/],
    [
      { 'manifest-md5.txt': `${md5('a')} data/a\n${md5('b')} data/b\n${md5('a')} data/../../x\n` },
      /is outside the bag/,
    ],
    [{ 'tagmanifest-md5.txt': `${md5('a')} data/a\n` }, /tag manifest must not list.*does not list manifest-md5/],
    [{ 'bag-info.txt': 'Payload-Oxum: 2.3\n' }, /Payload-Oxum .* is 2\.3, but the payload has 2\.2/],
    [{ 'fetch.txt': 'https://example.invalid/c 1 data/c\n' }, /does not list data\/c/],
    [{ 'bagit.txt': 'BagIt-Version: 1.0\n' }, /must state/],
  ];
  it('names each fault against RFC 8493', async () => {
    assert.deepEqual(await outline(bag('1.0', {}), 'bagit.txt'), ['ok', 'data/a ok', 'data/b ok']);
    for (const [files, expected] of FAULTS) {
      const text = (await outline(bag('1.0', files), 'bagit.txt')).join();
      assert.match(text, expected);
      assert.doesNotMatch(text, /^ok/);
    }
  });

  it('is signed only through a list that leads to all of its payload', async function () {
    needsSigningTools(this);
    const { key, sign } = sshPublisher();
    const files = (a: string, version = '1.0') => {
      const manifest = line(a, 'data/a');
      return {
        'bagit.txt': `BagIt-Version: ${version}\nTag-File-Character-Encoding: UTF-8\n`,
        'data/a': a,
        'manifest-sha256.txt': manifest,
        'tagmanifest-sha256.txt': line(manifest, 'manifest-sha256.txt'),
      };
    };
    const signed = (name: string) => ({ [`${name}.sig`]: sign(files('good')[name], name) });
    const outcome = async (files: Files, ...flags: string[]) =>
      (await checkSigned(files, [...flags, '.'], key)).outcome;
    assert.equal(await outcome({ ...files('evil'), ...signed('bagit.txt') }), 'none incomplete 1');
    for (const name of ['manifest-sha256.txt', 'tagmanifest-sha256.txt']) {
      const good = { ...files('good'), ...signed(name) };
      assert.deepEqual(
        [await outcome(good), await outcome(good, '--signature', `${name}.sig`)],
        ['trusted ok 0', 'trusted ok 0'],
      );
      assert.equal(await outcome(good, '--audit'), 'trusted ok 0');
      assert.equal(
        await outcome({ ...files('good'), 'bag.sig': good[`${name}.sig`] }, '--signature', 'bag.sig'),
        'trusted ok 0',
      );
      const tags = `${md5('x')}  run.sh\n${md5(good['manifest-sha256.txt'])}  manifest-sha256.txt\n`;
      assert.match(
        (await checkSigned({ ...good, 'run.sh': 'x', 'tagmanifest-md5.txt': tags }, ['.'], key)).said,
        /but not run\.sh/,
      );
      assert.match(
        (await checkSigned({ ...good, 'bag-info.txt': 'Title: x\n', 'fetch.txt': '' }, ['--audit', '.'], key)).said,
        /but not bag-info\.txt, fetch\.txt\./,
      );
      const other = name.startsWith('tag') ? name.slice(3) : `tag${name}`;
      for (const given of [`${name}.sig`, 'bag.sig']) {
        const beside = { ...files('good'), [`${other}.sig`]: sign('something else', other) };
        assert.equal(await outcome({ ...beside, [given]: good[`${name}.sig`] }, '--signature', given), 'bad failed 1');
        assert.equal(
          await outcome({ ...files('good'), ...signed(other) }, '--signature', given),
          'unsupported incomplete 1',
        );
      }
      assert.equal(
        (await checkSigned({ ...files('evil'), 'k.pub': key, ...signed(name) }, ['.'])).outcome,
        'bad failed 1',
      );
      const planted = { ...files('good', '0.97'), 'data/evil': 'x', 'manifest-md5.txt': `${md5('x')}  data/evil\n` };
      assert.equal(await outcome({ ...planted, ...signed(name) }), 'none incomplete 1');
    }
  });

  it('is no better signed than its weakest manifest', async function () {
    needsSigningTools(this);
    const { key, sign } = sshPublisher();
    const tags = line(`${md5('a')} data/a\n${md5('b')} data/b\n`, 'manifest-md5.txt');
    const folder = bag('1.0', { 'tagmanifest-sha256.txt': tags, 'tagmanifest-sha256.txt.sig': sign(tags, 'x'), key });
    assert.match((await cli(folder, ['check', '--key', 'key', '.'])).stderr, /uses MD5, which is weak/);
    assert.match(
      (await cli(folder, ['check', '--key', 'key', 'tagmanifest-sha256.txt'])).stderr,
      /payload files were not checked/,
    );
  });

  it('may be covered by its manifests together before version 1.0', async () => {
    assert.equal((await outline(bag('0.97', FAULTS[0][0]), 'bagit.txt'))[0], 'ok');
  });

  it('keeps the entry of a file that is yet to be fetched, and the Oxum', async () => {
    const folder = bag('1.0', {
      'fetch.txt': 'https://example.invalid/b 1 data/b\n',
      'bag-info.txt': 'Payload-Oxum: 2.2\n',
    });
    rmSync(path.join(folder, 'data/b'));
    const { isWritten, missing } = await update(folder, 'bagit.txt');
    assert.deepEqual([isWritten, missing], [false, ['data/b']]);
  });

  it('gets its Oxum in the encoding that bag-info.txt has', async () => {
    for (const encoding of ['utf16le', 'latin1', 'utf8'] as const) {
      const info = (oxum: string) =>
        Buffer.from(`${encoding === 'latin1' ? '' : '\ufeff'}Payload-Oxum: ${oxum}\r\nTitle: é\n`, encoding);
      const folder = bag('1.0', { 'bag-info.txt': info('9.9') });
      await update(folder, 'bagit.txt');
      assert.deepEqual(readFileSync(path.join(folder, 'bag-info.txt')), info('2.2'));
    }
  });

  it('keeps the digest of a file that may have decayed, and the Oxum', async () => {
    const folder = backdate(bag('1.0', { 'data/a': '', 'bag-info.txt': 'Payload-Oxum: 2.2\n' }), 1, 'data/a');
    assert.match((await cli(folder, ['update', '.'])).stdout, /data\/a: POSSIBLE DECAY/);
    assert.equal(textOf(folder, 'bag-info.txt'), 'Payload-Oxum: 2.2\n');
    const [{ source, line, status }] = JSON.parse((await cli(folder, ['check', '--json', '.'])).stdout).entries;
    assert.deepEqual([source, line, status], ['manifest-md5.txt', 1, 'mismatch']);
  });
});

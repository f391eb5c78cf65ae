import iconv from '@vscode/iconv-lite-umd';
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { CLI, cli } from '../../support/command-line';
import { backdate, folderWith, line, md5, sha256, writeFiles } from '../../support/files';
import { inDist } from '../../support/product';
import { needs, outcomeOf, tool } from '../../support/programs';
import { archive, json, textOf } from '../../support/updating';

describe('update', () => {
  const LIST = line('same', 'same') + line('old', 'edited') + line('moved', 'before') + line('gone', 'gone');
  const FILES = { same: 'same', edited: 'new', 'sub/after': 'moved', added: 'added', SHA256SUMS: LIST };

  it('adds, follows, drops and takes, and says so; a dry run only says so', async () => {
    const folder = archive(FILES);
    const said = 'added: ADDED\nbefore: MOVED to sub/after\ngone: REMOVED\nedited: UPDATED\n';
    assert.deepEqual([(await cli(folder, ['update', '--dry-run', 'SHA256SUMS'])).stdout, textOf(folder)], [said, LIST]);
    const { status, stdout } = await cli(folder, ['update', 'SHA256SUMS']);
    assert.deepEqual([status, stdout], [0, said]);
    assert.equal(
      textOf(folder),
      line('same', 'same') + line('new', 'edited') + line('moved', 'sub/after') + line('added', 'added'),
    );
    assert.equal((await json(folder, 'update', 'SHA256SUMS')).isWritten, false);
  });

  it('and create tell of a signature beside a list that they rewrite, and of no other', async () => {
    const reminder = /SHA256SUMS\.sig is no longer valid\. If you made that signature, sign the file again\./;
    const folder = archive({ ...FILES, 'SHA256SUMS.sig': '' });
    assert.match((await cli(folder, ['update', 'SHA256SUMS'])).stderr, reminder);
    assert.doesNotMatch((await cli(folder, ['update', 'SHA256SUMS'])).stderr, reminder);
    writeFiles(folder, { later: 'later' });
    assert.match((await cli(folder, ['create', '--force', '.'])).stderr, reminder);
    assert.doesNotMatch((await cli(folder, ['create', '--output', '-', '.'])).stderr, reminder);
  });

  it('with --new-only reads no listed file, and removes no entry', async () => {
    const folder = archive(FILES, 'edited');
    const { status, missing } = await json(folder, 'update', '--new-only', 'SHA256SUMS');
    assert.deepEqual(
      [status, missing, textOf(folder)],
      [0, ['gone'], LIST.replace('before', 'sub/after') + line('added', 'added')],
    );
  });

  it('keeps the encoding, the mark, the line ends and the dialect', async () => {
    const entry = (content: string, name: string) => `MD5 (${name}) = ${md5(content).toUpperCase()}`;
    for (const save of [
      (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
      (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
      (text: string) => Buffer.from(text.replaceAll('\n', '\r')),
      (text: string) => Buffer.from(iconv.encode(text, 'windows1251')),
    ])
      for (const flags of [[], ['--new-only']]) {
        const before = `# mine\n${entry('a', 'отчёт')}`;
        const folder = backdate(folderWith({ отчёт: 'a', файл: 'b', list: save(before) }), 1, 'list');
        assert.equal((await cli(folder, ['update', ...flags, 'list'])).status, 0);
        assert.deepEqual(readFileSync(path.join(folder, 'list')), save(`${before}\n${entry('b', 'файл')}\n`));
      }
  });

  it('takes names that are not Unicode', async function () {
    requires(this, 'any byte in a name');
    const folder = archive({ a: 'a', SHA256SUMS: line('a', 'a') });
    for (const name of ['\xe9', '\xff']) {
      writeFileSync(Buffer.from(`${folder}/${name}`, 'latin1'), 'x');
      assert.equal((await cli(folder, ['update', 'SHA256SUMS'])).status, 0);
    }
    assert.equal(
      readFileSync(path.join(folder, 'SHA256SUMS'), 'latin1'),
      line('a', 'a') + line('x', '\xe9') + line('x', '\xff'),
    );
  });

  it('keeps the digest of a file that has decayed, run after run, until it is told to take it', async () => {
    const folder = archive({ ...FILES, same: 'rot!' }, 'same');
    for (let run = 0; run < 2; run++) {
      const { status, possibleDecay } = await json(folder, 'update', 'SHA256SUMS');
      assert.deepEqual([status, possibleDecay], [1, ['same']]);
      assert.ok(textOf(folder).startsWith(line('same', 'same') + line('new', 'edited')));
    }
    assert.match((await cli(folder, ['check', 'SHA256SUMS'])).stderr, /Possible corruption.*: same\n/);
    assert.deepEqual((await json(folder, 'check', 'SHA256SUMS')).possibleDecay, ['same']);
    assert.deepEqual((await json(folder, 'update', '--accept-older', 'SHA256SUMS')).updated, ['same']);
    assert.doesNotMatch((await cli(archive(FILES), ['check', 'SHA256SUMS'])).stderr, /corruption/);
  });

  it('takes only the older files that it is told to, wherever they have moved', async () => {
    const SHA256SUMS = ['./a', 'b', 'c', 'd', 'e'].map((name) => line(name, name)).join('');
    const files = { a: 'edit', b: 'rot', 'sub/c': 'edit', 'sub/d': 'rot', e: 'e' };
    const folder = archive({ ...files, SHA256SUMS }, ...Object.keys(files));
    const { possibleDecay } = await json(folder, 'update', '--accept', 'a', '--accept', 'sub/c', 'SHA256SUMS');
    assert.deepEqual(possibleDecay, ['b', 'sub/d']);
    assert.deepEqual(
      (await json(folder, 'check', 'SHA256SUMS')).entries.flatMap(({ name, status }) => (status === 'ok' ? [] : name)),
      ['b', 'sub/d'],
    );
  });

  it('keeps it if the file has moved too', async () => {
    const folder = archive({ a: 'a', '2025/b': 'rot', SHA256SUMS: line('a', 'a') + line('b', 'inbox/b') }, '2025/b');
    assert.deepEqual(
      [(await json(folder, 'update', 'SHA256SUMS')).possibleDecay, textOf(folder)],
      [['2025/b'], line('a', 'a') + line('b', '2025/b')],
    );
  });

  it('changes nothing if no listed file is there', async () => {
    for (const flags of [[], ['--new-only'], ['--accept-older']]) {
      const folder = archive({ stray: 'same', SHA256SUMS: LIST });
      const { status, stderr } = await cli(folder, ['update', ...flags, 'SHA256SUMS']);
      assert.deepEqual(
        [status, /none of the listed files/.test(stderr), textOf(folder), readdirSync(folder).length],
        [1, true, LIST, 2],
      );
    }
  });

  it('does not fit the list to another folder for the sake of a namesake there', async () => {
    const list = (prefix: string) => ['README', 'f1', 'f2'].map((name) => line(name, prefix + name)).join('');
    for (const flags of [[], ['--new-only']])
      for (const [name, text] of [
        ['drive/SHA256SUMS', list('')],
        ['SHA256SUMS', list('drive/')],
      ]) {
        const folder = backdate(folderWith({ README: 'README', private: '', [name]: text }), 1, name);
        const { status, stderr } = await cli(folder, ['update', ...flags, name]);
        assert.deepEqual([status, /too few/.test(stderr), textOf(folder, name)], [1, true, text]);
      }
  });

  it("takes a rebuilt folder whose list has the folder's own name before every file", async () => {
    const folder = backdate(
      folderWith({ 'dist/a': 'new', 'dist/SHA256SUMS': line('old', 'dist/a') }),
      1,
      'dist/SHA256SUMS',
    );
    await cli(folder, ['update', 'dist/SHA256SUMS']);
    assert.equal(textOf(folder, 'dist/SHA256SUMS'), line('new', 'dist/a'));
  });

  it('keeps the entries behind a broken link', async function () {
    requires(this, 'symbolic links');
    const list = line('a', 'a') + line('f', 'drive/f') + line('g', 'g');
    const folder = archive({ a: 'a', SHA256SUMS: list });
    for (const name of ['drive', 'g']) symlinkSync('../unplugged', path.join(folder, name));
    assert.deepEqual([(await cli(folder, ['update', 'SHA256SUMS'])).status, textOf(folder)], [1, list]);
  });

  it('drops a file that has become a folder', async () => {
    const folder = archive({ a: 'a', 'b/c': 'c', SHA256SUMS: line('a', 'a') + line('b', 'b') });
    assert.deepEqual(
      [(await cli(folder, ['update', 'SHA256SUMS'])).status, textOf(folder)],
      [0, line('a', 'a') + line('c', 'b/c')],
    );
  });

  it('learns an algorithm that is not stated before it adds to a list, or says that it could not', async function () {
    needs(this, 'b3sum');
    const folder = folderWith({ a: 'a', b: 'b' });
    writeFiles(folder, { list: tool(folder, 'b3sum', 'a', 'b'), new: 'new' });
    renameSync(path.join(folder, 'b'), path.join(folder, 'c'));
    await cli(folder, ['update', '--new-only', 'list']);
    assert.equal(textOf(folder, 'list'), tool(folder, 'b3sum', 'a', 'c', 'new'));

    const edited = backdate(folderWith({ a: 'edited', new: '', list: tool(folder, 'b3sum', 'a') }), 1, 'list');
    assert.match((await cli(edited, ['update', '--new-only', 'list'])).stderr, /does not say which algorithm/);
    assert.match((await cli(edited, ['update', '-n', 'list'])).stderr, /SHA-256 was assumed/);
  });

  it("keeps a moved and decayed file's digest among others of its name", async () => {
    const list = line('a', 'a') + line('photo', 'x/I.jpg');
    const files = { a: 'a', 'y/I.jpg': 'rot', 'z/I.jpg': 'other', SHA256SUMS: list };
    const one = archive(files, 'y/I.jpg');
    const two = archive(files, 'y/I.jpg', 'z/I.jpg');
    assert.deepEqual(
      [(await json(one, 'update', 'SHA256SUMS')).possibleDecay, textOf(one)],
      [['y/I.jpg'], list.replace('x/', 'y/') + line('other', 'z/I.jpg')],
    );
    assert.deepEqual(
      [(await json(two, 'update', 'SHA256SUMS')).possibleDecay, textOf(two)],
      [['y/I.jpg', 'z/I.jpg'], list],
    );
  });

  it('guards a file that was only touched, from the next update on', async () => {
    const folder = backdate(backdate(folderWith({ a: 'a', SHA256SUMS: line('a', 'a') }), 9, 'SHA256SUMS'), 5, 'a');
    await cli(folder, ['update', 'SHA256SUMS']);
    backdate(writeFiles(folder, { a: 'A' }), 5, 'a');
    assert.deepEqual((await json(folder, 'update', 'SHA256SUMS')).possibleDecay, ['a']);
  });

  it('keeps names absolute, and a list for one file to that file', async () => {
    const folder = folderWith({ 'data/a': 'a', 'data/b': 'b' });
    const [a, b] = ['a', 'b'].map(
      (name) => `SHA256 (${path.join(folder, 'data', name).replaceAll('\\', '/')}) = ${sha256(name)}\n`,
    );
    writeFiles(folder, { 'lists/all': a });
    await cli(folder, ['update', 'lists/all']);
    assert.equal(textOf(folder, 'lists/all'), a + b);
    writeFiles(folder, { 'data/a.sha256': line('a', 'a') });
    assert.deepEqual((await json(folder, 'update', 'data/a.sha256')).added, []);
  });

  it('follows a change of case where the old name no longer opens the file', async () => {
    const folder = archive({ 'f.jpg': 'f', SHA256SUMS: line('f', 'f.JPG') });
    const name = existsSync(path.join(folder, 'f.JPG')) ? 'f.JPG' : 'f.jpg';
    assert.deepEqual([(await cli(folder, ['update', 'SHA256SUMS'])).status, textOf(folder)], [0, line('f', name)]);
  });

  it('and create leave the old list whole when it cannot be written', function () {
    requires(this, "Unix's shell and signals");
    const many = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`f${index}`, '']));
    for (const command of [
      ['update', 'SHA256SUMS'],
      ['create', '--force', '.'],
    ]) {
      const folder = archive({ ...many, ...FILES });
      const args = ['-c', 'trap "" XFSZ; ulimit -f 4; exec "$@"', 'sh', process.execPath, CLI, ...command];
      assert.deepEqual([outcomeOf('sh', args, { cwd: folder }).status, textOf(folder)], [1, LIST]);
    }
  });

  it('are in the API, with verify', async () => {
    const api = createRequire(import.meta.url)(inDist('api.js'));
    const folder = folderWith({ a: 'a', 'b.tmp': '' });
    const { path: list, files, leftOut } = await api.createChecksumFile(folder, { exclude: ['*.tmp'] });
    assert.deepEqual([files, leftOut, textOf(folder)], [1, ['b.tmp'], line('a', 'a')]);
    await assert.rejects(api.createChecksumFile(folder), /already exists/);
    assert.deepEqual((await api.updateChecksumFile(list)).added, ['b.tmp']);
    const verdicts = [undefined, md5('a'), md5('b')].map(
      async (digest) => (await api.verifyFile(path.join(folder, 'a'), digest)).verdict,
    );
    assert.deepEqual(await Promise.all(verdicts), ['ok', 'ok', 'failed']);
  });
});

// Which file a name leads to: one base folder for a list, and no file for two names.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { toPublicReport } from '../../../src/present/json';
import { overriding } from '../../../src/engine/overriding';
import { has } from '../../support/abilities';
import { cli } from '../../support/command-line';
import { folderWith, md5, sha256, type Files } from '../../support/files';
import { backend } from '../../support/product';
import { verify } from '../../support/verifying';

const listing = (...names: string[]) => names.map((name) => `${sha256('x')}  ${name}\n`).join('');
const holding = (...names: string[]) => Object.fromEntries(names.map((name) => [name, 'x']));

async function check(files: Files, list = 'list', options = {}) {
  const root = folderWith(files);
  const report = await verify(root, list, { root, ...options });
  const within = (file?: string) => file && (path.relative(root, file).replaceAll(path.sep, '/') || '.');
  const read = report.rows.map((row) => (row.file ? within(row.path) : row.status));
  return { ...toPublicReport(report), read, otherBase: within(report.otherBase) };
}

describe('the base folder', () => {
  it("is the list's own if any entry is there, and another is only offered", async () => {
    const { read, verdict, otherBase, notes } = await check(
      { ...holding('a', 'b', 'copy/b'), 'copy/list': listing('a', 'b') },
      'copy/list',
    );
    assert.deepEqual([verdict, read, otherBase], ['incomplete', ['missing', 'copy/b'], '.']);
    assert.deepEqual(notes, ['The missing files were found in ../ (relative to the checksum file).']);
  });

  it('is else one parent, no higher than the root, with one note', async () => {
    const files = { ...holding('top', 'in/out/a', 'in/b'), 'in/sums/list': listing('out/a', 'b', 'top') };
    const { read, notes, entries } = await check(files, 'in/sums/list');
    assert.deepEqual(read, ['in/out/a', 'in/b', 'missing']);
    assert.match(notes[0], /looked up in the parent folder \.\./);
    assert.deepEqual(
      entries.map(({ note }) => note),
      [undefined, undefined, undefined],
    );
    assert.deepEqual((await check(files, 'in/sums/list', { root: undefined })).read, ['missing', 'missing', 'missing']);
  });

  it('is not the parent of a copy that has lost every file', async () => {
    const files = { ...holding('a'), list: listing('a'), 'copy/list': listing('a') };
    assert.deepEqual((await check(files, 'copy/list')).read, ['missing']);
  });

  it('is not decided by a list that names itself', async () => {
    assert.equal((await check({ ...holding('a'), 'sums/list': listing('list', 'a') }, 'sums/list')).read[1], 'a');
  });

  for (const prefix of ['dist/', './build/out/', '/home/builder/', 'D:\\a b\\', '\\\\server\\share\\']) {
    it(`may have ${prefix} taken off every name`, async () => {
      const { read, notes } = await check({
        ...holding('a', 'sub/a'),
        list: listing(`${prefix}a`, `${prefix}sub/a`, `${prefix}gone/a`),
      });
      assert.deepEqual(read, ['a', 'sub/a', 'missing']);
      assert.equal(notes.filter((note) => note.includes('at the start of each path was ignored')).length, 1);
    });
  }

  it('has no more taken off than it must, and nothing that is a folder here', async () => {
    const list = listing('C:/w/sub/a', 'C:/w/sub/b');
    assert.deepEqual((await check({ ...holding('a', 'b', 'sub/b'), list })).read, ['missing', 'sub/b']);
    assert.deepEqual((await check({ ...holding('a', 'b', 'sub/other'), list })).read, ['missing', 'missing']);
    assert.deepEqual((await check({ ...holding('a', 'sub/other'), list: listing('sub/a') })).read, ['missing']);
  });

  it('finds downloads that lie in one folder, unless two entries could mean the same one', async () => {
    const list = listing('win/a', 'mac/b', 'win/c', 'mac/c');
    assert.deepEqual((await check({ ...holding('a', 'b', 'c'), list })).read, ['a', 'b', 'missing', 'missing']);
    assert.deepEqual((await check({ ...holding('a', 'mac/other'), list })).read, Array(4).fill('missing'));
  });

  it('prefers the copy beside the list to the original that the names lead to', async () => {
    const files = { ...holding('dist/a', 'dist/b', 'copy/a'), 'copy/list': listing('dist/a', 'dist/b') };
    assert.deepEqual((await check(files, 'copy/list')).read, ['copy/a', 'missing']);
  });

  it("does not let another machine's path be ignored while its file may be here", async () => {
    const { verdict, entries } = await check(
      { ...holding('a'), b: 'damaged', list: listing('a', 'D:\\out\\b') },
      'list',
      { ignoreMissing: true },
    );
    assert.deepEqual(
      [verdict, entries[1].note],
      [
        'incomplete',
        'Not found. The folder has a file with a similar name, b, which is not listed and was not checked.',
      ],
    );
  });

  it('can be given on the command line, which says when that would matter', async () => {
    const root = folderWith({
      'data/a': 'x',
      'data/list': listing('a'),
      'data/lost': listing('b'),
      'work/a': 'damaged',
      'work/b': 'x',
    });
    const run = (...args: string[]) => cli(path.join(root, 'work'), ['check', ...args]);
    assert.match(
      (await run('../data/list')).stderr,
      /The files in \.\.\/data were checked, not the files .* current folder.*\n.*OK/,
    );
    assert.equal((await run('--base', '.', '../data/list')).stdout.slice(0, 9), 'a: FAILED');
    assert.match((await run('../data/lost')).stderr, /were found in \.\.\/work.*\n.*Use --base \. to check them there/);
    assert.deepEqual([(await run('../data/lost')).status, (await run('--base', '.', '../data/lost')).status], [1, 0]);
    assert.equal(JSON.parse((await run('--json', '../data/lost')).stdout).otherBase, path.join(root, 'work'));
    assert.equal((await run('--base', 'nowhere', '../data/list')).status, 2);
  });
});

describe('two names', () => {
  const CASES: [string, string[], string[], string[]][] = [
    ['in another case', ['Logo.png', 'logo.png'], ['logo.png'], ['missing', 'logo.png']],
    ['in folders of another case', ['Docs/a', 'docs/a'], ['docs/a'], ['missing', 'docs/a']],
    ['in another Unicode form', ['cafe\u0301', 'caf\u00e9'], ['caf\u00e9'], ['missing', 'caf\u00e9']],
    ['with a stray blank', ['a ', 'a'], ['a'], ['missing', 'a']],
    // On Windows a backslash is no other separator, and these are one name.
    ['with another separator', ['sub\\a', './sub/a'], ['sub/a'], [has('Windows') ? 'sub/a' : 'missing', 'sub/a']],
    ['that both only nearly fit', ['LOGO.png', 'Logo.png'], ['logo.png'], ['unreadable', 'unreadable']],
    [
      'one of which has more words',
      ['a.bin (copy)', 'a.bin (old one)', 'a.bin'],
      ['a.bin'],
      ['missing', 'missing', 'a.bin'],
    ],
  ];
  for (const [how, names, present, expected] of CASES) {
    it(`never lead to one file: ${how}`, async () =>
      assert.deepEqual((await check({ ...holding(...present), list: listing(...names) })).read, expected));
  }

  it('are one where two tools wrote it with either separator', async () => {
    const list = `${md5('x')}  sub\\a\n${listing('sub/a', './sub/a')}`;
    assert.equal((await check({ ...holding('sub/a'), list })).verdict, 'ok');
  });

  it('are kept apart where the file system takes them for one', async () => {
    // Opens a file in whichever case it has, as Windows and macOS do.
    const anyCase = (file: string) =>
      existsSync(file) ? file : path.join(path.dirname(file), path.basename(file).toLowerCase());
    const engine = overriding(backend.engine, {
      hashFiles: (paths, ...rest) => backend.engine.hashFiles(paths.map(anyCase), ...rest),
    });
    const folder = folderWith({ 'logo.png': 'x', list: listing('Logo.png', 'logo.png') });
    const { rows } = await verify(folder, 'list', {}, { ...backend, engine });
    assert.deepEqual(
      rows.map(({ status }) => status),
      ['missing', 'ok'],
    );
  });

  it('from addresses that end alike are not checked against one download', async () => {
    const list = `${sha256('x')}  https://example.org/win/a.zip\n${sha256('y')}  https://example.org/mac/a.zip\n`;
    assert.deepEqual((await check({ ...holding('a.zip'), list })).read, ['refused', 'refused']);
  });
});

describe('a name in another case', () => {
  it('has the same letters', async () => {
    assert.deepEqual(
      (await check({ ...holding('straße', 'ΟΔΟΣ'), list: listing('strasse', 'οδος') })).entries.map(
        ({ status }) => status,
      ),
      ['missing', 'ok'],
    );
  });
});

describe('a bare digest', () => {
  const CASES: [string, string[], string][] = [
    ['tool-1.2.md5', ['tool-1.2.tar.gz', 'tool-1.2.tar.gz.asc', 'tool-1.2.1.zip'], 'tool-1.2.tar.gz'],
    ['tool.md5', ['tool', 'tool.zip'], 'tool'],
    ['tool.md5', ['tool.exe', 'tool.zip'], 'refused'],
    ['tool.md5', ['tool.zip.part'], 'missing'],
    ['tool.zip.md5', ['tool.zip.bak', 'tool.exe'], 'missing'],
  ];
  for (const [list, present, expected] of CASES) {
    it(`in ${list} beside ${present.join(' and ')} is ${expected}`, async () =>
      assert.deepEqual((await check({ ...holding(...present), [list]: md5('x') }, list)).read, [expected]));
  }
});

describe("a leniency that is the list's", () => {
  it('is noted once', async () => {
    const { notes, entries } = await check({ ...holding('sub/a', 'sub/b'), list: listing('sub\\a', 'sub\\b') });
    assert.deepEqual(
      [notes, entries.map(({ note }) => note)],
      [has('Windows') ? [] : ['Backslashes were read as folder separators.'], [undefined, undefined]],
    );
  });
});

// One rule for what every walk leaves out, held to Git's reading of the same patterns.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { relativeName } from '../../../src/engine/disk/disk';
import { diskEngine } from '../../../src/engine/disk/disk-engine';
import { filterOf } from '../../../src/engine/filter';
import { cli } from '../../support/command-line';
import { folderWith, sha256, writeFiles } from '../../support/files';
import { backend } from '../../support/product';
import { needs, tool } from '../../support/programs';

const NAMES = [
  'a.jpg',
  'a.tmp',
  'keep.tmp',
  '{a,b}',
  'cache/x.jpg',
  'cache/keep.tmp',
  'sub/a.jpg',
  'sub/b.png',
  'sub/b.tmp',
  'sub/cache',
  'sub/deep/c.tmp',
  'sub/deep/é.png',
];
const tree = (more = {}) => folderWith({ ...Object.fromEntries(NAMES.map((name) => [name, 'x'])), ...more });
const hashed = async (folder: string, ...flags: string[]) =>
  JSON.parse((await cli(folder, ['hash', '--json', ...flags, '.'])).stdout);

/** By the sidecar's two walks and the portable one, which must agree. */
async function taken(folder: string, globs: { exclude?: string[]; include?: string[] } = {}) {
  const flags = Object.entries(globs).flatMap(([flag, values]) => values.map((glob) => `--${flag}=${glob}`));
  const { files, leftOut = [] } = await hashed(folder, ...flags);
  const names = files.map((file) => file.path);
  for (const engine of [backend.engine, diskEngine(backend.engine, backend.disk)]) {
    const listing = await engine.listFiles(folder, { filter: filterOf(globs, path) });
    assert.deepEqual(listing.files.map((file) => relativeName(path, folder, file.path)).sort(), names.toSorted());
    assert.equal(listing.leftOut.length, leftOut.length);
  }
  return names.filter((name) => !name.includes('ignore')).sort();
}

describe('an ignore file', () => {
  it('is reported if it is too large to be heeded', async () => {
    const folder = folderWith({ secret: '', '.hashwrightignore': 'secret'.padEnd(2 ** 20 + 1, '\n') });
    const { status, stderr } = await cli(folder, ['create', '-o', '-', '.']);
    assert.deepEqual([status, stderr.includes('larger than 1 MiB')], [1, true]);
    for (const engine of [backend.engine, diskEngine(backend.engine, backend.disk)]) {
      const { files, skipped } = await engine.listFiles(folder, { filter: filterOf({}, path) });
      assert.deepEqual(
        [files, skipped].map((found) => found.map((file) => path.basename(file.path))),
        [['secret'], ['.hashwrightignore']],
      );
    }
  });

  for (const [top, inner] of [
    ['*.tmp\n!keep.tmp\ncache/', ''],
    ['# *.jpg\n/a.jpg\nsub/*.png  \n{a,b}', '!b.png\n/b.tmp'],
    ['*\n!*/\n!*.png', 'deep'],
    ['sub/**/*.tmp\ncache\n!cache/x.jpg\n?.[jk]pg', '!a.jpg'],
  ]) {
    it(`leaves out what Git would: ${JSON.stringify(top)}`, async function () {
      needs(this, 'git');
      const other = tree({ '.gitignore': top, 'sub/.gitignore': inner });
      tool(other, 'git', 'init', '--quiet');
      const byGit = tool(other, 'git', 'ls-files', '-z', '--others', '--exclude-per-directory=.gitignore').split('\0');
      assert.deepEqual(
        await taken(tree({ '.hashwrightignore': top, 'sub/.hashwrightignore': inner })),
        byGit.filter((name) => NAMES.includes(name)).sort(),
      );
    });
  }

  it('is read however it was saved', async () => {
    const text = '\ufeff*.tmp\r\né.png\r\ncache\r\n*.jpg';
    for (const saved of [text, Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()])
      assert.deepEqual(await taken(tree({ '.hashwrightignore': saved })), ['sub/b.png', '{a,b}']);
  });

  it('never stops a listed file from being verified or kept, nor a named one from being hashed', async () => {
    const list = `${sha256('other')}  cache/x.jpg\n${sha256('x')}  a.jpg\n`;
    const folder = writeFiles(tree({ '.hashwrightignore': '*' }), { list });
    assert.match((await cli(folder, ['check', '--audit', 'list'])).stdout, /^cache\/x.jpg: FAILED/);
    for (const flags of [[], ['--new-only']]) await cli(folder, ['update', ...flags, 'list']);
    assert.equal(readFileSync(path.join(folder, 'list'), 'utf8'), list);
    assert.equal((await cli(folder, ['hash', 'a.tmp'])).stdout, `${sha256('x')}  a.tmp\n`);
  });
});

describe('globs', () => {
  it('take what is included, less what is excluded', async () => {
    const folder = tree();
    assert.deepEqual(await taken(folder, { include: ['*.{jpg,png}'], exclude: ['cache/', './a.jpg'] }), [
      'sub/a.jpg',
      'sub/b.png',
      'sub/deep/é.png',
    ]);
    assert.deepEqual(await taken(folder, { include: ['deep'] }), ['sub/deep/c.tmp', 'sub/deep/é.png']);
  });

  it('count for every command alike, and each says what was left out without walking it', async () => {
    const folder = tree({ '.hashwrightignore': 'cache/' });
    const leftOut = ['cache/', 'sub/'];
    for (const command of [
      ['hash', '.'],
      ['create', '--force', '.'],
      ['update', 'SHA256SUMS'],
      ['check', '--audit', 'SHA256SUMS'],
      ['compare', '.', '.'],
      ['duplicates', '.'],
      ['hash-folder', '.'],
    ]) {
      const { status, stderr } = await cli(folder, [...command, '--exclude', 'sub']);
      assert.deepEqual([status, stderr.includes('Excluded: cache/, sub/')], [0, true], command[0]);
      const json = JSON.parse((await cli(folder, [...command, '--exclude', 'sub', '--json'])).stdout);
      assert.deepEqual((json.folders?.[0] ?? json).leftOut, leftOut, command[0]);
    }
  });

  it('that leave nothing make no list and no match, and a broken one is wrong usage', async () => {
    const folder = tree();
    assert.equal((await cli(folder, ['create', '.', '--include', 'nothing'])).status, 1);
    assert.equal((await cli(folder, ['compare', '.', 'sub', '--exclude', '*'])).status, 1);
    assert.equal((await cli(folder, ['hash', '.', '--exclude', '[z-a]'])).status, 2);
  });
});

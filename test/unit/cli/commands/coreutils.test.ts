import assert from 'node:assert/strict';
import { requires } from '../../../support/abilities';
import { cli } from '../../../support/command-line';
import { folderWith, line, sha256 } from '../../../support/files';
import { needs, outcomeOf } from '../../../support/programs';

describe("sha256sum's flags", () => {
  before(function () {
    requires(this, 'any character in a name');
    needs(this, 'sha256sum');
  });
  const NAMES = ['a', 'b c', 'new\nline', 'back\\slash', '*star'];
  const FILES = Object.fromEntries(NAMES.map((name) => [name, name]));
  const agrees = async (folder: string, args: string[], ours = args, input = '') => {
    const theirs = outcomeOf('sha256sum', args, { cwd: folder, input });
    const own = await cli(folder, ours, { input });
    assert.deepEqual([own.stdout, own.status === 0], [theirs.stdout, theirs.status === 0], args.join(' '));
  };

  it('write what they write there', async () => {
    const folder = folderWith(FILES);
    for (const flags of [
      '--tag',
      '-z',
      '-b',
      '-t',
      '-bz',
      '--tag -z',
      '-b -t',
      '-t -b',
      '-t --tag',
      '--tag -t',
      '--zero --binary',
      '-w',
    ].map((flags) => flags.split(' '))) {
      await agrees(folder, [...flags, ...NAMES, '-']);
      await agrees(folder, [...flags, 'a'], ['hash', ...flags, 'a']);
    }
  });

  it('check as there, from the current folder', async () => {
    const good = outcomeOf('sha256sum', NAMES, { cwd: folderWith(FILES) }).stdout;
    const folder = folderWith({
      ...FILES,
      'lists/a': 'other',
      'lists/good': good,
      'lists/gone': good + line('', 'gone'),
      'lists/copy': line(FILES.a, 'backup/a'),
      'lists/bad': line('x', 'a') + line('b c', 'b c'),
    });
    for (const list of ['good', 'gone', 'bad'])
      for (const flags of [
        '-c',
        '-cw',
        '--check --quiet',
        '--status -c',
        '--ignore-missing -c',
        '-c --strict',
        '-c --tag',
      ])
        await agrees(folder, [...flags.split(' '), `lists/${list}`]);
    await agrees(folder, ['-c', 'lists/copy']);
    await agrees(folder, ['-c'], ['hash', '-c'], good);
    assert.equal((await cli(folder, ['-c', 'lists/good'])).stderr, '');
    assert.match((await cli(folder, ['-c', '-w'], { input: `${good}${sha256('').slice(1)}  a\n` })).stderr, /-:6: /);
  });
});

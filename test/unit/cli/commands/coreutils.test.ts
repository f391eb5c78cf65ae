import assert from 'node:assert/strict';
import { requires } from '../../../support/abilities';
import { folderWith, line, sha256 } from '../../../support/files';
import { cli, outcomeOf } from '../../../support/product';
import { needs } from '../../../support/programs';

describe("sha256sum's flags", () => {
  before(function () {
    requires(this, 'any character in a name');
    needs(this, 'sha256sum');
  });
  const NAMES = ['a', 'b c', 'new\nline', 'back\\slash', '*star'];
  const FILES = Object.fromEntries(NAMES.map((name) => [name, name]));
  const agrees = (folder: string, args: string[], ours = args, input = '') => {
    const [theirs, own] = [outcomeOf('sha256sum', args, { cwd: folder, input }), cli(folder, ours, { input })];
    assert.deepEqual([own.stdout, own.status === 0], [theirs.stdout, theirs.status === 0], args.join(' '));
  };

  it('write what they write there', () => {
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
      agrees(folder, [...flags, ...NAMES, '-']);
      agrees(folder, [...flags, 'a'], ['hash', ...flags, 'a']);
    }
  });

  it('check as there, from the current folder', () => {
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
        agrees(folder, [...flags.split(' '), `lists/${list}`]);
    agrees(folder, ['-c', 'lists/copy']);
    agrees(folder, ['-c'], ['hash', '-c'], good);
    assert.equal(cli(folder, ['-c', 'lists/good']).stderr, '');
    assert.match(cli(folder, ['-c', '-w'], { input: `${good}${sha256('').slice(1)}  a\n` }).stderr, /-:6: /);
  });
});

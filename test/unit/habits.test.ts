// What people type out of habit, held to coreutils itself.
import assert from 'node:assert/strict';
import { openSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../support/abilities';
import { ABC, digest, folderWith, md5, sha256 } from '../support/files';
import { CLI, cli, outcomeOf } from '../support/product';
import { needs } from '../support/programs';

const line = (content: string, name: string) => `${sha256(content)}  ${name}\n`;

function inShell(test: Mocha.Context, folder: string, script: string) {
  requires(test, "Unix's shell and signals");
  needs(test, 'bash');
  return outcomeOf('bash', ['-c', `hashwright() { "$0" "$CLI" "$@"; }; ${script}`, process.execPath], {
    cwd: folder,
    env: { CLI },
  });
}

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

describe('a pipe that is named', () => {
  it('is a list whose names are relative to the current folder, or a file', function () {
    const folder = folderWith({ a: 'abc', 'sub/list': line('abc', 'a') });
    const { stdout } = inShell(
      this,
      folder,
      `hashwright check <(cat sub/list); hashwright -c /dev/stdin < sub/list; hashwright hash --digest-only a <(printf b) /dev/null /dev/fd/5 5< a; hashwright verify <(cat a) ${ABC.blake3} | cut -d: -f2`,
    );
    assert.equal(
      stdout,
      `a: OK\na: OK\n${['abc', 'b', '', 'abc'].map((content) => `${sha256(content)}\n`).join('')} OK\n`,
    );
  });
});

describe('hash', () => {
  it('leaves its own output out', () => {
    const folder = folderWith({ a: 'a', 'sub/z': '' });
    const output = path.join(folder, 'sub/SUMS');
    outcomeOf(process.execPath, [CLI, 'hash', '.'], { cwd: folder, stdout: openSync(output, 'w') });
    assert.equal(readFileSync(output, 'utf8'), line('a', 'a') + line('', 'sub/z'));
  });
});

describe('a mistyped word', () => {
  it('gets a suggestion, unless it is like none', () => {
    for (const [typed, meant] of [
      ['chekc x', 'check'],
      ['updte x', 'update'],
      ['tree craete x', 'tree create'],
      ['--tga x', '--tag'],
      ['--verison', '--version'],
      ['check --ignoremissing x', '--ignore-missing'],
      ['update --dry x', '--dry-run'],
      ['hash -json x', '--json'],
      ['frobnicate', undefined],
    ]) {
      const { status, stderr } = cli('.', typed.split(' '));
      assert.deepEqual([status, /Did you mean '(.*)'\?/.exec(stderr)?.[1]], [2, meant], typed);
    }
  });
});

describe('verify', () => {
  const folder = folderWith({
    'a.zip': 'abc',
    'a (1).zip': 'abc',
    'b.zip': 'bad',
    lone: 'lone',
    SHA256SUMS: line('abc', 'a.zip') + line('b', 'b.zip'),
  });
  const statusOf = (...args: string[]) => cli(folder, ['verify', ...args]).status;

  it('takes a digest as people paste it', () => {
    for (const pasted of [
      [sha256('abc').toUpperCase()],
      md5('abc').match(/../g),
      [`sha384-${digest('sha384', 'abc', 'base64')}`],
      [` SHA256: ${sha256('abc')}\u200b\n`],
      [line('abc', 'other.zip')],
      [ABC.blake3],
    ])
      assert.deepEqual([statusOf('a.zip', ...pasted), statusOf('b.zip', ...pasted)], [0, 1], pasted.join(' '));
  });

  it('never passes on what is no digest, though a list beside the file would', () => {
    assert.deepEqual(
      ['', 'latest', sha256('abc').slice(1)].map((text) => statusOf('a.zip', text)),
      [2, 2, 2],
    );
  });

  it('uses the checksum files beside the file', () => {
    assert.deepEqual(
      ['a.zip', 'a (1).zip', 'b.zip', 'lone', 'gone'].map((name) => statusOf(name)),
      [0, 0, 1, 1, 1],
    );
    assert.equal(statusOf('--require-signature', 'a.zip'), 1);
    const { verdict, expected, actual } = JSON.parse(cli(folder, ['verify', '--json', 'b.zip']).stdout);
    assert.deepEqual([verdict, expected, actual], ['failed', sha256('b'), sha256('bad')]);
  });
});

describe('--json', () => {
  it('is a flag of every command', () => {
    const names = Array.from(cli('.', ['--help']).stdout.matchAll(/^ {2}(\S+(?: \S+)?) {2}/gm), ([, name]) => name);
    assert.deepEqual(
      names.filter((name) => !cli('.', [...name.split(' '), '--help']).stdout.includes('--json')),
      [],
    );
  });

  it('needs a file for output that is bytes', () => {
    const folder = folderWith({ a: 'abc' });
    assert.equal(cli(folder, ['bao', 'encode', '--json', 'a']).status, 2);
    assert.deepEqual(JSON.parse(cli(folder, ['bao', 'encode', '--json', 'a', 'b']).stdout), {
      output: path.join(folder, 'b'),
      root: ABC.blake3,
    });
  });
});

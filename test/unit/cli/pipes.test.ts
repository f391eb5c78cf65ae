import assert from 'node:assert/strict';
import { requires } from '../../support/abilities';
import { CLI } from '../../support/command-line';
import { ABC, folderWith, line, sha256 } from '../../support/files';
import { needs, outcomeOf } from '../../support/programs';

function inShell(test: Mocha.Context, folder: string, script: string) {
  requires(test, "Unix's shell and signals");
  needs(test, 'bash');
  return outcomeOf('bash', ['-c', `hashwright() { "$0" "$CLI" "$@"; }; ${script}`, process.execPath], {
    cwd: folder,
    env: { CLI },
  });
}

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

describe('standard input', () => {
  it('is an error if it is closed, and empty if it is /dev/null', function () {
    const script = 'hashwright hash - <&-; echo $?; hashwright hash - </dev/null';
    const { stdout, stderr } = inShell(this, folderWith(), script);
    assert.deepEqual([stdout, /Standard input is closed/.test(stderr)], [`1\n${line('', '-')}`, true]);
  });
});

import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../../../support/abilities';
import { outline, textOf, update } from '../../../../support/embedded';
import { folderWith, sha256, writeFiles } from '../../../../support/files';
import { accepts, needs, tool } from '../../../../support/programs';

describe('a vendored crate', () => {
  const LIST = 'vendor/dep/.cargo-checksum.json';
  const manifest = (name: string) => `[package]\nname = "${name}"\nversion = "1.0.0"\nedition = "2021"\n`;

  it('passes, fails and is fixed as Cargo has it', async function () {
    needs(this, 'cargo', 'git');
    requires(this, 'symbolic links', 'any character in a name');
    const dep = folderWith({ 'Cargo.toml': manifest('dep'), 'src/lib.rs': '// one\n', 'é "x".md': '' });
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      ['commit', '-qm', 'One'],
    ])
      tool(
        dep,
        'git',
        '-c',
        'user.name=Test',
        '-c',
        'user.email=test@example.invalid',
        '-c',
        'commit.gpgsign=false',
        ...args,
      );
    const folder = folderWith({
      'Cargo.toml': `${manifest('app')}[dependencies]\ndep = { git = "file://${dep}" }\n`,
      'src/lib.rs': '',
    });
    const cargo = ['env', `CARGO_HOME=${folderWith()}`, 'cargo'] as const;
    writeFiles(folder, { '.cargo/config.toml': tool(folder, ...cargo, 'vendor') });
    const both = async () => {
      rmSync(path.join(folder, 'target'), { recursive: true, force: true });
      return [(await outline(folder, LIST))[0], accepts(folder, ...cargo, 'check', '--offline')];
    };
    const original = textOf(folder, LIST);
    writeFiles(folder, { 'vendor/dep/unlisted': '' });
    assert.deepEqual(await both(), ['ok', true]);

    writeFiles(folder, { [LIST]: original.replace(sha256('// one\n'), (hex) => hex.toUpperCase()) });
    assert.deepEqual(await both(), ['failed', false]);
    writeFiles(folder, { 'vendor/dep/src/lib.rs': '// two\n' });
    assert.match((await update(folder, LIST)).notes.join(), /\[patch\]/);
    assert.deepEqual(await both(), ['ok', true]);
    assert.equal(textOf(folder, LIST), original.replace(sha256('// one\n'), sha256('// two\n')));
  });

  it('forgives neither a parent folder nor letter case', async function () {
    requires(this, 'names that differ only in case');
    const list = JSON.stringify({ files: { 'a.rs': sha256('a'), 'B.rs': sha256('b') }, package: sha256('c') });
    const folder = folderWith({ [LIST]: list, 'vendor/a.rs': 'a', 'vendor/dep/b.rs': 'b' });
    assert.deepEqual(await outline(folder, LIST), ['incomplete', 'a.rs missing', 'B.rs missing']);
  });
});

// Runs each recipe of the manual as it is printed there.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { CLI } from '../../support/command-line';
import { backdate, folderWith, sha256, writeFiles } from '../../support/files';
import { inProject } from '../../support/product';
import { needs, outcomeOf, tool } from '../../support/programs';
import { minisignPublisher, needsSigningTools } from '../../support/signers';

const SECTIONS = readFileSync(inProject('docs/recipes.md'), 'utf8').split(/^## /m).slice(1);

/** A function for each block of commands, which stops at the first that fails. */
function recipe(title: string, folder: string, env = {}) {
  const section = SECTIONS.find((text) => text.startsWith(`${title}\n`));
  return Array.from(
    section.matchAll(/```sh\n([^]*?)```/g),
    ([, script]) =>
      () =>
        outcomeOf('sh', ['-ec', `hashwright() { "$NODE" "$CLI" "$@"; }\n${script}`], {
          cwd: folder,
          env: { ...env, NODE: process.execPath, CLI },
        }),
  );
}

describe('the recipes', () => {
  before(function () {
    requires(this, "Unix's shell and signals");
    assert.equal(SECTIONS.length, 4);
  });

  it('A download', function () {
    needsSigningTools(this);
    const [publisher, list] = [minisignPublisher(), `${sha256('abc')}  tool.tar.gz\n${sha256('')}  tool.zip\n`];
    const folder = folderWith({
      'tool.tar.gz': 'abc',
      SHA256SUMS: list,
      'SHA256SUMS.minisig': publisher.sign(list),
      'publisher.pub': publisher.key,
    });
    const steps = recipe('A download', folder, { DIGEST: sha256('abc') });
    assert.deepEqual(
      steps.map((step) => step().status),
      [0, 0, 0],
    );
    writeFiles(folder, { 'tool.tar.gz': 'cut' });
    assert.deepEqual(
      steps.map((step) => step().status),
      [1, 1, 1],
    );
  });

  it('A release in CI', function () {
    needs(this, 'sha256sum');
    const folder = folderWith({ 'dist/app.zip': 'app', 'dist/app.js.map': '' });
    const [make, check] = recipe('A release in CI', folder);
    assert.deepEqual([make().status, make().status, check().status], [0, 0, 0]);
    assert.equal(tool(path.join(folder, 'dist'), 'sha256sum', '-c', 'SHA256SUMS'), 'app.zip: OK\n');
    writeFiles(folder, { 'dist/stowaway.zip': '' });
    assert.equal(check().status, 1);
  });

  it('A backup and its copy', () => {
    const folder = folderWith({ 'photos/2025/a.jpg': 'a', 'photos/Thumbs.db': '', 'usb/other': '' });
    const [make, check] = recipe('A backup and its copy', folder);
    assert.equal(make().status, 0);
    writeFiles(folder, { 'usb/photos/.DS_Store': '' });
    assert.equal(check().status, 0);
    writeFiles(folder, { 'usb/photos/2025/a.jpg': 'b' });
    assert.match(check().stdout, /2025\/a.jpg: FAILED/);
  });

  it('A monthly check of an archive', () => {
    const folder = folderWith({ 'archive/a': 'a' });
    const [once, daily, monthly, edited] = recipe('A monthly check of an archive', folder);
    assert.equal(once().status, 0);
    writeFiles(folder, { 'archive/b': 'b' });
    assert.deepEqual([daily().stdout, monthly().status], ['b: ADDED\n', 0]);
    backdate(writeFiles(folder, { 'archive/a': 'A' }), 400, 'archive/a');
    const { status, stderr } = monthly();
    assert.deepEqual([status, /Possible corruption.*: a$/m.test(stderr)], [1, true]);
    assert.match(edited().stdout, /^a: POSSIBLE DECAY/);
  });
});

// Runs each recipe of the manual as it is printed there.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { CLI } from '../../support/command-line';
import { backdate, folderWith, line, sha256, writeFiles } from '../../support/files';
import { inProject } from '../../support/product';
import { needs, outcomeOf, tool } from '../../support/programs';
import { minisignPublisher, needsSigningTools } from '../../support/signers';
import { ollamaModels, writeHuggingFaceCache } from '../../support/stores';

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
    assert.equal(SECTIONS.length, 7);
  });

  it('A download', function () {
    needsSigningTools(this);
    const publisher = minisignPublisher();
    const list = `${sha256('abc')}  tool.tar.gz\n${sha256('')}  tool.zip\n`;
    const folder = folderWith({
      'tool.tar.gz': 'abc',
      SHA256SUMS: list,
      'SHA256SUMS.minisig': publisher.sign(list),
      'publisher.pub': publisher.key,
    });
    const steps = recipe('A download', folder, { HASH: sha256('abc') });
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

  it('A data set with many checksum files', () => {
    const folder = folderWith({
      'dataset/README.txt': '',
      'dataset/2024/a.tif': 'a',
      'dataset/2024/SHA256SUMS': line('a', 'a.tif'),
      'dataset/2025/scan.tif': 'scan',
      'dataset/SHA256SUMS': line('scan', '2025/scan.tif'),
    });
    const statuses = () => recipe('A data set with many checksum files', folder).map((step) => step().status);
    assert.deepEqual(statuses(), [0, 0, 0]);
    writeFiles(folder, { 'dataset/2024/new.tif': '' });
    assert.deepEqual(statuses(), [0, 1, 0]);
  });

  it('A model cache', function () {
    requires(this, 'symbolic links');
    const home = folderWith();
    writeHuggingFaceCache(path.join(home, '.cache/huggingface/hub'));
    const models = writeFiles(path.join(home, '.ollama/models'), ollamaModels());
    const [check] = recipe('A model cache', home, { HOME: home });
    assert.equal(check().status, 0);
    writeFiles(models, { [`blobs/sha256-${sha256('weights')}`]: 'WEIGHTS' });
    assert.equal(check().stdout, 'tiny:1b (model): FAILED\n');
  });

  it('A report in CI', () => {
    const folder = folderWith({ 'dist/app.zip': 'damaged', 'dist/SHA256SUMS': line('app', 'app.zip') });
    assert.equal(recipe('A report in CI', folder)[0]().status, 1);
    assert.match(readFileSync(path.join(folder, 'checksums.xml'), 'utf8'), /name="app.zip">\s*<failure/);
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

import assert from 'node:assert/strict';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DiskError } from '../../../src/engine/disk/disk';
import { overriding } from '../../../src/engine/overriding';
import { createForFolder } from '../../../src/update/create';
import { update } from '../../../src/update/update';
import { requires } from '../../support/abilities';
import { cli } from '../../support/command-line';
import { ABC, backdate, folderWith, line, writeFiles } from '../../support/files';
import { backend } from '../../support/product';
import { assertRun, withLinks } from '../../support/running';
import { archive, json, textOf } from '../../support/updating';

/** A backend that calls `meanwhile` whenever it is about to hash files. */
function interrupted(meanwhile: () => void, disk = backend.disk) {
  const hashFiles = (...request) => (meanwhile(), backend.engine.hashFiles(...request));
  return { disk, engine: overriding(backend.engine, { hashFiles }) };
}

describe('an update with the wrong algorithm', () => {
  for (const [name, flags] of [
    ['SHA256SUMS', []],
    ['list', []],
    ['list', ['--new-only']],
  ])
    it(`changes nothing in ${[name, ...flags].join(' with ')}`, async () => {
      const folder = backdate(folderWith({ a: 'a', new: 'new', [name]: line('a', 'a') }), 1, name);
      await assertRun(folder, ['update', '-a', 'blake3', ...flags, name], 1, /are SHA-256, not BLAKE3/);
      assert.equal(textOf(folder, name), line('a', 'a'));
    });

  it('changes nothing if only the name can tell', () =>
    assertRun(
      archive({ a: 'edited', SHA256SUMS: line('a', 'a') }),
      ['update', '-a', 'blake3', 'SHA256SUMS'],
      1,
      /name says that it uses SHA-256/,
    ));

  it('changes nothing if only a moved file can tell', async () => {
    const folder = folderWith({ moved: 'abc', b: 'edited', list: `${ABC.blake3}  a\n${ABC.blake3}  b\n` });
    await assertRun(backdate(folder, 1, 'list'), ['update', '-a', 'sha256', 'list'], 1, /are BLAKE3, not/);
  });

  it('is also one without -a in a misnamed file, where -a puts it right', async () => {
    const folder = archive({ a: 'abc', b: 'abc', SHA256SUMS: `${ABC.blake3}  a\n` });
    await assertRun(folder, ['update', 'SHA256SUMS'], 1, /are BLAKE3, not/);
    await assertRun(folder, ['update', '-a', 'blake3', 'SHA256SUMS'], 0);
    assert.equal(textOf(folder), `${ABC.blake3}  a\n${ABC.blake3}  b\n`);
  });
});

describe('a checksum file', () => {
  it('does not list itself through a link', async function () {
    requires(this, 'symbolic links');
    for (const command of [
      ['update', 'SHA256SUMS'],
      ['update', 'latest'],
      ['create', '--force', '.'],
    ]) {
      const folder = withLinks(folderWith({ a: 'a', SHA256SUMS: line('a', 'a') }), { latest: 'SHA256SUMS' });
      await assertRun(folder, command, 0);
      assert.equal(textOf(folder), line('a', 'a'));
    }
  });

  it('does not list another one of the same folder, but lists one that is named after a file', async () => {
    const folder = folderWith({ a: 'a', 'a.sha256': line('a', 'a') });
    await assertRun(folder, ['create', '.'], 0);
    await assertRun(folder, ['create', '-a', 'sha512', '.'], 0, /Excluded.*SHA256SUMS/);
    await assertRun(folder, ['update', 'SHA256SUMS'], 0, /no entry changed/);
    assert.equal(textOf(folder), line('a', 'a') + line(line('a', 'a'), 'a.sha256'));
    await assertRun(folder, ['check', '--audit', 'SHA256SUMS', 'SHA512SUMS'], 0);
  });

  it("lists a checksum file that is part of the folder's content", async () => {
    const folder = folderWith({ a: 'a', 'vendor.sha256': line('a', 'a') });
    await assertRun(folder, ['create', '.'], 0, /2 files listed/);
  });

  it('drops its entry for another one that lists it in turn', async () => {
    const SHA256SUMS = line('a', 'a') + line('old', 'other.sha256');
    const folder = folderWith({ a: 'a', SHA256SUMS, 'other.sha256': line('a', 'a') + line(SHA256SUMS, 'SHA256SUMS') });
    await assertRun(folder, ['update', 'SHA256SUMS'], 0, /other\.sha256: REMOVED/);
  });

  it('that appears while it is being created is not replaced', async () => {
    const folder = folderWith({ a: 'a' });
    const appears = interrupted(() => writeFileSync(path.join(folder, 'SHA256SUMS'), 'theirs'));
    await assert.rejects(createForFolder(appears, folder, {}), /already exists/);
    assert.equal(textOf(folder), 'theirs');
  });

  it('keeps the work of each of several updates at once that succeeds', async () => {
    const names = ['b', 'c', 'd', 'e'];
    const folder = folderWith({
      a: 'a',
      SHA256SUMS: line('a', 'a'),
      ...Object.fromEntries(names.map((name) => [name, name])),
    });
    const results = await Promise.allSettled(
      names.map((name) => update(backend, path.join(folder, 'SHA256SUMS'), { include: [name] })),
    );
    const added = results.flatMap((result) => (result.status === 'fulfilled' ? result.value.added : []));
    assert.ok(added.length > 0);
    assert.deepEqual(textOf(folder).match(/\w$/gm).sort(), ['a', ...added]);
    assert.deepEqual(
      readdirSync(folder).filter((name) => name.endsWith('.tmp')),
      [],
    );
  });

  it('in a folder that cannot be written is reported before any hashing', async () => {
    const folder = folderWith({ a: 'a', list: line('a', 'a') });
    const disk = { ...backend.disk, replace: () => Promise.reject(new DiskError('io', 'Read-only file system')) };
    const readOnly = interrupted(() => assert.fail('It hashed a file'), disk);
    await assert.rejects(createForFolder(readOnly, folder, {}), /Cannot write to the folder .*Read-only/);
    await assert.rejects(update(readOnly, path.join(folder, 'list'), {}), /Cannot write to the folder/);
  });

  it('that is open in an editor gets a new time too, so that later corruption is not taken for an edit', async () => {
    const folder = archive({ a: 'a', SHA256SUMS: line('a', 'a') });
    const document = { unsaved: undefined, edit: () => assert.fail('It made an edit') };
    await update(backend, path.join(folder, 'SHA256SUMS'), { document });
    const [list, file] = ['SHA256SUMS', 'a'].map((name) => statSync(path.join(folder, name)).mtimeMs);
    assert.ok(list >= file);
  });
});

describe('possible corruption', () => {
  const SHA256SUMS = line('a\n', 'a') + line('b', 'b');

  it('is not said where line endings explain the mismatch, though the hash is still kept', async () => {
    const folder = archive({ a: 'a\r\n', b: 'b', SHA256SUMS }, 'a');
    assert.deepEqual((await json(folder, 'check', 'SHA256SUMS')).possibleDecay, []);
    const { status, possibleDecay, needsAccepting } = await json(folder, 'update', 'SHA256SUMS');
    assert.deepEqual([status, possibleDecay, needsAccepting, textOf(folder)], [1, [], ['a'], SHA256SUMS]);
    await assertRun(folder, ['update', '--accept', 'a', 'SHA256SUMS'], 0, /a: UPDATED/);
  });

  it('is said of an archive, but not of a single download', async () => {
    const suspects = async (folder: string) => (await json(folder, 'check', 'SHA256SUMS')).possibleDecay;
    assert.deepEqual(await suspects(archive({ a: 'x', b: 'b', SHA256SUMS }, 'a')), ['a']);
    assert.deepEqual(await suspects(archive({ a: 'x', SHA256SUMS }, 'a')), []);
    const single = archive({ a: 'x', SHA256SUMS: line('a', 'a') }, 'a');
    assert.deepEqual(await suspects(single), ['a']);
    assert.deepEqual(await suspects(writeFiles(single, { SHA256SUMS: line('a', 'a') })), []);
  });
});

describe('an update of one of two checksum files for a folder', () => {
  it('names the other, if it changed anything', async () => {
    const folder = folderWith({ a: 'a' });
    await cli(folder, ['create', '-a', 'sha256,sha512', '.']);
    assert.doesNotMatch((await cli(folder, ['update', 'SHA256SUMS'])).stderr, /Update them too/);
    writeFiles(folder, { b: 'b' });
    assert.match(
      (await cli(folder, ['update', 'SHA256SUMS'])).stderr,
      /Update them too, if you have not: SHA512SUMS\./,
    );
  });
});

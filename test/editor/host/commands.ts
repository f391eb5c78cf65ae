import assert from 'node:assert/strict';
import { statSync, utimesSync } from 'node:fs';
import * as vscode from 'vscode';
import firstRelease from '../../released/0.1.0/surface.json';
import secondRelease from '../../released/0.2.0/surface.json';
import thirdRelease from '../../released/0.3.0/surface.json';
import { ABC, eventually, md5, sha256, writeFiles } from '../../support/files';
import { closeEditors, execute, extension, inWorkspace, lensSays, withSetting } from './helpers';

/** A file system that exists only in the editor, as those of remote repositories do. */
function provideFiles(scheme: string, files: Record<string, string>) {
  const content = (uri: vscode.Uri) => {
    if (uri.path.slice(1) in files) return Buffer.from(files[uri.path.slice(1)]);
    throw vscode.FileSystemError.FileNotFound(uri);
  };
  const provider = {
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: (uri: vscode.Uri) => ({
      ctime: 1,
      mtime: 1,
      ...(uri.path === '/'
        ? { type: vscode.FileType.Directory, size: 0 }
        : { type: vscode.FileType.File, size: content(uri).length }),
    }),
    readDirectory: () => Object.keys(files).map((name) => [name, vscode.FileType.File]),
    readFile: content,
    ...Object.fromEntries(
      ['createDirectory', 'writeFile', 'delete', 'rename'].map((name) => [name, () => assert.fail(name)]),
    ),
  };
  return vscode.workspace.registerFileSystemProvider(scheme, provider, { isReadonly: true, isCaseSensitive: true });
}

describe('commands', () => {
  before(() => extension().activate());
  afterEach(closeEditors);

  it('are all there', async () => {
    const registered = await vscode.commands.getCommands();
    for (const { command } of extension().packageJSON.contributes.commands)
      assert.ok(registered.includes(command), command);
  });

  const releases = { '0.1.0': firstRelease, '0.2.0': secondRelease, '0.3.0': thirdRelease };
  for (const [version, surface] of Object.entries(releases)) {
    it(`are still all that ${version} had, as is the exported API`, async () => {
      const registered = await vscode.commands.getCommands();
      for (const command of [...surface.commands, ...surface.unlistedCommands])
        assert.ok(registered.includes(command), command);
      for (const name of surface.api)
        assert.equal(typeof name.split('.').reduce((group, key) => group[key], extension().exports), 'function', name);
    });
  }

  it('hash the active file into the panel, with no argument', async () => {
    await vscode.window.showTextDocument(inWorkspace({ a: 'abc' }).uri('a'));
    await execute('hashwright.hashFile');
    await eventually(() =>
      assert.ok(vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(({ label }) => label === 'Hashwright'))),
    );
  });

  it('verify a file against a hash of any algorithm', async () => {
    const file = inWorkspace({ a: 'abc' }).uri('a');
    const verdicts = [];
    for (const hash of [
      ` MD5: ${md5('abc').toUpperCase()}`,
      ABC.blake3,
      ABC.xxh64,
      sha256('abd'),
      ABC.xxh128,
      `xxh128:${ABC.xxh128}`,
      'nonsense',
    ])
      verdicts.push(await execute('hashwright.verifyHash', file, hash));
    assert.deepEqual(verdicts, ['ok', 'ok', 'ok', 'failed', 'failed', 'ok', 'incomplete']);
  });

  it('verify the active checksum file, whatever its name', async () => {
    const { uri } = inWorkspace({ a: 'abc', 'notes.md': `${sha256('abc')}  a\n` });
    await vscode.window.showTextDocument(uri('notes.md'));
    assert.equal((await execute('hashwright.verifyChecksumFile')).verdict, 'ok');
    await lensSays(uri('notes.md'), /a matches/);
  });

  it('verify from disk a list too large for the editor to share', async () => {
    const padding = `# ${'x'.repeat(1000)}\n`.repeat(60_000);
    const { uri } = inWorkspace({ a: 'abc', b: 'b', SHA256SUMS: `${sha256('abc')}  a\n${padding}${sha256('')}  b\n` });
    await execute('vscode.open', uri('SHA256SUMS'));
    const { summary } = await execute('hashwright.verifyChecksumFile');
    assert.equal(summary, '1 of 2 files matches; 1 does not match');
    assert.ok(!vscode.workspace.textDocuments.some((document) => document.uri.path === uri('SHA256SUMS').path));
  });

  it('read the file each time, though its size and time are the same', async () => {
    const { uri, folder } = inWorkspace({ a: 'abc', 'a.sha256': sha256('abc') });
    const { atime, mtime } = statSync(uri('a').fsPath);
    assert.equal(await execute('hashwright.verify', uri('a')), 'ok');
    writeFiles(folder, { a: 'abd' });
    utimesSync(uri('a').fsPath, atime, mtime);
    assert.equal(await execute('hashwright.verify', uri('a')), 'failed');
  });

  it('work on untitled documents and virtual file systems', async () => {
    const untitled = await vscode.workspace.openTextDocument({ content: 'abc' });
    assert.equal(await execute('hashwright.verifyHash', untitled.uri, sha256('abc')), 'ok');

    const big = 'x'.repeat(3 << 20);
    const provider = provideFiles('in-memory', { big, SHA256SUMS: `${sha256(big)}  big\n${sha256('')}  gone\n` });
    const list = vscode.Uri.parse('in-memory:/SHA256SUMS');
    await vscode.window.showTextDocument(list);
    await lensSays(list, /big matches · gone is missing/);
    assert.deepEqual(
      (await execute('hashwright.auditChecksumFile', list)).entries.map(({ status }) => status),
      ['ok', 'missing'],
    );
    await closeEditors();
    provider.dispose();
  });

  it('verify every checksum file of a selection, and return the worst', async () => {
    const { uri } = inWorkspace({ a: 'a', b: 'damaged', 'a.sha256': sha256('a'), 'b.sha256': sha256('b') });
    const lists = [uri('a.sha256'), uri('b.sha256')];
    assert.equal((await execute('hashwright.verifyChecksumFile', lists[0], lists)).verdict, 'failed');
    assert.equal(await execute('hashwright.verify', uri('a'), [uri('a'), uri('a.sha256')]), 'ok');
    assert.equal(await execute('hashwright.verify', uri('a'), [uri('a'), uri('b.sha256')]), 'failed');
  });

  it('hash the selected text without a question, given an algorithm', async () => {
    const editor = await vscode.window.showTextDocument(inWorkspace({ a: 'abc' }).uri('a'));
    editor.selection = new vscode.Selection(0, 0, 0, 3);
    await execute('hashwright.hashSelection', 'SHA-256');
    assert.equal(await vscode.env.clipboard.readText(), sha256('abc'));
    await execute('hashwright.hashSelection', { algorithm: 'md5', action: 'replace' });
    assert.equal(editor.document.getText(), md5('abc'));
  });

  it('compare a selection of two', async () => {
    const { uri } = inWorkspace({ 'l/a': '1', 'r/a': '1', other: '2' });
    assert.equal(await execute('hashwright.compare', uri('l'), [uri('l'), uri('r')]), true);
    assert.equal(await execute('hashwright.compare', uri('other'), [uri('other'), uri('r/a')]), false);
  });
});

describe('the status bar', () => {
  afterEach(closeEditors);

  it('copies the digest of the file on disk, by the algorithm of the setting', async () => {
    const editor = await vscode.window.showTextDocument(inWorkspace({ a: 'abc' }).uri('a'));
    const copies = (expected: string) =>
      eventually(async () => assert.equal(await execute('hashwright.copyActiveDigest'), expected));
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 3), 'd'));
    await copies(sha256('abc'));
    await editor.document.save();
    await copies(sha256('abcd'));
    await withSetting('statusBar.algorithm', 'md5', () => copies(md5('abcd')));
    assert.equal(await vscode.env.clipboard.readText(), md5('abcd'));
  });
});

describe('the exported API', () => {
  it('hashes and verifies', async () => {
    const api = await extension().activate();
    const { uri } = inWorkspace({ a: 'abc', B3SUMS: `${ABC.blake3}  a\n` });
    assert.equal((await api.hashFiles([uri('a').fsPath], ['cidv1', 'md5']))[0].digests.md5, md5('abc'));
    assert.equal((await api.hashBytes('abc', ['blake3'])).digests.blake3, ABC.blake3);
    assert.equal((await api.verifyChecksumFile(uri('B3SUMS').fsPath)).verdict, 'ok');
    await assert.rejects(api.hashBytes('', ['crc32'], { seed: 1 }), /cannot be used with a seed/);
  });

  it('falls back to the portable engine while a setting names a binary that is not there', async () => {
    const api = await extension().activate();
    await withSetting('sidecar.path', inWorkspace({}).uri('none').fsPath, async () => {
      await assert.rejects(api.hashBytes('abc', ['dropbox']), /needs Hashwright's native engine/);
      assert.equal((await api.hashBytes('abc', ['blake3'])).digests.blake3, ABC.blake3);
    });
    assert.equal((await api.hashBytes('abc', ['btv2'])).digests.btv2, sha256('abc'));
  });
});

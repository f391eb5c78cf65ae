import iconv from '@vscode/iconv-lite-umd';
import assert from 'node:assert/strict';
import { readFileSync, rmSync, utimesSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { clearSigned } from '../../support/dialects';
import { eventually, folderWith, line, sha256, writeFiles, type Files } from '../../support/files';
import { closeEditors, execute, extension, fixesAt, inWorkspace, lensSays, waitForFixes, withSetting } from './helpers';

async function open(files: Files, name = 'SHA256SUMS') {
  const place = inWorkspace(files);
  const editor = await vscode.window.showTextDocument(place.uri(name));
  return { ...place, editor, document: editor.document, list: place.uri(name) };
}

const startOf = (line: number) => new vscode.Position(line, 0);

describe('inline checking', () => {
  before(() => extension().activate());
  afterEach(closeEditors);

  it('gives the names that people use the language', async () => {
    const names = [
      'SHA256SUMS',
      'MD5SUMS',
      'B3SUMS',
      'x.zip.sha256',
      'checksums.txt',
      'app_1.0_checksums.txt',
      'SHASUMS256.txt',
      'Fedora-34-CHECKSUM',
      'x.sfv',
      'manifest-md5.txt',
      'sha256sum.txt',
    ];
    const { uri } = inWorkspace(Object.fromEntries(names.map((name) => [name, `SHA256 (a) = ${sha256('a')}\n`])));
    for (const name of names) {
      const document = await vscode.workspace.openTextDocument(uri(name));
      await eventually(() => assert.equal(document.languageId, 'checksums', name));
    }
  });

  it('leaves the language of what only has such a name, and of what the user has changed', async () => {
    const { uri } = inWorkspace({
      'update-checksums': '#!/bin/sh\nsha256sum ./* > SHA256SUMS\n',
      sha256sum: `#!/usr/bin/env python3\n# ${line('a', 'a')}`,
      'about-checksums.txt': 'What they are for.\n',
      'checksums.json': JSON.stringify({ a: sha256('a') }),
      'a-checksums.txt': line('a', 'a'),
      'b-checksums.txt': line('a', 'a'),
    });
    const open = (name: string) => vscode.workspace.openTextDocument(uri(name));
    const claimed = async (name: string) =>
      eventually(async () => assert.equal((await open(name)).languageId, 'checksums'));
    const others = await Promise.all(
      ['update-checksums', 'sha256sum', 'about-checksums.txt', 'checksums.json'].map(open),
    );
    await claimed('a-checksums.txt');
    others.push(await vscode.languages.setTextDocumentLanguage(await open('a-checksums.txt'), 'plaintext'));
    // By the time that a later file has been claimed, these would have been.
    await claimed('b-checksums.txt');
    assert.deepEqual(
      others.map(({ languageId }) => languageId),
      ['shellscript', 'python', 'plaintext', 'json', 'plaintext'],
    );
  });

  it('sums up, reports failures, explains on hover, and links names', async () => {
    const { list, uri } = await open({
      a: 'a',
      b: 'changed',
      SHA256SUMS: `${line('a', 'a')}${line('b', 'b')}${line('c', 'gone')}oops\n`,
    });
    await lensSays(list, /^❌ Failed: b does not match · gone is missing · 1 invalid line · a matches/);
    await eventually(() =>
      assert.deepEqual(
        vscode.languages.getDiagnostics(list).map(({ range, severity }) => [range.start.line, severity]),
        [
          [1, 0],
          [3, 1],
        ],
      ),
    );
    await eventually(async () => {
      const [hover] = await execute('vscode.executeHoverProvider', list, new vscode.Position(1, 5));
      assert.match(
        hover.contents[0].value,
        new RegExp(`mismatch.*Expected.*${sha256('b')}.*Actual.*${sha256('changed')}`, 's'),
      );
    });
    const links = await execute('vscode.executeLinkProvider', list);
    assert.deepEqual(
      links.map(({ range, target }) => [range.start.character, target.fsPath]),
      ['a', 'b'].map((name) => [66, uri(name).fsPath]),
    );
  });

  it('follows unsaved edits, and changes to the listed files', async () => {
    const { list, editor, folder } = await open({ 'sub/a': 'a', SHA256SUMS: line('a', 'sub/a') });
    await lensSays(list, /(?:a|txt) matches/);
    await editor.edit((edit) => edit.insert(new vscode.Position(1, 0), line('b', 'b')));
    await lensSays(list, /b is missing/);
    writeFiles(folder, { b: 'b' });
    await lensSays(list, /All 2 files match/);
    writeFiles(folder, { 'sub/a': 'x' });
    await lensSays(list, /sub\/a does not match/);
    rmSync(path.join(folder, 'sub'), { recursive: true });
    await lensSays(list, /b matches · sub\/a is missing/);
    await eventually(() => assert.deepEqual(vscode.languages.getDiagnostics(list), []));
  });

  it("is not swayed by the editor's guess at the encoding", async () => {
    const { list, document } = await open({ 'é.txt': 'a', SHA256SUMS: Buffer.from(line('a', 'é.txt'), 'latin1') });
    assert.match(document.getText(), /\ufffd/);
    await lensSays(list, /(?:a|txt) matches/);
  });

  it('keeps a code page through a quick fix and an update', async () => {
    const inGbk = (text: string) => Buffer.from(iconv.encode(text, 'gbk'));
    const { list, folder } = await open({
      a: 'new',
      '说明.txt': 'b',
      SHA256SUMS: inGbk(line('old', 'a') + line('b', '说明.txt')),
    });
    await lensSays(list, /a does not match · 说明.txt matches.*read as GBK/);
    const savedAs = async (text: string) => {
      await (await vscode.workspace.openTextDocument(list)).save();
      assert.deepEqual(readFileSync(list.fsPath), inGbk(text));
    };
    const { command } = (await waitForFixes(list, startOf(0))).find(({ title }) => title === 'Update this hash');
    await execute(command.command, ...command.arguments);
    await savedAs(line('new', 'a') + line('b', '说明.txt'));
    writeFiles(folder, { '新.txt': 'c', '바다.txt': 'not in GBK' });
    await execute('hashwright.updateChecksumFile', list);
    await savedAs(line('new', 'a') + line('b', '说明.txt') + line('c', '新.txt'));
  });

  it('offers the folder that holds the missing files, and the way back', async () => {
    const { list } = await open(
      { a: 'a', b: 'damaged', 'copy/b': 'b', 'copy/SHA256SUMS': line('a', 'a') + line('b', 'b') },
      'copy/SHA256SUMS',
    );
    const click = async (title: RegExp) => {
      const { command, arguments: args } = await lensSays(list, title, title);
      await execute(command, ...args);
    };
    await lensSays(list, /b matches · a is missing.*missing files were found in/);
    await click(/Check in t(?!he)/);
    await lensSays(list, /b does not match · a matches.*as you asked/);
    await click(/checksum file's folder/);
    await lensSays(list, /a is missing/);
  });

  it('works outside the workspace, within the folder', async () => {
    const folder = folderWith({ a: 'a', SHA256SUMS: line('a', 'a') });
    const { document } = await vscode.window.showTextDocument(vscode.Uri.file(path.join(folder, 'SHA256SUMS')));
    await lensSays(document.uri, /(?:a|txt) matches/);
    writeFiles(folder, { a: 'b' });
    await eventually(() => assert.equal(vscode.languages.getDiagnostics(document.uri).length, 1));
  });

  it('holds back from files outside or over the budget, until asked', () =>
    withSetting('inline.budgetMiB', 1, async () => {
      const outside = path.join(folderWith({ secret: 's' }), 'secret');
      const big = 'x'.repeat(2 << 20);
      const { list, folder } = await open({
        a: 'a',
        big,
        SHA256SUMS: line('a', 'a') + line(big, 'big') + line('s', outside),
      });
      const { command, arguments: args } = await lensSays(
        list,
        /2 files not checked.*Check the other 2 too/,
        /Check the other/,
      );
      await execute(command, ...args);
      await lensSays(list, /All 3 files match/);
      writeFiles(folder, { big: `${big}y` });
      await new Promise((resolve) => setTimeout(resolve, 1500));
      await lensSays(list, /big changed since it was checked/);
    }));

  it('leaves alone a file that only has a suggestive name', async () => {
    const { list } = await open({ 'hash.txt': 'Notes on hashing.\n' }, 'hash.txt');
    await execute('vscode.executeLinkProvider', list);
    assert.deepEqual(
      [await execute('vscode.executeCodeLensProvider', list), vscode.languages.getDiagnostics(list)],
      [[], []],
    );
  });

  it('has quick fixes that can be undone', async () => {
    const text = `SHA256 (a) = ${sha256('old')}\r\n${line('gone', 'gone')}${line('moved', 'before')}`.replace(
      /\r?\n/g,
      '\r\n',
    );
    const { list, document } = await open({ a: 'new', after: 'moved', SHA256SUMS: text });
    const apply = async (at: number, title: string) => {
      const { edit, command } = await eventually(
        async () => (await fixesAt(list, startOf(at))).find((fix) => fix.title === title) ?? assert.fail(title),
      );
      await (edit ? vscode.workspace.applyEdit(edit) : execute(command.command, ...command.arguments));
    };
    await apply(2, 'Find the renamed file and update this entry');
    await apply(1, 'Remove this entry');
    await apply(0, 'Update this hash');
    assert.equal(document.getText(), `SHA256 (a) = ${sha256('new')}\r\n${sha256('moved')}  after\r\n`);
    for (let step = 0; step < 3; step++) await execute('undo');
    await eventually(() => assert.equal(document.getText(), text));
  });

  it('updates a whole file, but never a signed one', async () => {
    const plain = await open({ a: 'new', b: 'b', SHA256SUMS: line('old', 'a') + line('gone', 'gone') });
    utimesSync(vscode.Uri.joinPath(plain.list, '../a').fsPath, new Date(), new Date(Date.now() + 5000));
    await execute('hashwright.updateChecksumFile');
    assert.deepEqual([plain.document.getText(), plain.document.isDirty], [line('new', 'a') + line('b', 'b'), true]);

    const signed = await open({ a: 'new', SHA256SUMS: clearSigned(line('old', 'a')) });
    await lensSays(signed.list, /a does not match.*Signature not checked/);
    await execute('hashwright.updateChecksumFile');
    assert.deepEqual([await fixesAt(signed.list, startOf(3)), signed.document.isDirty], [[], false]);
  });

  it('checks a renamed download against its entry, as Verify does', async () => {
    const { list, uri } = await open({ 'b (1).zip': 'damaged', SHA256SUMS: line('b', 'b.zip') });
    await lensSays(list, /b\.zip does not match/);
    assert.equal(await execute('hashwright.verify', uri('b (1).zip')), 'failed');
    assert.ok(!(await waitForFixes(list, startOf(0))).some(({ title }) => title === 'Update this hash'));
  });

  it('drops the pass of a renamed download when a file with the listed name arrives', async () => {
    const { list, folder } = await open({ 'b (1).zip': 'b', SHA256SUMS: line('b', 'b.zip') });
    await lensSays(list, /b\.zip matches/);
    writeFiles(folder, { 'b.zip': 'damaged' });
    await lensSays(list, /b\.zip does not match/);
  });

  it('goes on from the first screen of a long list to its last line', async () => {
    const { list } = await open({ a: 'a', b: 'b', SHA256SUMS: line('a', 'a').repeat(6000) + line('not b', 'b') });
    await lensSays(list, /b does not match · a matches/);
    await eventually(() =>
      assert.deepEqual(
        vscode.languages.getDiagnostics(list).map(({ range }) => range.start.line),
        [6000],
      ),
    );
  });

  it('caps its diagnostics, and says so', async () => {
    const names = Array.from({ length: 1200 }, (_, index) => `f${index}`);
    const { list } = await open({
      ...Object.fromEntries(names.map((name) => [name, ''])),
      SHA256SUMS: names.map((name) => line(name, name)).join(''),
    });
    await eventually(() => assert.match(vscode.languages.getDiagnostics(list).at(-1)?.message ?? '', /^300 more/));
  });
});

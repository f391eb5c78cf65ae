import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { digest, eventually, md5, sha256, writeFiles, type Files } from '../../support/files';
import { closeEditors, execute, extension, fixesAt, inWorkspace, lensSays, waitForFixes, withSetting } from './helpers';

const sri = (content: string, algorithm = 'sha384') => `${algorithm}-${digest(algorithm, content, 'base64')}`;
const script = (src: string, content: string) => `<script src="${src}" integrity="${sri(content)}"></script>`;
const policy = (...texts: string[]) =>
  `<meta http-equiv="Content-Security-Policy" content="script-src ${texts.map((text) => `'${sri(text, 'sha256')}'`).join(' ')}">\n`;

async function open(files: Files, name = 'index.html') {
  const place = inWorkspace(files);
  const editor = await vscode.window.showTextDocument(place.uri(name));
  const { document } = editor;
  const at = (text: string) => document.positionAt(document.getText().indexOf(text));
  const problems = () => vscode.languages.getDiagnostics(document.uri).filter(({ source }) => source === 'Hashwright');
  return {
    ...place,
    editor,
    document,
    at,
    problems,
    says: (expected: RegExp) => lensSays(document.uri, expected),
    type: (text: string, before: string) => editor.edit((edit) => edit.insert(at(before), text)),
    fixes: (text: string) => waitForFixes(document.uri, at(text)),
  };
}

async function apply({ edit, command }: vscode.CodeAction) {
  if (edit) await vscode.workspace.applyEdit(edit);
  else await execute(command.command, ...command.arguments);
}

describe('digests inside other files', () => {
  before(() => extension().activate());
  afterEach(closeEditors);

  it('follow the script that a page pins, and are fixed with their repeats', async () => {
    const text = (content: string) =>
      `${script('b.js', 'b')}${script('a.js', content)}${script('https://cdn.invalid/c.js', 'c')}\n${script('a.js', content)}`;
    const page = await open({ 'a.js': 'old', 'b.js': 'b', 'index.html': text('old') });
    await page.says(/https:\/\/cdn\.invalid\/c\.js not checked · .*match/);
    assert.deepEqual([page.problems(), page.document.languageId], [[], 'html']);
    writeFiles(page.folder, { 'a.js': 'new' });
    await page.says(/a\.js does not match/);
    await eventually(() =>
      assert.deepEqual(
        page.problems().map(({ range }) => page.document.getText(range)),
        [sri('old'), sri('old')],
      ),
    );

    await eventually(async () => {
      const hovers = await execute('vscode.executeHoverProvider', page.document.uri, page.at(sri('old')));
      const hover = hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join();
      assert.deepEqual([hover.includes(digest('sha384', 'new', 'base64')), hover.includes('b.js')], [true, false]);
    });
    await apply((await page.fixes(sri('old')))[0]);
    assert.equal(page.document.getText(), text('new'));
    await eventually(() => assert.deepEqual(page.problems(), []));
  });

  it('have line endings fixed first', async () => {
    const page = await open({ 'a.js': 'a\r\n', 'index.html': script('a.js', 'a\n') });
    await page.says(/a\.js does not match/);
    const [first, second] = await page.fixes('integrity');
    assert.deepEqual([first.title, second.title], ['Restore the LF line endings of a.js', 'Update the hash of a.js']);
    await apply(first);
    await page.says(/a\.js matches/);
    assert.deepEqual([readFileSync(path.join(page.folder, 'a.js'), 'utf8'), page.document.isDirty], ['a\n', false]);
  });

  it('follow an inline script as it is typed', async () => {
    const page = await open({ 'index.html': `${policy('\none()\n')}<script>\none()\n</script>` });
    await page.says(/<script> at 2:1 matches/);
    await page.type('two();', 'one()');
    await page.says(/<script> at 2:1 does not match/);
    const [replace, add, copy] = await page.fixes('two()');
    assert.match(`${replace.title}\n${add.title}`, /^Replace.*\nAdd/);
    await apply(copy);
    assert.equal(await vscode.env.clipboard.readText(), `'${sri('\ntwo();one()\n', 'sha256')}'`);
    await apply(replace);
    assert.equal(page.document.lineAt(0).text, policy('\ntwo();one()\n').trim());
    await page.says(/matches/);
  });

  it('give a hash for a policy that is kept elsewhere', async () => {
    const page = await open({ 'page.php': '<p>x</p><style>\r\na {}\r\n</style><script>1</script>' }, 'page.php');
    page.editor.selection = new vscode.Selection(page.at('a {}'), page.at('a {}'));
    assert.equal(await execute('hashwright.copyCspHash'), `'${sri('\na {}\n', 'sha256')}'`);
  });

  it('are added to a page that has none, which is then checked', async () => {
    const page = await open({
      'a.js': 'a',
      'index.html': '<script src="a.js"></script>\n<script src="gone.js"></script>',
    });
    assert.deepEqual(await fixesAt(page.document.uri, page.at('gone.js')), []);
    await apply((await page.fixes('a.js'))[0]);
    assert.equal(page.document.lineAt(0).text, script('a.js', 'a'));
    await page.says(/a\.js matches/);
  });

  it('show nothing until a listed file is here, and nothing once switched off', async () => {
    const list = await open({ 'assets.json': JSON.stringify({ 'a.txt': sha256('old') }) }, 'assets.json');
    const isSilent = async () =>
      assert.deepEqual([await execute('vscode.executeCodeLensProvider', list.document.uri), list.problems()], [[], []]);
    // The links are given only once the document has been checked.
    await execute('vscode.executeLinkProvider', list.document.uri);
    await isSilent();
    writeFiles(list.folder, { 'a.txt': 'a' });
    await eventually(() => assert.equal(list.problems().length, 1));
    assert.equal(list.document.languageId, 'json');
    await withSetting('embedded.enabled', false, () => eventually(isSilent));
    await list.says(/a\.txt does not match/);
  });

  it("remove a bag's pass when a file is added, or a manifest edited", async () => {
    const files = {
      'bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
      'data/a': 'a',
      'manifest-md5.txt': `${md5('a')}  data/a\n`,
    };
    const bag = await open(files, 'bagit.txt');
    await bag.says(/data\/a matches · Check/);
    writeFiles(bag.folder, { 'data/b': 'b' });
    await eventually(() =>
      assert.deepEqual(
        bag.problems().map(({ message }) => message),
        ['manifest-md5.txt does not list data/b.'],
      ),
    );
    writeFiles(bag.folder, { 'manifest-md5.txt': `${md5('a')}  data/a\n${md5('x')}  data/b\n` });
    await bag.says(/data\/b does not match/);
    assert.equal((await execute('hashwright.verifyChecksumFile', bag.uri())).verdict, 'failed');
  });

  it('are what Verify checks, and what the API and Update take', async () => {
    const list = await open({ 'a.txt': 'a', 'm.yml': `- name: a.txt\n  size: 3\n  md5: ${md5('old')}\n` }, 'm.yml');
    writeFiles(list.folder, { 'a.txt': 'a' });
    assert.equal(await execute('hashwright.verify', list.document.uri), 'failed');
    assert.equal((await extension().exports.verifyChecksumFile(list.document.uri.fsPath)).format, 'YAML');
    await execute('hashwright.updateChecksumFile', list.document.uri);
    assert.equal(list.document.getText(), `- name: a.txt\n  size: 1\n  md5: ${md5('a')}\n`);
  });
});

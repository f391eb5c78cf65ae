import iconv from '@vscode/iconv-lite-umd';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { cli } from '../../../../support/command-line';
import { json, SHAPES } from '../../../../support/data-shapes';
import { outline, textOf, update } from '../../../../support/embedded';
import { backdate, digest, folderWith, md5, sha256 } from '../../../../support/files';
import { sri } from '../../../../support/pages';

const B = sha256('b');

describe('digests in JSON and YAML', () => {
  for (const [shape, [name, write]] of Object.entries(SHAPES)) {
    it(`are checked and updated in ${shape}`, async () => {
      const folder = folderWith({ 'a.txt': 'the new text', LICENSE: 'b', [name]: write('old') });
      assert.equal((await outline(folder, name))[0], 'failed');
      assert.equal((await update(folder, name)).verdict, 'ok');
      assert.equal(textOf(folder, name), write('the new text'));
      assert.equal((await outline(folder, name))[0], 'ok');
    });
  }

  const GOOD = { name: 'b.txt', sha256: B };
  const FAULTS: Record<string, string> = {
    'a digest that is cut short': json({ 'b.txt': B, 'a.txt': sha256('a').slice(2) }),
    'an empty digest': json({ 'b.txt': B, 'a.txt': '' }),
    'a null digest': json([GOOD, { name: 'a.txt', sha256: null }]),
    'a record without a digest': json([GOOD, { name: 'a.txt', size: 1 }]),
    'a digest without a name': json([GOOD, { sha256: sha256('x') }]),
    'a digest in a list of its own': json([GOOD, ['a.txt', sha256('x')]]),
    'a digest under a key that says nothing': json([GOOD, { name: 'a.txt', value: sha256('x') }]),
    'a file that is gone, and has no extension': json({ 'b.txt': B, Makefile: sha256('x') }),
    'a file that is gone, and is named like a field': json({ 'b.txt': B, VERSION: sha256('x') }),
    'a file that is gone, and is named like a tool': json({ 'b.txt': B, 'git-lfs': md5('x') }),
    'a file that is gone, in a map of its own': json({ linux: { 'b.txt': B }, mac: { tool: sha256('x') } }),
    'a file that is gone, and a digest cut short': json({ 'b.txt': B, LICENSE: sha256('x').slice(1) }),
    'a record without a digest or an extension': json([GOOD, { path: 'bin/tool' }]),
    'a misspelt key': json([GOOD, { path: 'gone', sha265: sha256('x') }]),
    'a wrong size': json([{ ...GOOD, size: 2 }]),
    'a repeated key whose first digest is wrong': `{"b.txt": "${sha256('x')}", "b.txt": "${B}"}`,
    'a path that is gone beside a name that is here': json([
      { ...GOOD, path: 'win/b.txt' },
      { name: 'a.txt', sha256: sha256('a') },
    ]),
    'a remote address that ends in a local name': json([{ url: 'https://example.invalid/b.txt', sha256: B }]),
    'a text that ends early': json([GOOD, GOOD]).slice(0, 130),
    'an algorithm that is not offered': json([GOOD, { name: 'a.txt', sm3: sha256('a') }]),
    'a stated algorithm that is another': json([{ name: 'b.txt', blake3: B }]),
  };
  for (const [fault, text] of Object.entries(FAULTS)) {
    it(`do not pass with ${fault}`, async () => {
      for (const name of ['m.json', 'm.yml'])
        assert.notEqual(
          (await outline(folderWith({ 'a.txt': 'a', 'b.txt': 'b', 'bin/tool': '', [name]: text }), name))[0],
          'ok',
          name,
        );
    });
  }

  const NOT_OURS: Record<string, string> = {
    "a package's commit": json({
      name: 'x',
      main: 'a.txt',
      gitHead: digest('sha1', 'x'),
      typesPublisherContentHash: B,
    }),
    'the archive that a file came out of': json({ url: 'https://example.invalid/t.tar.gz', sha256: B, path: 'a.txt' }),
    'an older release': json([
      { file: 'a.txt', sha256: B },
      { file: 'a.txt', sha256: sha256('a') },
    ]),
    'a blob in Git': json([{ path: 'a.txt', type: 'blob', sha: digest('sha1', 'x') }]),
    'an upload of another size': json([{ Key: 'a.txt', Size: 9, ETag: `"${md5('x')}-2"` }]),
    'two files, by an anchor': `- { name: a.txt, sha256: &sum ${B} }\n- { name: b.txt, sha256: *sum }`,
    'a file whose size is an alias': `- { name: b.txt, size: &n 1, sha256: ${B} }\n- { name: a.txt, size: *n, sha256: ${B} }`,
  };
  for (const [subject, text] of Object.entries(NOT_OURS)) {
    it(`are not replaced where they are of ${subject}`, async () => {
      const folder = folderWith({ 'a.txt': 'a', 'b.txt': 'b', 'm.yml': text });
      await update(folder, 'm.yml');
      assert.equal(textOf(folder, 'm.yml'), text);
    });
  }

  it('are read through escapes, an alias and any usual encoding', async () => {
    const escaped = json({ 'é.txt': sri('old', 'sha512') })
      .replaceAll('/', '\\/')
      .replaceAll('+', '\\u002B');
    const files = {
      'é.txt': 'a',
      'wide.json': iconv.encode(escaped, 'utf16le', { addBOM: true }),
      'ansi.json': iconv.encode(escaped, 'windows1252'),
    };
    const folder = folderWith({
      ...files,
      'm.yml': `- { name: é.txt, md5: &sum ${md5('a')} }\n- { name: b.txt, md5: *sum }`,
      'b.txt': 'b',
    });
    for (const [name, encoding] of [
      ['wide.json', 'utf16le'],
      ['ansi.json', 'windows1252'],
    ]) {
      await update(folder, name);
      assert.equal(
        iconv.decode(readFileSync(path.join(folder, name)), encoding),
        json({ 'é.txt': sri('a', 'sha512') }),
      );
    }
    assert.deepEqual(await outline(folder, 'm.yml'), ['failed', 'é.txt ok', 'b.txt mismatch']);
  });

  it('are kept where the file may have decayed or is gone, and nothing is added', async () => {
    const text = json({ 'a.txt': sha256('old'), 'gone.txt': B });
    const folder = backdate(folderWith({ 'a.txt': 'a', 'new.txt': 'n', 'm.json': text }), 2, 'a.txt');
    const { status, stdout } = await cli(folder, ['update', 'm.json']);
    assert.deepEqual([status, textOf(folder, 'm.json')], [1, text]);
    assert.match(stdout, /^gone\.txt: SKIPPED.*\na\.txt: POSSIBLE DECAY.*\n$/);
  });

  it('are refused where the nesting has no end', async () => {
    const folder = folderWith({ 'm.json': '['.repeat(200_000), 'm.yml': '['.repeat(20_000) });
    assert.deepEqual(await outline(folder, 'm.json'), ['incomplete', 'This file is nested too deeply to be read.']);
    assert.equal((await outline(folder, 'm.yml'))[0], 'incomplete');
  });
});

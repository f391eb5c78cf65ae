// JSON and YAML that follow no schema.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import iconv from '@vscode/iconv-lite-umd';
import fc from 'fast-check';
import { mayHoldDigests } from '../../src/checksums/embedded';
import { holdsLocalDigest } from '../../src/checksums/embedded/presence';
import { loadChecksumFile } from '../../src/checksums/load';
import { embeddedDigestsParse } from '../support/arbitraries';
import { outline, textOf, update } from '../support/embedded';
import { backdate, digest, folderWith, md5, sha256 } from '../support/files';
import { sri } from '../support/pages';
import { backend, cli, inProject } from '../support/product';

const json = (value: unknown) => JSON.stringify(value, undefined, 2);
const base64 = (content: string) => digest('sha512', content, 'base64');
const B = sha256('b');

/** Each is given the content of `a.txt`. `LICENSE` holds `b`. */
const SHAPES: Record<string, [string, (a: string) => string]> = {
  'a map on one line': [
    'm.json',
    (a) => JSON.stringify({ commit: digest('sha1', 'x'), files: { 'a.txt': sha256(a), LICENSE: B } }),
  ],
  'a map under its algorithm, in capitals': [
    'm.json',
    (a) => json({ 'sha3-256': { 'a.txt': digest('sha3-256', a).toUpperCase() } }),
  ],
  'a map with labelled values': [
    'm.json',
    (a) => json({ 'a.txt': `${sri(a)} ${sri(a, 'sha256')}`, LICENSE: `sha256:${B}` }),
  ],
  'a map of records': [
    'm.json',
    (a) => json({ 'a.txt': { name: 'The first', size: a.length, md5: md5(a), SHA512: base64(a) } }),
  ],
  'records with an algorithm beside the digest': [
    'm.json',
    (a) => json([{ fileName: 'a.txt', algorithm: 'SHA-512/256', hash: digest('sha512-256', a), bytes: a.length }]),
  ],
  'records as in-toto has them': [
    'm.json',
    (a) => json({ subject: [{ name: 'a.txt', digest: { sha256: sha256(a) } }] }),
  ],
  'records as SPDX has them': [
    'm.json',
    (a) => json({ files: [{ fileName: './a.txt', checksums: [{ algorithm: 'MD5', checksumValue: md5(a) }] }] }),
  ],
  'a record with an address too': [
    'm.json',
    (a) => json([{ name: 'a.txt', url: 'https://example.invalid/x', sha256sum: sha256(a) }]),
  ],
  'keys that name their subject': [
    'm.json',
    (a) => json({ installer: 'a.txt', installerSha256: sha256(a), terms_file: 'LICENSE', terms_sha256: B }),
  ],
  'comments and a trailing comma': ['m.jsonc', (a) => `// ${B}\r\n{ "a\\u002etxt": /* x */ "${sha256(a)}", }`],
  "Python's numbers": ['m.json', (a) => `{"loss": [NaN, -Infinity, Infinity], "a.txt": "${sha256(a)}"}`],
  couples: ['m.json', (a) => json([['a.txt', sha256(a)]])],
  'a record whose length is no size': [
    'm.json',
    (a) => json({ file: 'a.txt', length: 215, bytes: a.length, md5: md5(a) }),
  ],
  'a subject with a size': [
    'm.json',
    (a) => json({ installer_name: 'a.txt', installer_size: a.length, installer_md5: md5(a) }),
  ],
  'a YAML map': ['m.yaml', (a) => `# sums\na.txt: ${sha256(a)} # first\n"LICENSE": '${B}'\n`],
  'YAML records in flow style': [
    'm.yml',
    (a) => `files: [{ path: a.txt, sha1: "${digest('sha1', a)}", size: ${a.length} }]`,
  ],
  'a folded YAML value, in a second document': [
    'm.yml',
    (a) => `a: 1\r\n---\r\n- file: a.txt\r\n  sha512: >-\r\n    ${base64(a)}\r\n  size: ${a.length}\r\n`,
  ],
};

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

  it('are kept where the file may have decayed or is gone, and nothing is added', () => {
    const text = json({ 'a.txt': sha256('old'), 'gone.txt': B });
    const folder = backdate(folderWith({ 'a.txt': 'a', 'new.txt': 'n', 'm.json': text }), 2, 'a.txt');
    const { status, stdout } = cli(folder, ['update', 'm.json']);
    assert.deepEqual([status, textOf(folder, 'm.json')], [1, text]);
    assert.match(stdout, /^gone\.txt: SKIPPED.*\na\.txt: POSSIBLE DECAY.*\n$/);
  });

  it('are refused where the nesting has no end', async () => {
    const folder = folderWith({ 'm.json': '['.repeat(200_000), 'm.yml': '['.repeat(20_000) });
    assert.deepEqual(await outline(folder, 'm.json'), ['incomplete', 'This file is nested too deeply to be read.']);
    assert.equal((await outline(folder, 'm.yml'))[0], 'incomplete');
  });
});

describe('the readers of digests inside other files', () => {
  it('take any text', () => fc.assert(embeddedDigestsParse, { seed: 18, numRuns: 3000 }));
});

describe('a file with no digest of a local file', () => {
  const LOCK = readFileSync(inProject('package-lock.json'), 'utf8');
  const isWorthParsing = (name: string, text: string) =>
    mayHoldDigests(
      path,
      name,
      () => text.length,
      () => text,
    );

  it('is mostly told by its name or at a glance', () => {
    const files = {
      'package-lock.json': LOCK,
      'package.json': readFileSync(inProject('tsconfig.json'), 'utf8'),
      'ci.yml': `uses: actions/checkout@${digest('sha1', 'x')}\nimage: node@sha256:${B}`,
      'index.html': '<script src="a.js"></script>',
    };
    assert.deepEqual(
      Object.keys(files).filter((name) => isWorthParsing(name, files[name])),
      [],
    );
    for (const [name, write] of Object.values(SHAPES)) assert.ok(isWorthParsing(name, write('a')), write('a'));
  });

  const OTHERS = {
    'renamed.json': LOCK,
    'bundle.json': json([
      { name: 'a.js', hash: 'a1b2c3d4' },
      { url: 'a.js', revision: md5('x') },
    ]),
    'recipe.yml': `source:\n  url: https://example.invalid/a.js\n  sha256: ${B}\n`,
    'template.yml': '- name: a.js\n  sha256: "{{ sum }}"\n',
    'tree.json': json([{ path: 'a.js', type: 'blob', sha: digest('sha1', 'x') }]),
    'elsewhere.json': json({ 'vendor/lib/a.js': B }),
    'half.json': '{ "a.js": "sha256-',
    'cdn.html': `<script src="https://example.invalid/a.js" integrity="${sri('a')}"></script>`,
    'template.html': `<script src="a.js" integrity="{{ sri }}"></script><script src="{{ dir }}/a.js" integrity="${sri('a')}"></script>`,
    'half.html': '<script src="a.js" integrity="sha384-',
    'policy.html': `<meta http-equiv=content-security-policy content="script-src 'self'"><script>1</script>`,
  };
  for (const [name, text] of Object.entries(OTHERS)) {
    it(`is of no interest, as ${name} is`, async () => {
      const folder = folderWith({ [name]: text, 'a.js': 'a', 'node_modules/lodash.once/index.js': '' });
      const where = { folder, path: path.join(folder, name), isUninvited: true };
      assert.equal(await holdsLocalDigest(backend.disk, await loadChecksumFile(backend.disk, where), where), false);
    });
  }
});

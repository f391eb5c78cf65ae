import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { mayHoldDigests } from '../../../../src/checksums/embedded';
import { hasLocalDigest } from '../../../../src/checksums/embedded/presence';
import { loadChecksumBytes } from '../../../../src/checksums/load';
import { json, SHAPES } from '../../../support/data-shapes';
import { digest, folderWith, md5, sha256 } from '../../../support/files';
import { sri } from '../../../support/pages';
import { backend, inProject } from '../../../support/product';

const B = sha256('b');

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
      const where = { folder, path: path.join(folder, name), isEmbeddedOnly: true };
      assert.equal(
        await hasLocalDigest(backend.disk, await loadChecksumBytes(backend.disk, [Buffer.from(text)], where), where),
        false,
      );
    });
  }
});

// The properties that the parsers must have. The unit tests run them briefly with a fixed seed, `npm run fuzz` at length.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bytesOf } from '../../src/digests/encodings';
import { judge } from '../../src/digests/compare-pasted';
import { looksLikeDigest, readPasted } from '../../src/digests/pasted';
import { digest, md5, sha256 } from './files';
import { read } from './verifying';

export const FRAGMENTS = [
  sha256('a'),
  md5('a'),
  sha256('a').slice(1),
  '352441C2',
  'D2CD5B94 ',
  'BA 78 ',
  'ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=',
  'SHA256',
  'MD5',
  'sha384-',
  'XXH3_',
  'XXH64_LE',
  'BLAKE2b-256',
  'SIZE',
  'a.txt',
  'U',
  '^',
  '-',
  '- ',
  ' ',
  '  ',
  '\t',
  '\n',
  '\n',
  '\r',
  '\r\n',
  '\0',
  '(',
  ')',
  ' = ',
  ':',
  ': ',
  '*',
  '\\',
  '"',
  '""',
  ',',
  ';',
  '|',
  '`',
  '#',
  '%',
  '%25',
  '12',
  '.',
  '...',
  '\u200b',
  '\u00a0',
  '\ufeff',
  'é',
  '<HASH>',
  'a',
  'A ',
  '-----BEGIN PGP SIGNED MESSAGE-----\n',
  '-----BEGIN PGP SIGNATURE-----\n',
  '%%%% size,md5,filename\n',
  'SHA256:\n 1 2 x\n',
  '"Hash","Path"\n',
  '| File | SHA256 |\n',
  'Algorithm Hash Path\n--- ---\n',
  'Algorithm : ',
  'Hash      : ',
  'Path      : ',
  'CRC32 Size Name\n-- -- --\n',
  'SHA256 hash of ',
  'magnet:?dn=',
  '&xt=urn:md5:',
  'ed2k://|file|',
];

const text = fc
  .array(
    fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...FRAGMENTS) }, fc.string({ unit: 'binary', maxLength: 3 })),
    { maxLength: 40, size: 'max' },
  )
  .map((parts) => parts.join(''));
const bytes = fc.oneof(
  { weight: 8, arbitrary: text.map((text) => Buffer.from(text)) },
  text.map((text) => Buffer.from(text, 'utf16le')),
  text.map((text) => Buffer.from(text, 'latin1')),
  fc.uint8Array({ maxLength: 200 }),
);

export const checksumFilesParse = fc.asyncProperty(
  bytes,
  fc.constantFrom('SHA256SUMS', 'x.sfv', 'x.zip.md5', 'manifest-md5.txt', 'list'),
  async (content, fileName) => {
    const { entries, problems, lines } = await read(content, fileName);
    assert.ok(entries.length + problems.length > 0);
    for (const { name, algorithm, expected, digestSpan, firstLine, lastLine } of entries) {
      assert.ok(
        name.length > 0 && firstLine <= digestSpan.line && digestSpan.line <= lastLine && lastLine < lines.length,
      );
      if (algorithm.form !== 'cid' && algorithm.form !== 'etag')
        assert.equal(bytesOf(algorithm, expected).length, algorithm.length);
    }
  },
);

export const pastedDigestsParse = fc.asyncProperty(text, async (pasted) => {
  const reading = readPasted(pasted);
  assert.ok('error' in reading ? reading.error.length > 0 && !looksLikeDigest(pasted) : reading.candidates.length > 0);
  assert.notEqual(judge(pasted, { sha256: sha256('something else'), md5: md5('something else') }).outcome, 'match');
});

const SRI = `sha256-${digest('sha256', 'a', 'base64')}`;
const PIECES = {
  'index.html': [
    `<script src=a.js integrity="${SRI}">`,
    '</script>',
    '<script>',
    '<style>',
    '<svg>',
    '<template>',
    '<noscript>',
    '<base href=',
    '<link href=',
    ' integrity=',
    ' onclick=',
    `<meta http-equiv=content-security-policy content="default-src '${SRI}'">`,
    `<script type=importmap>{"integrity":{"a.js":"`,
    SRI,
    '&#43;',
    '&amp',
    '>',
    "'",
  ],
  'm.json': [
    '{',
    '}',
    '[',
    ']',
    `"a.txt":"${sha256('a')}"`,
    `{"name":"a.txt","sha256":`,
    `"${SRI}"`,
    '"size":',
    '\\u00',
  ],
  'm.yml': [
    `a.txt: ${md5('a')}`,
    '- name: a.txt\n  md5: ',
    '>-\n   ',
    '&x ',
    '*x',
    '---\n',
    '? ',
    '!!binary ',
    "'",
    '{',
    '[',
  ],
  '.cargo-checksum.json': ['{"files":{', '}', `"a":"${sha256('a')}"`, '"a":'],
  'latest.yml': [
    'files:\n  - url: a\n',
    '    sha512: ',
    '    size: ',
    'path: a\n',
    'sha512: ',
    'sha2: ',
    'packages:\n  x: ',
  ],
  'a.dist-info/RECORD': ['a,sha256=', ',1\n', ',,\n', 'md5='],
};

/** Whatever a fix would replace is the digest that was read, and no more. */
export const embeddedDigestsParse = fc.asyncProperty(
  fc.constantFrom(...Object.keys(PIECES)).chain((name) => {
    const piece = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...PIECES[name]) }, fc.constantFrom(...FRAGMENTS));
    return fc.tuple(fc.constant(name), fc.array(piece, { maxLength: 16, size: 'max' }));
  }),
  async ([name, pieces]) => {
    const { entries, problems, lines } = await read(pieces.join(''), name);
    assert.ok(entries.length + problems.length > 0);
    for (const { extras } of entries) {
      for (const { text, span, isReplaceable } of extras?.pin?.choices ?? []) {
        const written = lines.at(span.line).slice(span.start, span.end);
        if (isReplaceable && span.endLine === undefined && !/[&\\*']/.test(written)) assert.equal(written, text);
      }
    }
  },
);

// The properties that the parsers must have. The unit tests run them briefly with a fixed seed, `npm run fuzz` at length.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bytesOf } from '../../src/digests/encodings';
import { judge } from '../../src/digests/judge';
import { looksLikeDigest, readPasted } from '../../src/digests/pasted';
import { md5, sha256 } from './files';
import { read } from './product';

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
      if (algorithm.form !== 'cid') assert.equal(bytesOf(algorithm, expected).length, algorithm.length);
    }
  },
);

export const pastedDigestsParse = fc.asyncProperty(text, async (pasted) => {
  const reading = readPasted(pasted);
  assert.ok('error' in reading ? reading.error.length > 0 && !looksLikeDigest(pasted) : reading.candidates.length > 0);
  assert.notEqual(judge(pasted, { sha256: sha256('something else'), md5: md5('something else') }).outcome, 'match');
});

// The ways in which JSON and YAML hold digests.
import { digest, md5, sha256 } from './files';
import { sri } from './pages';

const B = sha256('b');
export const json = (value: unknown) => JSON.stringify(value, undefined, 2);
export const base64 = (content: string) => digest('sha512', content, 'base64');

/** Each is given the content of `a.txt`. `LICENSE` holds `b`. */
export const SHAPES: Record<string, [string, (a: string) => string]> = {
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

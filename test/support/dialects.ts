// One sample of each dialect, listing `a.txt` with the content `abc`.
import { ABC, digest, md5, sha256 } from './files';

const SHA = sha256('abc');
const MD5 = md5('abc');
const SHA1 = digest('sha1', 'abc');
const SHA512 = digest('sha512', 'abc');
const UPPER = SHA.toUpperCase();
const BASE64 = digest('sha256', 'abc', 'base64');
const groups = (hex: string, size: number) => hex.toUpperCase().match(new RegExp(`.{${size}}`, 'g'));
const wrapped = groups(SHA512, 8);

export const SIGNATURE =
  '-----BEGIN PGP SIGNATURE-----\nVersion: GnuPG v2\n\niQEzBAEBCAAdFiEE0123456789abcdef0123456789abcdef\n=AbCd\n-----END PGP SIGNATURE-----\n';
export const clearSigned = (body: string) => `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA1\n\n${body}${SIGNATURE}`;

/** The checksum file's name, its text, and the algorithms of its entries. */
export const DIALECTS: Record<string, [string, string, string]> = {
  GNU: ['SHA256SUMS', `${SHA}  a.txt\n`, 'sha256'],
  'GNU, binary mode': ['list', `${UPPER} *a.txt\n`, 'sha256'],
  'GNU, one space': ['list', `${MD5} a.txt\n`, 'md5'],
  'GNU, a tab': ['list', `  ${SHA1}\t./a.txt\n`, 'sha1'],
  'GNU, escaped': ['list', `\\${SHA}  a.txt\n`, 'sha256'],
  'GNU, Base64': ['list', `${BASE64}  a.txt\n`, 'sha256'],
  "rclone's Base64": ['list', `${BASE64.replaceAll('+', '-').replaceAll('/', '_')}  a.txt\n`, 'sha256'],
  Base32: ['list', 'VGMT4NSHA2AWVOR6EVYXQUGCNSONBWE5  a.txt\n', 'sha1'],
  b3sum: ['B3SUMS', `${ABC.blake3}  a.txt\n`, 'blake3'],
  b2sum: ['b2sums.txt', `${digest('blake2b512', 'abc')}  a.txt\n`, 'blake2b'],
  'xxhsum, XXH3_': ['list', `XXH3_${ABC.xxh3}  a.txt\n`, 'xxh3'],
  'xxhsum, _LE': [
    'list',
    `XXH128_LE (a.txt) = ${Buffer.from(ABC.xxh128, 'hex').reverse().toString('hex')}\n`,
    'xxh128',
  ],
  BSD: ['list', `SHA256 (a.txt) = ${SHA}\nMD5   (a.txt) = ${MD5}\n`, 'sha256 md5'],
  'OpenSSL 1': ['list', `SHA256(a.txt)= ${SHA}\n`, 'sha256'],
  'OpenSSL 3': ['list', `SHA2-512/256(a.txt)= ${digest('sha512-256', 'abc')}\n`, 'sha512-256'],
  'OpenSSL, colons': ['list', `MD5(a.txt)= ${groups(MD5, 2).join(':')}\n`, 'md5'],
  SFV: ['x.sfv', `; made by hand\n;  3  12:00.00 2001-08-15 a.txt\na.txt ${ABC.crc32.toUpperCase()}\n`, 'crc32'],
  'SFV, padded': ['list', `a.txt          ${ABC.crc32}\n`, 'crc32'],
  'RHash, several': ['list', `a.txt  ${ABC.crc32}  ${MD5}  ${SHA1}\n`, 'crc32 md5 sha1'],
  magnet: [
    'list',
    `magnet:?xl=3&dn=a%2Etxt&xt=urn:md5:${MD5}&xt=urn:sha1:vgmt4nsha2awvor6evyxqugcnsonbwe5\n`,
    'md5 sha1',
  ],
  'ed2k link': [
    'list',
    'ed2k://|file|a.txt|3|a448017aaf21d8525fc10ae87aa6729d|h=vgmt4nsha2awvor6evyxqugcnsonbwe5|/\n',
    'ed2k aich',
  ],
  hashdeep: [
    'list',
    `%%%% HASHDEEP-1.0\n%%%% size,md5,sha256,filename\n## Invoked from: /x\n## \n3,${MD5},${SHA},a.txt\n`,
    'md5 sha256',
  ],
  'md5deep -z': ['list', `         3  ${MD5}  a.txt\n`, 'md5'],
  BagIt: ['manifest-sha512.txt', `${SHA512}   a.txt\n`, 'sha512'],
  Debian: [
    'Release',
    `Origin: Example\nDate: Sat, 01 Jan 2000\nMD5Sum:\n ${MD5}        3 a.txt\nSHA256:\n ${SHA}        3 a.txt\nAcquire-By-Hash: yes\n`,
    'md5 sha256',
  ],
  distinfo: ['distinfo', `TIMESTAMP = 1700000000\nSHA256 (a.txt) = ${BASE64}\nSIZE (a.txt) = 3\n`, 'sha256'],
  'PowerShell table': [
    'list',
    `\nAlgorithm       Hash       Path   \n---------       ----       ----   \nSHA256          ${UPPER}       C:\\out\\a.txt   \n\n\n`,
    'sha256',
  ],
  'PowerShell list': ['list', `\nAlgorithm : SHA256\nHash      : ${UPPER}\nPath      : C:\\out\\a.txt\n\n`, 'sha256'],
  'PowerShell list, wrapped': [
    'list',
    `Algorithm : SHA512\nHash      : ${SHA512.slice(0, 80)}\n            ${SHA512.slice(80)}\nPath      : C:\\out\\a.\n            txt\n`,
    'sha512',
  ],
  'PowerShell CSV': [
    'list.csv',
    `#TYPE Microsoft.PowerShell.Commands.FileHashInfo\n"Algorithm","Hash","Path"\n"SHA256","${UPPER}","C:\\out\\a.txt"\n`,
    'sha256',
  ],
  'CSV, other columns': ['list.csv', `"Name ";Size; SHA256\na.txt;3;${SHA}\n`, 'sha256'],
  Markdown: ['list.md', `| File | SHA-256 |\n|---|---|\n| \`a.txt\` | \`${SHA}\` |\n`, 'sha256'],
  certutil: [
    'list',
    `SHA256 hash of .\\a.txt:\n${SHA}\nCertUtil: -hashfile command completed successfully.\n`,
    'sha256',
  ],
  'certutil, old': [
    'list',
    `SHA1 hash of file a.txt:\n${groups(SHA1, 2).join(' ').toLowerCase()}\nCertUtil: -hashfile command completed successfully.\n`,
    'sha1',
  ],
  'certutil, German': [
    'list',
    `SHA256-Hash von a.txt:\n${SHA}\nCertUtil: -hashfile-Befehl wurde erfolgreich ausgeführt.\n`,
    'sha256',
  ],
  '7z h': [
    'list',
    `7-Zip 25.01 (x64)\n\nScanning\n1 file, 3 bytes (1 KiB)\n\nCRC32             Size  Name\n-------- -------------  ------------\n                        sub\n${ABC.crc32.toUpperCase()}             3  a.txt\n-------- -------------  ------------\n352441C2-00000000   3  \n\nFiles: 1\nSize: 3\n\nCRC32  for data:              352441C2-00000000\n\nEverything is Ok\n`,
    'crc32',
  ],
  'gpg --print-md': [
    'list',
    `a.txt: ${wrapped.slice(0, 8).join(' ')}\n       ${wrapped.slice(8).join(' ')}\n`,
    'sha512',
  ],
  'gpg, a long name': ['list', `a.txt: \n${wrapped.slice(0, 5).join(' ')}\n ${wrapped.slice(5).join(' ')}\n`, 'sha512'],
  'gpg --print-mds': [
    'list',
    `a.txt:    MD5 = ${groups(MD5, 2).slice(0, 8).join(' ')}  ${groups(MD5, 2).slice(8).join(' ')}\na.txt: SHA256 = ${groups(SHA, 8).join(' ')}\n`,
    'md5 sha256',
  ],
  'a bare digest': ['a.txt.sha256', SHA, 'sha256'],
  'a digest of standard input': ['a.txt.md5', `${MD5}  -\n`, 'md5'],
  SRI: ['a.txt.sha256', `sha256-${BASE64}\n`, 'sha256'],
  OCI: ['a.txt.digest', `sha256:${SHA}\n`, 'sha256'],
  'name, tab, digest': ['list', `a.txt\t${MD5}\n`, 'md5'],
  'name:digest': ['list', `a.txt:${MD5}\n`, 'md5'],
  'name: digest': ['list', `a.txt: ${SHA}\n`, 'sha256'],
  'name (ALGO) digest': ['list', `a.txt (BLAKE3) ${ABC.blake3}\n`, 'blake3'],
  'a label first': ['list', `BLAKE3: ${ABC.blake3}  ./a.txt\n`, 'blake3'],
  'the name on the line above': ['list', `a.txt\n${SHA}\n`, 'sha256'],
  stanzas: ['list', `Check them.\n\na.txt\n- 3 bytes\n\nSHA1:    ${SHA1}\nBLAKE3:  ${ABC.blake3}\n`, 'sha1 blake3'],
  headings: ['list', `## MD5\n${MD5}  a.txt\n\nBLAKE3 checksums:\n${ABC.blake3}  a.txt\n`, 'md5 blake3'],
  'prose on top': [
    'list',
    `Release 20240101\nBuilt from the commit ${SHA1}\nKey fingerprint = 0D1E 2F3A 4B5C 6D7E 8F90  A1B2 C3D4 E5F6 0718 293A\nUse 'md5sum' to test them.\n\nMD5 message digest    Filename\n${MD5}  a.txt\n`,
    'md5',
  ],
  'PGP clear-signed': ['list.asc', clearSigned(`# a.txt: 3 bytes\n- SHA256 (a.txt) = ${SHA}\n`), 'sha256'],
  signify: [
    'SHA256.sig',
    `untrusted comment: verify with a.pub\nRW${'Qa1+'.repeat(24)}A=\nSHA256 (a.txt) = ${SHA}\n`,
    'sha256',
  ],
};

import type { Algorithm } from '../../digests/catalogue';
import { parseAlgorithmHint, type AlgorithmHint } from './algorithm-hint';

const OUTER_EXTENSIONS = /(?:\.(?:txt|asc|sig|sign|gpg|csv|tsv|md|json))+$/i;
/** cosign names a certificate after the file that it signed, as in `SHA256SUMS.pem`. */
const CERTIFICATE = /\.(?:pem|cert|crt)$/i;
const SUMS = /[-_. ]?(?:check)?(?:sums?|hash(?:es)?|digests?)$/i;
/**
 * Matches algorithm names that cannot mean anything else. Other words could be a beta's number or a product's name, as
 * in `tool-1.0-b3-checksums` and `crc-checksums`.
 */
const UNAMBIGUOUS_ALGORITHM = /^(?:[a-z]{2}.*\d|xxh(?!ash$)|quickxor)/i;
const GENERIC = /(?:^|[-_. ])(?:checksums?|sums?|hash(?:es)?|digests?|dgst|cksum|chksum|mds)$/i;

/**
 * Returns the algorithm that a file name states, as in `SHA256SUMS`, `x.zip.sha256`, `app-1.0-md5sums.txt`,
 * `manifest-sha512.txt` or `SHASUMS256.txt`.
 */
export function algorithmHintOfFileName(fileName: string): AlgorithmHint | undefined {
  const stem = fileName
    .replace(OUTER_EXTENSIONS, '')
    .replace(/sha-?sums?(\d+)$/i, 'sha$1')
    .slice(-80);
  // FreeBSD puts the release after the algorithm: `CHECKSUM.SHA512-FreeBSD-14.1-RELEASE-amd64`.
  const leading = /^checksums?\.(sha\d+|md5)-[a-z]/i.exec(fileName)?.[1];
  if (leading !== undefined) return parseAlgorithmHint(leading);
  const words = stem.replace(SUMS, '');
  const starts = [0, ...Array.from(words.matchAll(/[-_. ]/g), ({ index }) => index + 1)];
  // Try the longest suffix first, so that `sha3-256` is not read as `256`, nor `sha512-256` as `sha512`.
  for (const start of starts) {
    const word = words.slice(start);
    const algorithmHint = word.includes('.') ? undefined : readFileNameWord(word);
    if (!algorithmHint) continue;
    const isExtension = fileName.replace(/\.(?:asc|sig|gpg)$/i, '').endsWith(`.${word}`);
    const isClear = isExtension || stem === word || /^sums?$/i.test(stem.slice(words.length));
    return isClear || UNAMBIGUOUS_ALGORITHM.test(word) ? algorithmHint : undefined;
  }
  // `b3sum-1.5-checksums` is the checksum file for a release of b3sum, and does not state an algorithm.
  return words === stem ? leadingAlgorithmHint(stem) : undefined;
}

/**
 * Returns the default algorithm for a whole checksum file: the one that the user gave, or else the one in the file's
 * name.
 */
export function defaultAlgorithmHint(fileName: string, algorithm: Algorithm | undefined): AlgorithmHint | undefined {
  return algorithm ? { label: algorithm.label, algorithms: [algorithm] } : algorithmHintOfFileName(fileName);
}

/** Returns the algorithm at the start of a name such as `SHA256SUMS-linux` or `md5sum_2024.log`. */
function leadingAlgorithmHint(stem: string): AlgorithmHint | undefined {
  const word = /^([a-z][\w-]{1,11}?)sums?(?![a-z])/i.exec(stem)?.[1];
  return word === undefined ? undefined : readFileNameWord(word);
}

function readFileNameWord(word: string): AlgorithmHint | undefined {
  // These are also the names of services, and a file such as `dropbox-checksums.txt` could use any algorithm.
  if (/^(?:dropbox|hidrive|mailru|tiger)$/i.test(word)) return undefined;
  // b2sum infers the output length from the digest, so allow any length.
  return /^blake2b$/i.test(word) ? parseAlgorithmHint('b2') : parseAlgorithmHint(word);
}

/** Returns the file that a checksum file is named after, such as `x.zip` for `x.zip.sha256`. */
export function subjectOfFileName(fileName: string): string | undefined {
  const [, subject, extension = ''] = /^(.+)\.([^.]+)$/s.exec(fileName.replace(OUTER_EXTENSIONS, '')) ?? [];
  return (parseAlgorithmHint(extension.replace(SUMS, '')) ?? GENERIC.test(extension)) ? subject : undefined;
}

export function isMarkdownName(fileName: string): boolean {
  return /\.(?:md|markdown)$/i.test(fileName);
}

/** Checks whether the extension is one that plain text files have, including checksum files and signatures. */
export function isTextName(fileName: string): boolean {
  return /\.(?:txt|text|md|csv|tsv|lst|list|log|asc|sig)$/i.test(fileName);
}

export function isBagItManifest(fileName: string): boolean {
  return /^(?:tag)?manifest-[\w-]+\.txt$/i.test(fileName) && algorithmHintOfFileName(fileName) !== undefined;
}

export function isChecksumFileName(fileName: string): boolean {
  const stem = fileName.replace(OUTER_EXTENSIONS, '');
  if (CERTIFICATE.test(stem)) return false;
  return (
    algorithmHintOfFileName(fileName) !== undefined ||
    GENERIC.test(stem) ||
    /^(?:distinfo|(?:In)?Release|hashdeep|Manifest)$/.test(stem)
  );
}

/**
 * Checks whether the name is that of a checksum file, a signature or similar. Such files accompany a download, and are
 * not expected to have a digest themselves.
 */
export function isChecksumOrSignatureName(fileName: string): boolean {
  return (
    isChecksumFileName(fileName) ||
    /\.(?:asc|sig|gpg|minisig|pem|sigstore(?:\.json)?|intoto\.jsonl|attestation|provenance|torrent)$/i.test(fileName)
  );
}

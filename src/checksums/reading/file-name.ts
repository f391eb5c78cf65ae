import { familyNamed } from '../../digests/candidates';
import { findAlgorithm, isNotOffered, type Algorithm } from '../../digests/catalogue';

/** What a tag, a heading or a file's name says that digests are. */
export interface Statement {
  readonly label: string;
  /** Absent if the algorithm is not offered. */
  readonly algorithms?: readonly Algorithm[];
}

export function readStatement(label: string): Statement | undefined {
  if (label.length > 32) return undefined;
  if (isNotOffered(label)) return { label };
  const algorithm = findAlgorithm(label);
  const algorithms = algorithm ? [algorithm] : familyNamed(label);
  return algorithms && { label, algorithms };
}

const WRAPPER = /(?:\.(?:txt|asc|sig|gpg|csv))+$/i;
const SUMS = /[-_. ]?(?:check)?(?:sums?|hash(?:es)?|digests?)$/i;
const GENERIC = /(?:^|[-_. ])(?:checksums?|sums?|hash(?:es)?|digests?|cksum|mds)$/i;

/** `SHA256SUMS`, `x.zip.sha256`, `app-1.0-md5sums.txt`, `manifest-sha512.txt`, `SHASUMS256.txt`. */
export function statementOfFileName(fileName: string): Statement | undefined {
  const stem = fileName
    .replace(WRAPPER, '')
    .replace(/sha-?sums?(\d+)$/i, 'sha$1')
    .slice(-80);
  return lastWords(stem.replace(SUMS, '')) ?? firstWordsOfSums(stem);
}

/** The longest ending that names an algorithm, so that `sha3-256` is not `256` and `sha512-256` not `sha512`. */
function lastWords(stem: string): Statement | undefined {
  const starts = [0, ...Array.from(stem.matchAll(/[-_. ]/g), ({ index }) => index + 1)];
  for (const ending of starts.map((start) => stem.slice(start))) {
    const statement = ending.includes('.') ? undefined : readFileNameWord(ending);
    if (statement) return statement;
  }
  return undefined;
}

/** `SHA256SUMS-linux`, `md5sum_2024.log`. */
function firstWordsOfSums(stem: string): Statement | undefined {
  const word = /^([a-z][\w-]{1,11}?)sums?(?![a-z])/i.exec(stem)?.[1];
  return word === undefined ? undefined : readFileNameWord(word);
}

function readFileNameWord(word: string): Statement | undefined {
  // These are also the names of services, whose `dropbox-checksums.txt` would hold any algorithm.
  if (/^(?:dropbox|hidrive|mailru|tiger)$/i.test(word)) return undefined;
  // b2sum takes the length from the digest.
  return /^blake2b$/i.test(word) ? readStatement('b2') : readStatement(word);
}

/** The file that `x.zip.sha256` is about. */
export function subjectOfFileName(fileName: string): string | undefined {
  const [, subject, extension = ''] = /^(.+)\.([^.]+)$/s.exec(fileName.replace(WRAPPER, '')) ?? [];
  return (readStatement(extension.replace(SUMS, '')) ?? GENERIC.test(extension)) ? subject : undefined;
}

export function isBagItManifest(fileName: string): boolean {
  return /^(?:tag)?manifest-[\w-]+\.txt$/i.test(fileName) && statementOfFileName(fileName) !== undefined;
}

export function isChecksumFileName(fileName: string): boolean {
  const stem = fileName.replace(WRAPPER, '');
  return (
    statementOfFileName(fileName) !== undefined ||
    GENERIC.test(stem) ||
    /^(?:distinfo|(?:In)?Release|hashdeep)$/.test(stem)
  );
}

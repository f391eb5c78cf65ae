import { t } from '@vscode/l10n';
import { ALGORITHMS, findAlgorithm, type Algorithm } from './catalogue';
import { decodings, isHex, standardText } from './encodings';
import { ANY_ETAG, etagAlgorithms, readEtag } from './etag';

/** One possible interpretation of a hash: an algorithm, and the value for that algorithm. */
export interface DigestCandidate {
  readonly algorithm: Algorithm;
  /** In the algorithm's standard form. */
  readonly digest: string;
}

/** Returns an interpretation of `text` for each algorithm that it fits, most likely first. */
export function candidatesFor(text: string, algorithms: readonly Algorithm[] = ALGORITHMS): DigestCandidate[] {
  const etag = readEtag(text);
  if (etag !== undefined) {
    // Tools list an ETag in place of an MD5 hash, because the ETag of a small upload is its MD5 hash.
    const algorithm = algorithms.find(({ id, form }) => id === 'md5' || form === 'etag');
    return algorithm ? [{ algorithm: algorithm.id === 'md5' ? ANY_ETAG : algorithm, digest: etag }] : [];
  }
  return decodings(text).flatMap((bytes) =>
    algorithms.flatMap((algorithm) => {
      const digest = standardText(algorithm, bytes);
      return digest === undefined ? [] : [{ algorithm, digest }];
    }),
  );
}

/** Expands an ETag into one candidate for each part size that a file of this size may have been uploaded with. */
export function withPartSizes(candidate: DigestCandidate, size: number | undefined): DigestCandidate[] {
  const { algorithm, digest } = candidate;
  return algorithm === ANY_ETAG
    ? etagAlgorithms(digest, size).map((algorithm) => ({ algorithm, digest }))
    : [candidate];
}

/** Returns the first of `candidatesFor`, without the work of finding the others. */
export function likeliestCandidate(
  text: string,
  algorithms: readonly Algorithm[] = ALGORITHMS,
): DigestCandidate | undefined {
  const algorithm = algorithms.find(({ length }) => length * 2 === text.length);
  if (algorithm?.form === 'hex' && isHex(text)) return { algorithm, digest: text.toLowerCase() };
  return candidatesFor(text, algorithms)[0];
}

/**
 * Checks whether a match counts as proof when the algorithm was only guessed. A long hash is expected to be a strong
 * one, and anyone can craft a file whose weak hash has the same value.
 */
export function isProofWhenGuessed(algorithm: Algorithm): boolean {
  return algorithm.strength !== 'none' || algorithm.length < 16;
}

export function weakGuessNote(algorithm: Algorithm): string {
  return t(
    'It matches as {0}, but that hash is easy to forge, so this does not count. If the publisher says it is {0}, put "{1}:" in front of the hash.',
    algorithm.label,
    algorithm.id,
  );
}

/** Returns the algorithms that a family name such as `sha3` stands for. They differ in length. */
export function familyNamed(name: string): readonly Algorithm[] | undefined {
  const key = name.toLowerCase();
  const members = Object.hasOwn(FAMILIES, key) ? FAMILIES[key] : undefined;
  return members?.flatMap((id) => findAlgorithm(id) ?? []);
}

const SHA2 = ['sha224', 'sha256', 'sha384', 'sha512'];
const BLAKE2B = Array.from({ length: 49 }, (_, index) => `blake2b-${512 - 8 * index}`);
const XXHASH = ['xxh32', 'xxh64', 'xxh128'];
const FAMILIES: Record<string, string[]> = {
  sha: ['sha1', ...SHA2],
  sha2: SHA2,
  sha3: ['sha3-224', 'sha3-256', 'sha3-384', 'sha3-512'],
  b2: BLAKE2B,
  blake2: BLAKE2B,
  blake2b: BLAKE2B,
  xxh: XXHASH,
  xxhash: XXHASH,
  etag: ['md5'],
  sfv: ['crc32'],
  crc: ['crc32'],
};

/** Explains why `text` is not a hash of any of these algorithms. */
export function explainInvalidDigest(text: string, algorithms?: readonly Algorithm[]): string {
  const [only] = algorithms?.length === 1 ? algorithms : [];
  if (!isHex(text)) {
    return only
      ? t('This is not a {0} hash in hex, Base64 or Base32.', only.label)
      : t('This is not a hash in hex, Base64 or Base32. Check that you copied the right text.');
  }
  return only
    ? t(
        'This has {2} characters, and a {0} hash has {1}. Check that you copied all of it.',
        only.label,
        only.length * 2,
        text.length,
      )
    : t('This has {0} characters, which is the wrong length for a hash. Check that you copied all of it.', text.length);
}

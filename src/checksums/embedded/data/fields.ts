// Guesses the meaning of the keys and values in a document that has no known schema.
import { memoized } from '../../../common/collections';
import { likeliestCandidate } from '../../../digests/candidates';
import { printLike } from '../../../digests/encodings';
import { ANY_ETAG } from '../../../digests/etag';
import type { WrittenDigest } from '../../reading/entry';
import { isDigest } from '../../reading/heuristics';
import { parseAlgorithmHint, type AlgorithmHint } from '../../reading/algorithm-hint';
import type { SourceValue } from '../source';

export type KeyRole =
  /** A non-empty `subject` is the thing that the key names, such as `installer` in `installer_sha256`. */
  | { readonly kind: 'digest'; readonly algorithmHint: AlgorithmHint | undefined; readonly subject: string }
  /** A lower rank means more confidence. */
  | { readonly kind: 'name' | 'size'; readonly rank: number }
  | { readonly kind: 'algorithm' | 'folder' | 'origin' | 'commit' | 'identifier' | 'other' };

const NAMES = [/^(?:rel(?:ative)?|file|full)?path$/, /^file(?:name)?$/, /^(?:name|key)$/, /^(?:\w*ur[li]|src|href)$/];
/**
 * The keys for a file size, most certain first. A `size` may be an image's dimensions, and a `length` may be a
 * duration.
 */
const SIZES = [/^(?:size(?:in)?)?bytes$|^(?:file|content)(?:size|length)$/, /^size$/, /^length$/];
const ROLES = {
  algorithm: /^(?:hash|checksum|digest)?alg(?:o|orithm)?$|^(?:hash|checksum|digest)(?:type|method)$/,
  folder: /^(?:dir|directory|folder)$/,
  /** The URL from which a package manager downloaded an archive, which it then unpacked. */
  origin: /^(?:resolved|tarball)$/,
} as const;
const COMMIT = /^(?:commit|git|rev|revision|head)$/;
const IDENTIFIER = /^(?:ref|tree|parent|o?id|uuid|guid|fingerprint|thumbprint|token|secret|key|version)$/;
const DIGEST_WORD = /^(?:hash(?:es)?|(?:check)?sums?|digests?|integrity|sri|etag)$/;
const FILLER = /^(?:file|content|hex|base64|b64|value|expected)$/;
const LABEL = /^(?:(sha\d{1,3}|md5|blake3)-|([a-z][\w/-]{1,15})[:=])(?=[^=]{8})/i;

/** Quick filters that rule out most of a document's strings, which is much faster than decoding them. */
const ANY_DIGEST = /^[\w+/=:\s"-]{6,1024}$/;
const LONG_DIGEST = /^(?=.{0,40}[\d=])[\s"]{0,4}[\w+/=:-]{12}[\w+/=:\s"-]{0,1012}$/s;

/** Returns a function that gives the role of a key. It caches its results, so create one for each document. */
export function createKeyClassifier(): (key: string) => KeyRole {
  return memoized(roleOf);
}

function roleOf(key: string): KeyRole {
  if (key.length > 48 || /[./\\]/.test(key)) return { kind: 'other' };
  const words = wordsOf(key);
  const joined = words.join('');
  for (const [kind, patterns] of [
    ['name', NAMES],
    ['size', SIZES],
  ] as const) {
    const rank = patterns.findIndex((pattern) => pattern.test(joined));
    if (rank >= 0) return { kind, rank };
  }
  for (const kind of ['algorithm', 'folder', 'origin'] as const) if (ROLES[kind].test(joined)) return { kind };

  const rest = words.filter((word) => !DIGEST_WORD.test(word) && !FILLER.test(word));
  // Go by the last word: `commit_sha` is a commit and `build_id` is an id, but `git-lfs` is neither.
  const noun = rest.findLast((word) => !/^sha1?$/.test(word)) ?? '';
  if (COMMIT.test(noun) && joined !== 'git') return { kind: 'commit' };
  if (IDENTIFIER.test(noun)) return { kind: 'identifier' };
  // Try the longest sequence of words first, so that `sha3_256` is not read as `sha3`.
  for (let length = rest.length; length > 0; length--) {
    for (const start of [rest.length - length, 0]) {
      const label = rest.slice(start, start + length).join('');
      const algorithmHint = parseAlgorithmHint(label.replace(/sums?$/, ''));
      if (algorithmHint) return { kind: 'digest', algorithmHint, subject: rest.toSpliced(start, length).join('') };
    }
  }
  const isDigestKey = words.some((word) => DIGEST_WORD.test(word));
  return isDigestKey ? { kind: 'digest', algorithmHint: undefined, subject: rest.join('') } : { kind: 'other' };
}

/**
 * Checks for the hash of an installed file, such as conda's `sha256_in_prefix`. Installing changes some files, so this
 * hash replaces the record's `sha256`.
 */
export function isOfInstalledFile(role: KeyRole): boolean {
  return role.kind === 'digest' && /^(?:inprefix|installed|ondisk)$/.test(role.subject);
}

export function wordsOf(key: string): string[] {
  return key
    .replace(/([a-z]|\d(?=[A-Z][a-z]))([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

export interface FoundDigest {
  readonly digest: WrittenDigest;
  readonly isStated: boolean;
}

/**
 * Parses a value that consists of digests, with or without labels. Returns `undefined` if any part of it is not a
 * digest.
 */
export function digestsOf(value: SourceValue, implied: AlgorithmHint | undefined): FoundDigest[] | undefined {
  if (!(implied ? ANY_DIGEST : LONG_DIGEST).test(value.text)) return undefined;
  const found: FoundDigest[] = [];
  for (const { 0: word, index } of value.text.matchAll(/[^\s"]+/g)) {
    const [prefix = '', dashed, other] = LABEL.exec(word) ?? [];
    const own = parseAlgorithmHint(dashed ?? other ?? '');
    const [algorithmHint, start] = own ? [own, prefix.length] : [implied, 0];
    const text = word.slice(start);
    const candidate =
      (algorithmHint ? algorithmHint.algorithms !== undefined : isDigest(text)) &&
      likeliestCandidate(text, algorithmHint?.algorithms);
    // Ignore short values of an unknown algorithm, because bundlers use the word "hash" for many short ids.
    if (!candidate || (!algorithmHint && candidate.algorithm.length < 16)) return undefined;
    const span = value.spanOf(index + start, index + word.length);
    found.push({
      isStated: algorithmHint !== undefined || candidate.algorithm.form === 'etag',
      digest: {
        algorithm: candidate.algorithm,
        expected: candidate.digest,
        text,
        span: span ?? value.span,
        // An ETag cannot be updated, because it depends on the part size of a future upload.
        isReplaceable: span !== undefined && candidate.algorithm !== ANY_ETAG,
        print: printerLike(text),
      },
    });
  }
  return found.length > 0 ? found : undefined;
}

/**
 * Returns a function that prints a digest in the style of `model`. It is a separate function so that the closure keeps
 * only `model` in memory.
 */
function printerLike(model: string): WrittenDigest['print'] {
  return (algorithm, digest) => printLike(algorithm, digest, model);
}

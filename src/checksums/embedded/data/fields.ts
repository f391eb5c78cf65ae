// What the keys and values of a document that follows no schema say by their looks.
import { memoized } from '../../../common/collections';
import { likeliestCandidate } from '../../../digests/candidates';
import { printLike } from '../../../digests/encodings';
import { ANY_ETAG } from '../../../digests/etag';
import type { Written } from '../../reading/entry';
import { isDigest } from '../../reading/looks';
import { readStatement, type Statement } from '../../reading/statement';
import type { Value } from '../source';

export type Role =
  /** With a `subject`, it is the digest of something that the key names, as in `installer_sha256`. */
  | { readonly kind: 'digest'; readonly statement: Statement | undefined; readonly subject: string }
  /** The lower the rank, the surer. */
  | { readonly kind: 'name' | 'size'; readonly rank: number }
  | { readonly kind: 'algorithm' | 'folder' | 'origin' | 'commit' | 'identifier' | 'other' };

const NAMES = [/^(?:rel(?:ative)?|file|full)?path$/, /^file(?:name)?$/, /^(?:name|key)$/, /^(?:\w*ur[li]|src|href)$/];
/** A `length` may be a duration, and a `size` a picture's. */
const SIZES = [/^(?:size(?:in)?)?bytes$|^(?:file|content)(?:size|length)$/, /^size$/, /^length$/];
const ROLES = {
  algorithm: /^(?:hash|checksum|digest)?alg(?:o|orithm)?$|^(?:hash|checksum|digest)(?:type|method)$/,
  folder: /^(?:dir|directory|folder)$/,
  /** Where a package manager got an archive, which it then unpacked. */
  origin: /^(?:resolved|tarball)$/,
} as const;
const COMMIT = /^(?:commit|git|rev|revision|head)$/;
const IDENTIFIER = /^(?:ref|tree|parent|o?id|uuid|guid|fingerprint|thumbprint|token|secret|key|version)$/;
const DIGEST_WORD = /^(?:hash(?:es)?|(?:check)?sums?|digests?|integrity|sri|etag)$/;
const FILLER = /^(?:file|content|hex|base64|b64|value|expected)$/;
const LABEL = /^(?:(sha\d{1,3}|md5|blake3)-|([a-z][\w/-]{1,15})[:=])(?=[^=]{8})/i;

/** Most of a document's strings are ruled out by these, which is far quicker than decoding them. */
const ANY_DIGEST = /^[\w+/=:\s"-]{6,1024}$/;
const LONG_DIGEST = /^(?=.{0,40}[\d=])[\s"]{0,4}[\w+/=:-]{12}[\w+/=:\s"-]{0,1012}$/s;

/** Each document has its own, since it remembers. */
export function rolesOfKeys(): (key: string) => Role {
  return memoized(roleOf);
}

function roleOf(key: string): Role {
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
  // `commit_sha` is a commit and `build_id` an id, but `git-lfs` is neither.
  const noun = rest.findLast((word) => !/^sha1?$/.test(word)) ?? '';
  if (COMMIT.test(noun) && joined !== 'git') return { kind: 'commit' };
  if (IDENTIFIER.test(noun)) return { kind: 'identifier' };
  // The longest run of words first, so that `sha3_256` is not `sha3`.
  for (let length = rest.length; length > 0; length--) {
    for (const start of [rest.length - length, 0]) {
      const label = rest.slice(start, start + length).join('');
      const statement = readStatement(label.replace(/sums?$/, ''));
      if (statement) return { kind: 'digest', statement, subject: rest.toSpliced(start, length).join('') };
    }
  }
  const isDigestKey = words.some((word) => DIGEST_WORD.test(word));
  return isDigestKey ? { kind: 'digest', statement: undefined, subject: rest.join('') } : { kind: 'other' };
}

/** True of conda's `sha256_in_prefix`. Installing changes some files, so it takes the place of the record's `sha256`. */
export function isOfInstalledFile(role: Role): boolean {
  return role.kind === 'digest' && /^(?:inprefix|installed|ondisk)$/.test(role.subject);
}

export function wordsOf(key: string): string[] {
  return key
    .replace(/([a-z]|\d(?=[A-Z][a-z]))([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

export interface Found {
  readonly digest: Written;
  readonly isStated: boolean;
}

/** The digests that a value is made of, each bare or labelled. Nothing unless all of it is digests. */
export function digestsOf(value: Value, implied: Statement | undefined): Found[] | undefined {
  if (!(implied ? ANY_DIGEST : LONG_DIGEST).test(value.text)) return undefined;
  const found: Found[] = [];
  for (const { 0: word, index } of value.text.matchAll(/[^\s"]+/g)) {
    const [prefix = '', dashed, other] = LABEL.exec(word) ?? [];
    const own = readStatement(dashed ?? other ?? '');
    const [statement, start] = own ? [own, prefix.length] : [implied, 0];
    const text = word.slice(start);
    const candidate =
      (statement ? statement.algorithms !== undefined : isDigest(text)) &&
      likeliestCandidate(text, statement?.algorithms);
    // Bundlers call many a short thing a hash.
    if (!candidate || (!statement && candidate.algorithm.length < 16)) return undefined;
    const span = value.spanOf(index + start, index + word.length);
    found.push({
      isStated: statement !== undefined || candidate.algorithm.form === 'etag',
      digest: {
        algorithm: candidate.algorithm,
        expected: candidate.digest,
        text,
        span: span ?? value.span,
        // A new ETag would need the part size of an upload that has not happened.
        isReplaceable: span !== undefined && candidate.algorithm !== ANY_ETAG,
        print: printerLike(text),
      },
    });
  }
  return found.length > 0 ? found : undefined;
}

/** A function of its own, so that the result keeps nothing in memory but the model. */
function printerLike(model: string): Written['print'] {
  return (algorithm, digest) => printLike(algorithm, digest, model);
}

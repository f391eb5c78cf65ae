// Collects the keys that one check may use: the user's own keys, and those in the signed file's folder. Being in that
// folder does not make a key trusted.
import { t } from '@vscode/l10n';
import { isCancellation, messageOf } from '../common/errors';
import { DiskError, type Disk } from '../engine/disk/disk';
import { mayBeKeyFile, subjectOfSignature } from './beside';
import { MAX_KEY_FILE_SIZE, readWithSizeLimit, SignatureError } from './content';
import { identifiersOfKey } from './fingerprints';
import { readKeys } from './schemes';
import type { AvailableKeys } from './schemes/scheme';
import { signifyKey } from './schemes/signify';
import type { PublicKey, SignatureTrust } from './signature';

const MAX_KEY_FILES = 64;
/** The size limit for a file whose name does not suggest a key. */
const MAX_UNLIKELY_FILE_SIZE = 128 << 10;
/** Matches the name of a folder of keys, such as `builder-keys`. Bitcoin Core publishes its keys in such a folder. */
const KEY_FOLDER = /^(?:[a-z]+[-_])?keys$/i;

/**
 * Caches parsed key files by path. An open checksum file is checked again on every change, and a project's KEYS file
 * takes a second to parse.
 */
const keyCache = new Map<string, { stamp: string; keys: PublicKey[] }>();

/**
 * Returns the keys for checking a file in `folder`. After `all` has been called, `unread` has a message for each likely
 * key file that could not be read.
 */
export function availableKeys(
  disk: Disk,
  folder: string,
  trust: SignatureTrust,
): AvailableKeys & { readonly unread: readonly string[] } {
  const named = [...trust.keys, ...trust.fingerprints.filter((text) => text.startsWith('RW')).map(signifyKey)];
  const pinned = new Set([
    ...trust.fingerprints,
    ...trust.keys.filter(({ kind }) => kind !== 'revocation').map(({ fingerprint }) => fingerprint),
  ]);
  const unread: string[] = [];
  let searching: Promise<PublicKey[]> | undefined;
  const siblingKeys = (): Promise<PublicKey[]> => (searching ??= findKeysInFolder(disk, folder, unread));
  return {
    named,
    unread,
    hasNamedSigner: trust.isNamed === true && (pinned.size > 0 || trust.expectedSigner !== undefined),
    expectedSigner: trust.expectedSigner,
    trustedRoot: trust.trustedRoot,
    all: async () => [...named, ...(await siblingKeys())],
    trusts: (key, used) =>
      (used !== undefined && pinned.has(used)) || identifiersOfKey(key).some((name) => pinned.has(name)),
    async isMeantForFile({ fingerprint }) {
      const firstUse = trust.firstUses?.get(fingerprint);
      if (trust.isNamed || (firstUse !== undefined && disk.path.dirname(firstUse) === folder)) return true;
      return (await siblingKeys()).some((key) => key.fingerprint === fingerprint);
    },
  };
}

async function findKeysInFolder(disk: Disk, folder: string, unread: string[]): Promise<PublicKey[]> {
  const handleReadError =
    (path: string, isLikely: boolean) =>
    (error: unknown): [] => {
      if (isCancellation(error)) throw error;
      if (isLikely && error instanceof DiskError && error.code !== 'isDirectory')
        unread.push(
          t('{0} may contain the key, but could not be read: {1}', disk.path.basename(path), messageOf(error)),
        );
      return [];
    };
  const names: string[] = await disk.list(folder).catch(handleReadError(folder, true));
  const present = new Set(names);
  // Sort signatures last. A downloads folder can contain more `.asc` signatures than the number of files that are
  // searched.
  const isSignature = (name: string): number => Number(present.has(subjectOfSignature(name) ?? ''));
  const likely = names.filter(mayBeKeyFile).sort((a, b) => isSignature(a) - isSignature(b));
  const plain = names.filter((name) => /^[^.]+$|\.(?:txt|pem)$/i.test(name) && !mayBeKeyFile(name));
  const paths = [...likely, ...plain].slice(0, MAX_KEY_FILES).map((name) => disk.path.join(folder, name));
  for (const inner of names.filter((name) => KEY_FOLDER.test(name)).slice(0, 2)) {
    const inside = await disk.list(disk.path.join(folder, inner)).catch(() => []);
    paths.push(...inside.slice(0, MAX_KEY_FILES).map((name) => disk.path.join(folder, inner, name)));
  }
  const keys: PublicKey[] = [];
  for (const path of paths)
    keys.push(...(await keysOfFile(disk, path).catch(handleReadError(path, mayBeKeyFile(disk.path.basename(path))))));
  return keys;
}

async function keysOfFile(disk: Disk, path: string): Promise<PublicKey[]> {
  const { stamp, isSettled, size } = await disk.stat(path);
  if (size > MAX_UNLIKELY_FILE_SIZE && !mayBeKeyFile(disk.path.basename(path))) return [];
  const known = keyCache.get(path);
  if (known?.stamp === stamp) return known.keys;
  const keys = await readKeys(await readWithSizeLimit(disk, path, MAX_KEY_FILE_SIZE)).catch(ignoreUnusableKey);
  if (keyCache.size > 2 * MAX_KEY_FILES) keyCache.clear();
  if (isSettled) keyCache.set(path, { stamp, keys });
  return keys;
}

function ignoreUnusableKey(error: unknown): PublicKey[] {
  if (error instanceof SignatureError) return [];
  throw error;
}

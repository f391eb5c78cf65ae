// Checks the signatures on a folder's files, such as `x.tar.gz.asc`, in the same way as when one file is verified.
import { eachLimited } from '../../common/pace';
import { relativeName, toFileError, type PathRules } from '../../engine/disk/disk';
import { describeError } from '../../engine/results';
import { signatureOfFile } from '../../signatures/of-file';
import { invalidatesMatches, uncheckedSignature, type SignatureResult } from '../../signatures/signature';
import { headlineOfSignature } from '../../signatures/describe';
import type { SignedFile } from '../evidence';
import { signatureRequest, type FolderSink, type Host, type Policy } from '../request';
import { FileProgress } from '../rows/progress';
import type { Status } from '../rows/row';
import type { FolderFiles } from './files';
import { pathsOf, type Member } from './member';

const FILES_AT_ONCE = 4;

/** Returns `paths` without the checksum files, whose signatures were checked when they were read. */
export function withoutMembers(paths: readonly string[], members: readonly Member[]): string[] {
  if (paths.length === 0) return [];
  const checked = new Set(members.flatMap(pathsOf));
  return paths.filter((path) => !checked.has(path));
}

/**
 * Checks the signatures of `paths`. If a signature rules out a pass, its file no longer counts as a match in `files`.
 * `unused` has the checksum files that are compressed or say nothing about the folder. A good signature on one of those
 * proves nothing.
 */
export async function checkSignedFiles(
  host: Host,
  paths: readonly string[],
  unused: ReadonlySet<string>,
  files: FolderFiles,
  policy: Policy,
  { signal, onProgress }: FolderSink,
): Promise<SignedFile[]> {
  const progress = new FileProgress(paths.length, onProgress);
  const signed = new Map<string, SignedFile>();
  await eachLimited(paths, FILES_AT_ONCE, async (path) => {
    const key = { path };
    const sink = { signal, onProgress: (fraction: number): void => progress.show(key, fraction) };
    const file = files.indexOf(path);
    // A listed file needs no signature of its own, because the signature of its checksum file is enough.
    const requiresSignature = policy.requiresSignature && file === undefined && !unused.has(path);
    const request = signatureRequest(host, { ...policy, requiresSignature }, sink);
    const state = await host.observe?.(path);
    const signature = await signatureOfFile(host, path, request).catch((error: unknown) =>
      uncheckedSignature(describeError(toFileError(error))),
    );
    progress.add(1, key);
    const status = statusOfSignature(signature);
    if (signature.status === 'none' || (status === 'ok' && file === undefined && unused.has(path))) return;
    if (file !== undefined && status !== undefined)
      files.addOwnSignature(file, status, `${headlineOfSignature(signature)}.`);
    const name = relativeName(host.disk.path, files.folder, path);
    signed.set(path, { name, path, state, signature, ownStatus: file === undefined ? status : undefined });
  });
  return paths.flatMap((path) => signed.get(path) ?? []);
}

/**
 * Returns the names of the files that match or are signed, but that no trusted signature covers. The file of a trusted
 * signature is itself exempt.
 */
export function namesOfUntrusted(rules: PathRules, files: FolderFiles, signedFiles: readonly SignedFile[]): string[] {
  const trusted = [...files.members, ...signedFiles].filter(({ signature }) => signature.status === 'trusted');
  const signatures = new Set(
    trusted.flatMap((signed) => signatureFilesOf(rules, signed)).map((path) => files.indexOf(path)),
  );
  const matches = Array.from(files.indexesWith('ok')).filter((file) => !files.isSigned(file) && !signatures.has(file));
  const unlisted = signedFiles.filter(({ ownStatus }) => ownStatus === 'refused');
  return [...matches.map((file) => files.nameAt(file)), ...unlisted.map(({ name }) => name)];
}

export function signatureFilesOf(
  rules: PathRules,
  { path, signature }: Pick<SignedFile, 'path' | 'signature'>,
): string[] {
  return signature.files.map((name) => rules.join(rules.dirname(path), name));
}

/**
 * Returns the status that a signature gives its file, or `undefined` if it proves nothing (its key is unknown, for
 * example).
 */
function statusOfSignature(signature: SignatureResult): Status | undefined {
  if (signature.status === 'bad') return 'mismatch';
  if (invalidatesMatches(signature)) return 'refused';
  return signature.status === 'trusted' ? 'ok' : undefined;
}

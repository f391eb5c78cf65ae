// The signatures over a folder's own files, such as `x.tar.gz.asc`. Each is checked as it is when its file is verified.
import { eachLimited } from '../../common/pace';
import { relativeName, toFileError } from '../../engine/disk/disk';
import { describeError, type FileError } from '../../engine/results';
import { signatureOfFile } from '../../signatures/of-file';
import { discreditsMatches, judged, UNSIGNED, type Signature } from '../../signatures/signature';
import { headlineOfSignature } from '../../signatures/words';
import type { SignedFile } from '../evidence';
import { signatureRequest, type FolderSink, type Host, type Policy } from '../request';
import { FileProgress } from '../rows/progress';
import type { Status } from '../rows/row';
import type { FolderFiles } from './files';

const FILES_AT_ONCE = 4;

/** A file whose signature rules out a pass no longer counts as a match in `files`. */
export async function checkSignedFiles(
  host: Host,
  paths: readonly string[],
  files: FolderFiles,
  policy: Policy,
  { signal, onProgress }: FolderSink,
): Promise<SignedFile[]> {
  const progress = new FileProgress(paths.length, onProgress);
  const signed = new Map<string, SignedFile>();
  await eachLimited(paths, FILES_AT_ONCE, async (path) => {
    const key = { path };
    const sink = { signal, onProgress: (fraction: number) => progress.show(key, fraction) };
    // A signed checksum file may cover the file instead, so its own signature is never required.
    const request = signatureRequest(host, { ...policy, requiresSignature: false }, sink);
    const state = await host.observe?.(path);
    const signature = await signatureOfFile(host, path, request).catch((error: unknown) => unread(toFileError(error)));
    progress.add(1, key);
    if (signature.status === 'none') return;
    const file = files.indexOf(path);
    const status = statusBy(signature);
    if (file !== undefined && status !== undefined)
      files.addOwnSignature(file, status, `${headlineOfSignature(signature)}.`);
    const name = relativeName(host.disk.path, files.folder, path);
    signed.set(path, { name, path, state, signature, ownStatus: file === undefined ? status : undefined });
  });
  return paths.flatMap((path) => signed.get(path) ?? []);
}

/** It is `undefined` if the signature proves nothing either way, as when its key is unknown. */
function statusBy(signature: Signature): Status | undefined {
  if (signature.status === 'bad') return 'mismatch';
  if (discreditsMatches(signature)) return 'refused';
  return signature.status === 'trusted' ? 'ok' : undefined;
}

function unread(error: FileError): Signature {
  const signer = { status: 'unsupported', scheme: undefined, notes: [describeError(error)] } as const;
  return { ...UNSIGNED, ...judged([signer]), hasUnreadFile: true };
}

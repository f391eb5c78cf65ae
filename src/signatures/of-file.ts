// Checks the signature of a single file. The signature schemes are loaded only when there is a signature to check.
import { contentNameOf } from '../engine/compressed-names';
import { statIfPresent } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { subjectOfSignature, type SignatureCandidate } from './beside';
import { findSignatureCandidates, unsigned, type SignatureRequest } from './request';
import type { SignatureResult } from './signature';
import { signedDataOfContent, signedDataOfFile } from './signed-data';

/** Finds and checks the signatures of a downloaded file. Rejects if the file cannot be read. */
export async function signatureOfFile(
  backend: Backend,
  path: string,
  request: SignatureRequest,
): Promise<SignatureResult> {
  const candidates = await findSignatureCandidates(backend.disk, path, request);
  const subject = await signedDataOfFile(backend, path, request);
  if (candidates.length === 0) return unsigned(request);
  const contentPath = contentNameOf(path);
  const content = contentPath === undefined ? undefined : await signedDataOfContent(backend, path, request);
  // If the unpacked file exists too, a signature that is named after it may belong to another version.
  const unpackedFileExists =
    contentPath !== undefined && (await statIfPresent(backend.disk, contentPath)) !== undefined;
  const baseName = (name = ''): string => backend.disk.path.basename(name);
  const own = candidates.map((candidate): SignatureCandidate => {
    if (candidate.isOfContent && unpackedFileExists) return { ...candidate, pairing: 'guessed' };
    const isNamedAfterContent = content && baseName(subjectOfSignature(candidate.path)) === baseName(contentPath);
    return isNamedAfterContent ? { ...candidate, isOfContent: true } : candidate;
  });
  const { checkSignatures } = await import('./check');
  return checkSignatures(
    backend,
    { subject, content, candidates: own, folder: backend.disk.path.dirname(path) },
    request,
  );
}

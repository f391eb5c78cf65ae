// Checks the signature of a single file. The signature schemes are loaded only when there is a signature to check.
import { contentNameOf } from '../engine/compressed-names';
import { statIfPresent } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { subjectOfSignature, type Candidate } from './beside';
import { candidatesFor, unsigned, type SignatureRequest } from './request';
import type { Signature } from './signature';
import { subjectOfContent, subjectOfFile } from './subject';

/** Finds and checks the signatures of a downloaded file. Rejects if the file cannot be read. */
export async function signatureOfFile(backend: Backend, path: string, request: SignatureRequest): Promise<Signature> {
  const candidates = await candidatesFor(backend.disk, path, request);
  const subject = await subjectOfFile(backend, path, request);
  if (candidates.length === 0) return unsigned(request);
  const contentPath = contentNameOf(path);
  const content = contentPath === undefined ? undefined : await subjectOfContent(backend, path, request);
  // If the unpacked file exists too, a signature that is named after it may belong to another version.
  const hasOwner = contentPath !== undefined && (await statIfPresent(backend.disk, contentPath)) !== undefined;
  const lastName = (name = ''): string => backend.disk.path.basename(name);
  const own = candidates.map((candidate): Candidate => {
    if (candidate.isOfContent && hasOwner) return { ...candidate, pairing: 'guessed' };
    const isNamedAfterContent = content && lastName(subjectOfSignature(candidate.path)) === lastName(contentPath);
    return isNamedAfterContent ? { ...candidate, isOfContent: true } : candidate;
  });
  const { checkSignatures } = await import('./check');
  return checkSignatures(
    backend,
    { subject, content, candidates: own, folder: backend.disk.path.dirname(path) },
    request,
  );
}

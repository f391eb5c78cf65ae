// The schemes are loaded only once there is a signature to check.
import type { Backend } from '../engine/engine';
import { candidatesFor, unsigned, type SignatureRequest } from './request';
import type { Signature } from './signature';
import { subjectOfFile } from './subject';

/** Of a download. Rejects if that cannot be read. */
export async function signatureOfFile(backend: Backend, path: string, request: SignatureRequest): Promise<Signature> {
  const candidates = await candidatesFor(backend.disk, path, request);
  const subject = await subjectOfFile(backend, path, request);
  if (candidates.length === 0) return unsigned(request);
  const { checkSignatures } = await import('./check');
  return checkSignatures(backend, { subject, candidates, folder: backend.disk.path.dirname(path) }, request);
}

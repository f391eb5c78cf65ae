// The way in. It loads the schemes only once there is a signature to check.
import type { Disk } from '../engine/disk/disk';
import type { Backend, FileState } from '../engine/engine';
import { signaturesBeside, type Candidate } from './beside';
import { UNSIGNED, type Signature, type Trust } from './signature';
import { subjectOfFile, type Reading } from './subject';

export interface SignatureRequest extends Reading {
  /** Is asked only if there is a signature. */
  readonly trust?: (() => Promise<Trust>) | undefined;
  /** Takes the place of the signatures beside the file. */
  readonly signatureFile?: string | undefined;
  readonly isRequired?: boolean | undefined;
  /** Is asked for each signature file's state before it is read. */
  readonly observe?: ((path: string) => Promise<FileState>) | undefined;
}

export async function candidatesFor(
  disk: Disk,
  path: string | undefined,
  { signatureFile, isRequired }: SignatureRequest,
): Promise<Candidate[]> {
  if (signatureFile !== undefined) return [{ path: signatureFile, pairing: 'named' }];
  return path === undefined ? [] : signaturesBeside(disk, path, isRequired);
}

export function unsigned({ isRequired }: SignatureRequest): Signature {
  return { ...UNSIGNED, isRequired };
}

/** Of a download. Rejects if that cannot be read. */
export async function signatureOfFile(backend: Backend, path: string, request: SignatureRequest): Promise<Signature> {
  const candidates = await candidatesFor(backend.disk, path, request);
  const subject = await subjectOfFile(backend, path, request);
  if (candidates.length === 0) return unsigned(request);
  const { checkSignatures } = await import('./check');
  return checkSignatures(backend, { subject, candidates, folder: backend.disk.path.dirname(path) }, request);
}

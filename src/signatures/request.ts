import type { Disk } from '../engine/disk/disk';
import type { FileState } from '../engine/results';
import { signaturesBeside, type Candidate } from './beside';
import { UNSIGNED, type Signature, type Trust } from './signature';
import type { Reading } from './subject';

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
  return { isRequired, ...UNSIGNED };
}

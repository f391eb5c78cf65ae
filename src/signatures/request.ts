import type { Disk } from '../engine/disk/disk';
import type { FileState } from '../engine/results';
import { attestationCandidates, scanFolder, type FolderScanner } from './attestations';
import { signaturesBeside, type Candidate } from './beside';
import { UNSIGNED, type Signature, type Trust } from './signature';
import type { Reading } from './subject';

export interface SignatureRequest extends Reading {
  /** Returns the user's trusted keys and signers. It is called only if there is a signature. */
  readonly trust?: (() => Promise<Trust>) | undefined;
  /** A signature file to use instead of the signatures next to the file. */
  readonly signatureFile?: string | undefined;
  readonly isRequired?: boolean | undefined;
  /** Called before each signature file is read, to get the file's state. */
  readonly observe?: ((path: string) => Promise<FileState>) | undefined;
  /** Allows hashing the file just to look for its hash in attestations that do not name it. */
  readonly searchesByHash?: boolean | undefined;
  /** Used instead of scanning the file's folder again, by a caller that checks many files. */
  readonly scanFolder?: FolderScanner | undefined;
}

export async function candidatesFor(
  disk: Disk,
  path: string | undefined,
  request: SignatureRequest,
): Promise<Candidate[]> {
  const { signatureFile, isRequired, searchesByHash = false } = request;
  if (signatureFile !== undefined) return [{ path: signatureFile, pairing: 'named' }];
  if (path === undefined) return [];
  const folder = disk.path.dirname(path);
  const { attestations, mayHaveSignatures } = await (request.scanFolder?.(folder) ?? scanFolder(disk, folder));
  const byName = mayHaveSignatures ? await signaturesBeside(disk, path, isRequired) : [];
  const others = attestations.filter((attestation) => !byName.some((own) => own.path === attestation.path));
  return [...byName, ...attestationCandidates(disk, others, path, searchesByHash)];
}

export function unsigned({ isRequired }: SignatureRequest): Signature {
  return { isRequired, ...UNSIGNED };
}

import type { Disk } from '../engine/disk/disk';
import type { FileState } from '../engine/results';
import { attestationCandidates, scanFolder, type FolderScanner } from './attestations';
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
  /** Lets the file be read just to look for its hash in attestations that do not name it. */
  readonly searchesByHash?: boolean | undefined;
  /** Takes the place of a new scan of the file's folder, for a caller that checks many files. */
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

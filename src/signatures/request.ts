import type { Disk } from '../engine/disk/disk';
import type { FileState } from '../engine/results';
import { attestationCandidates, scanFolder, type FolderScanner } from './attestations';
import { signaturesBeside, type SignatureCandidate } from './beside';
import { UNSIGNED, type SignatureResult, type SignatureTrust } from './signature';
import type { SignedDataOptions } from './signed-data';

export interface SignatureRequest extends SignedDataOptions {
  /** Returns the user's trusted keys and signers. It is called only if there is a signature. */
  readonly trust?: (() => Promise<SignatureTrust>) | undefined;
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

export async function findSignatureCandidates(
  disk: Disk,
  path: string | undefined,
  request: SignatureRequest,
): Promise<SignatureCandidate[]> {
  const { signatureFile, isRequired, searchesByHash = false } = request;
  if (signatureFile !== undefined) return [{ path: signatureFile, pairing: 'named' }];
  if (path === undefined) return [];
  const folder = disk.path.dirname(path);
  const { attestations, mayHaveSignatures } = await (request.scanFolder?.(folder) ?? scanFolder(disk, folder));
  const byName = mayHaveSignatures ? await signaturesBeside(disk, path, isRequired) : [];
  const others = attestations.filter((attestation) => !byName.some((own) => own.path === attestation.path));
  return [...byName, ...attestationCandidates(disk, others, path, searchesByHash)];
}

export function unsigned({ isRequired }: SignatureRequest): SignatureResult {
  return { isRequired, ...UNSIGNED };
}

// What a program or a command line says about signatures.
import { messageOf } from '../common/errors';
import { DiskError, type Disk } from '../engine/disk/disk';
import { describeError } from '../engine/results';
import { LARGEST_KEY_FILE, readSmall } from './content';
import { readFingerprints } from './fingerprints';
import type { SignatureRequest } from './request';
import type { PublicKey } from './signature';

export interface Named {
  readonly keys?: readonly string[] | undefined;
  readonly signers?: readonly string[] | undefined;
  readonly signature?: string | undefined;
  readonly requireSignature?: boolean | undefined;
}

/** Whoever names a key, a signer or a signature wants no pass without one. Rejects if a key cannot be read. */
export async function requestFrom(disk: Disk, named: Named): Promise<SignatureRequest> {
  const { keys: files = [], signers = [], signature, requireSignature = false } = named;
  const [keys, fingerprints] = [[] as PublicKey[], signers.flatMap(readFingerprints)];
  for (const file of files) keys.push(...(await readKeyFile(disk, disk.path.resolve(file), file)));
  return {
    trust: () => Promise.resolve({ keys, fingerprints, isNamed: true }),
    signatureFile: signature === undefined ? undefined : disk.path.resolve(signature),
    isRequired: requireSignature || signature !== undefined || files.length + signers.length > 0,
  };
}

export async function readKeyFile(disk: Disk, path: string, shownAs: string): Promise<PublicKey[]> {
  const { readKeys } = await import('./schemes');
  try {
    return await readKeys(await readSmall(disk, path, LARGEST_KEY_FILE));
  } catch (error) {
    const reason = error instanceof DiskError ? describeError(error) : messageOf(error);
    throw new Error(`${shownAs}: ${reason}`, { cause: error });
  }
}

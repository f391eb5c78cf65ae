// Works out what to check for each operand of `check`. A signature file is replaced by the files that it signs.
import { isChecksumFileName } from '../checksums/reading/file-name';
import { UsageError } from '../common/errors';
import { firstFew } from '../common/text';
import { relativeName, type Disk } from '../engine/disk/disk';
import { filesSignedBy, isDownload, type Policy } from '../verify';
import type { CheckFlags } from './check-flags';
import { isPipe } from './pipes';

/** Flags that apply only to checksum files. If the user gives one, the operand is treated as a checksum file. */
const CHECKSUM_FILE_FLAGS = ['algorithm', 'audit', 'base', 'ignore-missing', 'ignore-remote'] as const;

/** One thing to check. A `signedDownload` is verified only by its signature. */
export interface Operand {
  readonly input: string;
  readonly policy: Policy;
  readonly kind: 'folder' | 'checksumFile' | 'signedDownload';
}

/** Converts the operands to targets. The returned `notes` name the missing subjects of attestations. */
export async function readOperands(
  inputs: readonly string[],
  folders: ReadonlySet<string>,
  flags: CheckFlags,
  policy: Policy,
  disk: Disk,
): Promise<{ targets: Operand[]; notes: string[] }> {
  // With `-c`, the operand is always a checksum file.
  const mayBeDownload = !policy.isLiteral && CHECKSUM_FILE_FLAGS.every((flag) => flags[flag] === undefined);
  const kindOf = async (path: string, wantsOwnSignature: boolean): Promise<Operand['kind']> =>
    mayBeDownload && (await isDownload(disk, path, wantsOwnSignature)) ? 'signedDownload' : 'checksumFile';
  const targets: Operand[] = [];
  const notes: string[] = [];
  for (const input of inputs) {
    const isFolder = flags.unpack === true || folders.has(input);
    if (isFolder || isPipe(input)) {
      targets.push({ input, policy, kind: isFolder ? 'folder' : 'checksumFile' });
      continue;
    }
    const path = disk.path.resolve(input);
    const signed = policy.signatureFile === undefined ? await filesSignedBy(disk, path) : undefined;
    if (!signed?.paths.length) {
      targets.push({
        input,
        policy,
        kind: policy.requiresSignature && !signed ? await kindOf(path, false) : 'checksumFile',
      });
      continue;
    }
    const folderAsTyped = input.slice(0, -disk.path.basename(path).length);
    for (const subject of signed.paths)
      targets.push({
        input: folderAsTyped + relativeName(disk.path, disk.path.dirname(path), subject),
        policy: { ...policy, signatureFile: path, requiresSignature: true },
        kind:
          subject === signed.namesake
            ? await kindOf(subject, true)
            : kindOfAttested(disk.path.basename(subject), flags, policy),
      });
    if (signed.absent.length > 0)
      notes.push(
        `${input} also lists files that were not found, so they were not checked: ${firstFew(signed.absent)}.`,
      );
  }
  return { targets, notes };
}

/**
 * Decides how to check a subject of an attestation. Only its name is used, because a file such as a bill of materials
 * may contain hashes without being a checksum file.
 */
function kindOfAttested(name: string, flags: CheckFlags, { isLiteral }: Policy): Operand['kind'] {
  if (isChecksumFileName(name)) return 'checksumFile';
  if (isLiteral) throw new UsageError('-c does not read attestations; use "hashwright check"');
  const conflictingFlag = (['algorithm', 'audit', 'base'] as const).find((flag) => flags[flag] !== undefined);
  if (conflictingFlag !== undefined)
    throw new UsageError(
      `--${conflictingFlag} cannot be used with an attestation; specify a checksum file or a folder`,
    );
  return 'signedDownload';
}

// Applies a plan to one checksum file, and reports the result.
import { t } from '@vscode/l10n';
import { peersOf } from '../checksums/finding/peers';
import type { ChecksumList } from '../checksums/reading/list';
import { joinPieces } from '../common/pieces';
import { firstFew } from '../common/text';
import { nameStyleOf, relativeName, type Disk } from '../engine/disk/disk';
import { modifiedAt } from '../engine/disk/stamp';
import { namesLeftOut } from '../engine/filter';
import { remindersToSign } from '../signatures/beside';
import type { SignatureResult } from '../signatures/signature';
import { decideUpdate, type Source } from '../verify';
import type { UpdatePlan } from './plan';
import type { UpdateReport, UpdateRequest } from './request';
import { applyEditsToBytes } from './rewrite';

/** A checksum file as it was when it was read. */
export interface SavedChecksumFile {
  readonly path: string;
  readonly stamp: string;
  readonly pieces: readonly Uint8Array[];
}

/**
 * Allows names that are not valid Unicode in a UTF-8 checksum file. This is possible when no editor writes the bytes.
 */
export function asWritable(list: ChecksumList): ChecksumList {
  return list.encoding.id === 'utf8' ? { ...list, encoding: { ...list.encoding, takesRaw: true } } : list;
}

/**
 * Applies the plan's edits, and returns whether they were written to disk. It fails if the file has been replaced since
 * it was read.
 */
export async function applyPlan(
  disk: Disk,
  saved: SavedChecksumFile,
  list: ChecksumList,
  plan: UpdatePlan,
  request: UpdateRequest,
): Promise<boolean> {
  const { path, stamp, pieces } = saved;
  const { document, dryRun } = request;
  if (plan.edits.length === 0) {
    // Save the unchanged file to update its modification time. While it is older than a file that was only touched,
    // corruption in that file would look like an edit.
    if (!dryRun && !document?.unsaved && plan.newestMatchTime > modifiedAt(stamp))
      await disk.replace(path, pieces, { stamp }).catch(() => undefined);
    return false;
  }
  if (document) {
    await document.edit(list, plan.edits);
    return false;
  }
  const bytes = await applyEditsToBytes(joinPieces(pieces), list, plan.edits, nameStyleOf(disk.path));
  if (!dryRun) await disk.replace(path, [bytes], { stamp });
  return !dryRun;
}

export async function toUpdateReport(
  disk: Disk,
  source: Source,
  plan: UpdatePlan,
  isWritten: boolean,
): Promise<UpdateReport> {
  const { base, list, path = '', audit } = source;
  const { possibleCorruption, omissions } = plan;
  return {
    verdict: decideUpdate({ corrupt: possibleCorruption.length, leftOver: omissions.length + list.problems.length }),
    isWritten,
    ...plan.changes,
    restored: [],
    possibleDecay: [...possibleCorruption],
    needsAccepting: [...possibleCorruption, ...plan.explained],
    missing: [...plan.missing],
    skipped: omissions.map(({ path, name, reason }) => ({
      name: name ?? relativeName(disk.path, base.folder, path),
      message: reason,
    })),
    problems: list.problems.map(({ line = 0, message }) => ({ line: line + 1, message })),
    leftOut: namesLeftOut(disk.path, base.folder, audit?.leftOut ?? []),
    notes: [
      ...plan.notes,
      ...badSignatureWarning(source.signature),
      ...(plan.edits.length > 0 ? await remindersToSign(disk, path) : []),
      ...(isWritten && !list.embedding ? await reminderOfPeers(disk, path) : []),
    ],
    resumed: 0,
  };
}

/** Returns a reminder about the other checksum files for the same folder, such as `SHA512SUMS` next to `SHA256SUMS`. */
async function reminderOfPeers(disk: Disk, path: string): Promise<string[]> {
  const names = (await peersOf(disk, path)).map((peer) => disk.path.basename(peer.path));
  if (names.length === 0) return [];
  return [t('This folder has other checksum files. Update them too, if you have not: {0}.', firstFew(names))];
}

/**
 * Returns a warning if the signature was already bad. Signing the updated file would also approve the change that broke
 * it.
 */
function badSignatureWarning(signature: SignatureResult): string[] {
  if (signature.status !== 'bad') return [];
  return [
    t(
      'The signature of {0} was already bad before this update, so the file was changed after it was signed. Review it before you sign it again.',
      signature.subject ?? '',
    ),
  ];
}

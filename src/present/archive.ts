// Describes the results of an archive's built-in checks in words.
import { t } from '@vscode/l10n';
import { firstFew, formatCount } from '../common/text';
import { relativeName, type PathRules } from '../engine/disk/disk';
import { describeError } from '../engine/results';
import { reliesOnArchiveChecksums, type FolderOutcome, type ReasonCode } from '../verify';

export interface ArchiveFault {
  /** The member's name, or an empty string if the fault is in the whole archive. */
  readonly name: string;
  /** True if it is damaged. False if it could not be unpacked for another reason, such as encryption. */
  readonly isDamage: boolean;
  readonly message: string;
}

export function faultsOfArchive(rules: PathRules, { evidence }: FolderOutcome): ArchiveFault[] {
  return (evidence.archive?.faults ?? []).map(({ path, error }) => ({
    name: relativeName(rules, evidence.path, path),
    isDamage: error.code === 'damagedArchive',
    message: describeError(error),
  }));
}

/**
 * Returns the parts of a summary that describe an archive's built-in checks. They are the whole summary if the archive
 * has no checksum file. For a folder, the array is empty.
 */
export function summarizeArchiveChecks({ evidence, reasons }: FolderOutcome): string[] {
  if (!evidence.archive) return [];
  const { faults, hasChecksums, fileCount } = evidence.archive;
  const damaged = faults.filter(({ error }) => error.code === 'damagedArchive').length;
  if (faults[0]?.path === evidence.path)
    return [damaged > 0 ? t('The archive is damaged') : t('The archive could not be unpacked')];
  const others = faults.length - damaged;
  const found = [
    damaged > 0 &&
      (damaged === 1
        ? t('1 file in the archive is damaged')
        : t('{0} files in the archive are damaged', formatCount(damaged))),
    others > 0 && t('{0} not checked', formatCount(others)),
  ].filter((part) => part !== false);
  if (found.length > 0 || !reliesOnArchiveChecksums(evidence)) return found;
  if (fileCount === 0) return [t('The archive has no files')];
  if (!hasChecksums) return [t('The archive has no checksums for its files')];
  const has = (code: ReasonCode): boolean => reasons.some((reason) => reason.code === code);
  return [
    fileCount === 1
      ? t('The archive is undamaged (1 file)')
      : t('The archive is undamaged ({0} files)', formatCount(fileCount)),
    has('fileUnlisted') && t('it contains no checksum file'),
    has('noTrustedSignature') && t('it contains no trusted signature'),
  ].filter((part) => part !== false);
}

export function notesOnArchive({ evidence }: FolderOutcome): string[] {
  if (!evidence.archive) return [];
  const { faults, hasChecksums, fileCount, nested, collidingNames: lookAlikes } = evidence.archive;
  const notes: string[] = [];
  if (reliesOnArchiveChecksums(evidence) && faults.length === 0 && fileCount > 0) {
    notes.push(
      hasChecksums
        ? t(
            "The archive contains no checksum file, so only its built-in checks (CRCs) were used. They show that it is undamaged, but not that it is the right file. For that, verify it against the publisher's hash.",
          )
        : t(
            "The archive is readable, but it has no checksums that would show damage to its files. Verify it against the publisher's hash.",
          ),
    );
  }
  if (nested.length > 0)
    notes.push(
      t('These archives inside the archive were checked as whole files, and not opened: {0}.', firstFew(nested, 3)),
    );
  if (lookAlikes.length > 0)
    notes.push(
      t(
        'These files have nearly the same names, so unpacking on Windows or macOS may overwrite one with another: {0}.',
        firstFew(lookAlikes, 4),
      ),
    );
  return notes;
}

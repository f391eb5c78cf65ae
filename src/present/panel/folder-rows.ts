// Presents the results of a folder verification as table rows. Each row object is created on demand.
import { t } from '@vscode/l10n';
import { memoized } from '../../common/collections';
import { joinNotes } from '../../common/text';
import { relativeName, type PathRules } from '../../engine/disk/disk';
import type { FileState } from '../../engine/results';
import { invalidatesMatches } from '../../signatures/signature';
import { headlineOfSignature } from '../../signatures/describe';
import { reliesOnArchiveChecksums, type FolderFiles, type FolderOutcome, type Member, type Status } from '../../verify';
import { faultsOfArchive } from '../archive';
import { CheckedRows } from './checked-rows';
import { auditRows, problemRow } from './rows';
import { attachFileState, type RowSource } from './table-rows';
import type { PanelRow, RowStatus } from './view';

export class FolderRows implements RowSource {
  private readonly rowsOf = memoized(({ rows }: Member) => new CheckedRows(rows, this.noteForPath));

  /** `noteForPath` may return an extra note about the file at a path. */
  constructor(
    private readonly rules: PathRules,
    private readonly files: FolderFiles,
    private readonly noteForPath: (path: string) => string | undefined = () => undefined,
  ) {}

  get length(): number {
    return this.files.length;
  }

  statusAt(file: number): RowStatus | undefined {
    const worst = this.files.worstAt(file);
    const status = worst && this.rowsOf(worst.member).statusAt(worst.index);
    if (status !== 'ok' || !worst) return status;
    if (this.files.isOverruled(file)) return statusBySignature(this.files.statusAt(file));
    const isDiscredited =
      invalidatesMatches(worst.member.signature) &&
      this.files.referencesOf(file).every(({ member }) => invalidatesMatches(member.signature));
    return isDiscredited && !this.files.isSigned(file) ? 'untrusted' : status;
  }

  isCurrent(file: number): boolean | undefined {
    const answers = this.files.referencesOf(file).map(({ member, index }) => this.rowsOf(member).isCurrent(index));
    return answers.includes(false) ? false : answers.find(Boolean);
  }

  nameAt(file: number): string {
    return this.files.nameAt(file);
  }

  algorithmAt(file: number): string | undefined {
    const worst = this.files.worstAt(file);
    return worst && this.rowsOf(worst.member).algorithmAt(worst.index);
  }

  rowAt(file: number): PanelRow | undefined {
    const { member, index = 0 } = this.files.worstAt(file) ?? {};
    const row = member && this.rowsOf(member).rowAt(index);
    const status = this.statusAt(file);
    if (!member || !row || !status) return undefined;
    const nameOf = (path: string): string => relativeName(this.rules, this.files.folder, path);
    const name = this.nameAt(file);
    if (member.list.embedding?.isStore) {
      const stored = nameOf(member.rows.pathAt(index));
      const where = status === 'ok' || stored === name ? undefined : t('The file is stored as {0}.', stored);
      return { ...row, name, status, line: undefined, note: joinNotes(row.note, where) };
    }
    const listedIn = nameOf(member.path);
    if (this.files.isOverruled(file)) return { ...row, name, status, listedIn, note: this.files.noteAt(file) };
    const where = status === 'ok' ? undefined : t('Listed in {0}.', listedIn);
    return { ...row, name, status, listedIn, note: joinNotes(row.note, where) };
  }

  *statesToWatch(): Generator<FileState> {
    for (const member of this.files.members) yield* this.rowsOf(member).statesToWatch();
  }

  async compare(signal?: AbortSignal): Promise<void> {
    for (const member of this.files.members) await this.rowsOf(member).compare(signal);
  }
}

/**
 * Returns the rows that are not about a listed file: archive faults, problems in checksum files, signatures that affect
 * the verdict, and files that were moved, unlisted or skipped.
 */
export function otherRowsOfFolder(rules: PathRules, outcome: FolderOutcome): PanelRow[] {
  const { evidence, policy, reasons } = outcome;
  const needsSignature = reasons.some(({ code }) => code === 'noTrustedSignature');
  const problems = evidence.members.flatMap(({ name, evidence: { report } }): PanelRow[] => {
    const { list, signature, path = '' } = report;
    const isInside = list.embedding?.dependencies !== undefined && name !== '.';
    const rows = list.problems.map((problem) =>
      problemRow(
        path,
        name,
        isInside ? { ...problem, message: `${name}: ${problem.message}` } : problem,
        list.embedding,
      ),
    );
    if (invalidatesMatches({ ...signature, isRequired: needsSignature }))
      rows.push({ status: 'untrusted', name, path, note: `${headlineOfSignature(signature)}.` });
    return rows;
  });
  const signed = evidence.signedFiles.flatMap(({ name, path, state, signature, ownStatus }): PanelRow[] => {
    if (ownStatus === undefined) return [];
    const status = statusBySignature(ownStatus);
    return [attachFileState({ status, name, path, note: `${headlineOfSignature(signature)}.` }, state)];
  });
  const faults = faultsOfArchive(rules, outcome).map(({ name, isDamage, message }): PanelRow => ({
    status: isDamage ? 'damaged' : 'unchecked',
    name: name || rules.basename(evidence.path),
    note: message,
  }));
  const faulty = new Set(evidence.archive?.faults.map(({ path }) => path));
  const others = auditRows(rules, evidence.path, evidence.coverage).filter(({ path = '' }) => !faulty.has(path));
  const allowed = reliesOnArchiveChecksums(evidence) && evidence.archive?.hasChecksums ? 'undamaged' : 'noChecksum';
  const isAllowed = (row: PanelRow): boolean => row.status === 'unlisted' && !policy.audit;
  return [
    ...faults,
    ...problems,
    ...signed,
    ...others.map((row): PanelRow => (isAllowed(row) ? { ...row, status: allowed } : row)),
  ];
}

function statusBySignature(status: Status | undefined): RowStatus {
  return status === 'ok' || status === 'mismatch' ? status : 'untrusted';
}

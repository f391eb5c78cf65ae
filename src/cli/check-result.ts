// The result of `check` for each operand, and the total of all operands.
import { summarizeFolder } from '../present/folder';
import { summarizeBySignature } from '../present/file';
import { summarize, summarizeFindings, withoutMoves } from '../present/summary';
import { UNSIGNED } from '../signatures/signature';
import { countFiles, decideAll, isWorse, reliesOnArchiveChecksums } from '../verify';
import type {
  ChecksumFileOutcome,
  StatusCounts,
  FileOutcome,
  FolderOutcome,
  Status,
  Verdict,
  VerdictWord,
} from '../verify';

/**
 * The result of one operand. Its kind is `file` if the operand is a download that was verified by its own signature.
 */
export type OperandResult = { readonly input: string } & (
  | { readonly kind: 'checksumFile'; readonly outcome: ChecksumFileOutcome; readonly advice: readonly string[] }
  | { readonly kind: 'folder'; readonly outcome: FolderOutcome }
  | { readonly kind: 'file'; readonly outcome: FileOutcome }
);

/**
 * Converts a verdict to a status, for a file that is verified only by its signature or an archive that is verified only
 * by its own checksums.
 */
export function statusFromVerdict(verdict: VerdictWord): Status {
  return ({ ok: 'ok', failed: 'mismatch', incomplete: 'refused' } as const)[verdict];
}

export function summaryOf(result: OperandResult): string {
  if (result.kind === 'folder') return summarizeFolder(result.outcome);
  return result.kind === 'file'
    ? summarizeBySignature(result.outcome.verdict)
    : summarize(result.outcome.evidence.report);
}

/**
 * Adds up the results of several operands. A file is counted once, even if several operands list it. Outcomes are not
 * kept in memory.
 */
export class CheckTotal {
  private readonly statuses = new Map<string, Status>();
  private readonly verdicts: Verdict[] = [];

  /** If `countsFiles` is false, only the verdict is computed. */
  constructor(private readonly countsFiles: boolean) {}

  get verdict(): Verdict {
    return decideAll(this.verdicts);
  }

  get counts(): StatusCounts {
    const counts: Partial<Record<Status, number>> = {};
    for (const status of this.statuses.values()) counts[status] = (counts[status] ?? 0) + 1;
    return countFiles([], counts);
  }

  get summary(): string {
    const files = summarizeFindings({
      counts: this.counts,
      list: { problems: [] },
      signature: UNSIGNED,
      covers: 'files',
    });
    const passed = this.verdicts.filter((verdict) => verdict === 'ok').length;
    return passed === this.verdicts.length ? files : `${files}; ${passed} of ${this.verdicts.length} checks passed`;
  }

  add(result: OperandResult): void {
    const { verdict } = result.outcome;
    this.verdicts.push(verdict);
    if (!this.countsFiles) return;
    if (result.kind === 'file') {
      this.count(result.outcome.evidence.path, statusFromVerdict(verdict));
    } else if (result.kind === 'folder') {
      const { files, signedFiles, archive, path } = result.outcome.evidence;
      if (archive && reliesOnArchiveChecksums(result.outcome.evidence)) this.count(path, statusFromVerdict(verdict));
      for (const { path, ownStatus } of signedFiles) this.count(path, ownStatus);
      for (let file = 0; file < files.length; file++) {
        const worst = files.worstAt(file);
        if (worst) this.count(worst.member.rows.pathAt(worst.index), files.statusAt(file));
      }
    } else {
      const { rows } = withoutMoves(result.outcome.evidence.report);
      for (let index = 0; index < rows.length; index++) {
        // An entry that refers to no local file, such as a remote script, has no path, so its key is its index.
        const pin = rows.storedRowAt(index)?.entry.extras?.pin;
        const key = (pin?.skip ?? pin?.text) === undefined ? rows.pathAt(index) : `${result.input}\0${index}`;
        this.count(key, rows.statusAt(index));
      }
    }
  }

  private count(path: string, status: Status | undefined): void {
    const known = this.statuses.get(path);
    if (status !== undefined && (known === undefined || isWorse(status, known))) this.statuses.set(path, status);
  }
}

import * as vscode from 'vscode';
import { hasLocalDigest } from '../../checksums/embedded/presence';
import type { Entry } from '../../checksums/reading/entry';
import { spansFiles, type ChecksumList, type Problem } from '../../checksums/reading/list';
import { lastPart } from '../../checksums/reading/heuristics';
import { firstAtLeast } from '../../common/collections';
import { isCancellation, messageOf } from '../../common/errors';
import { yieldToEventLoop, Pacer, sleep } from '../../common/pace';
import { foldedPathKey } from '../../engine/disk/same-file';
import type { FileState } from '../../engine/results';
import { checkAllForChanges, type ListState } from '../../freshness/ledger';
import { verifyAndMark } from '../../freshness/marking';
import { affectsSignatures } from '../../signatures/beside';
import type { SignatureResult } from '../../signatures/signature';
import {
  outcomeWithStaleness,
  isSubstitute,
  requireRead,
  rowsWithStaleness,
  type ChecksumFileOutcome,
  type Explanations,
  selectNothing,
} from '../../verify';
import type { EntryTest, ResultTable, Row, Source } from '../../verify';
import { baseName } from '../documents';
import { isWorthParsing } from '../embedded/screening';
import { FolderWatch } from '../engines/folder-watch';
import type { FileSystemContext } from '../engines/file-system-context';
import { setting } from '../settings';
import { Timer } from '../timer';
import type { TrustedKeys } from '../trusted-keys';
import { showsLine, toRange } from './ranges';
import { createHost, policyAt, targetAt, locationOf } from '../checksum-document';

/**
 * For this long, results are drawn immediately, since the visible lines are checked first. Later results are drawn less
 * often, because drawing slows the run down.
 */
const FIRST_RESULTS_MS = 500;
const LATER_REDRAW_MS = 250;

/** The results for one version of a document. */
export interface DocumentFindings {
  readonly version: number;
  readonly list: ChecksumList;
  readonly signature: SignatureResult;
  /**
   * The state of the checksum file on disk. An edit changes `version` instead, so that the unedited lines keep their
   * verdicts.
   */
  readonly source?: FileState | undefined;
  /** The results, which are filled in as files are checked. */
  readonly rows: ResultTable;
  outcome?: ChecksumFileOutcome;
}

/** Keeps the verdicts of one open checksum file current. */
export class DocumentCheck implements vscode.Disposable {
  findings: DocumentFindings | undefined;
  /** The previous findings. They are shown for unchanged lines until the new run reaches those lines. */
  private previous: DocumentFindings | undefined;
  failure: string | undefined;
  /** Set while a run is in progress. */
  progress: { fraction: number; readonly isUserRequested: boolean } | undefined;

  /**
   * Whether the document is being checked without having been identified as a checksum file. It is then checked only
   * while it contains a hash of a local file.
   */
  isEmbeddedOnly = false;

  /**
   * Set while the document contains no hash of a local file. It holds the `foldedPathKey` of each file name that would
   * change that by appearing.
   */
  private awaitedNames: ReadonlySet<string> | undefined;
  private work = new AbortController();
  private needsRerun = false;
  private readonly runTimer = new Timer(() => {
    this.runAutomatically();
  });
  private readonly redrawTimer = new Timer(() => {
    this.onChange();
  });
  private readonly explanations: Explanations = new Map();
  /** The `foldedPathKey` of the files whose rows have details, and of their parent folders. */
  private watched = new Set<string>();
  /**
   * Whether any row was checked against a file with a different name. If so, a new file may be the one with the listed
   * name, or another download of it.
   */
  private hasStandIns = false;
  private readonly watch: FolderWatch;
  private derived: { outcome: ChecksumFileOutcome; revision: number; latest: ChecksumFileOutcome } | undefined;

  constructor(
    readonly document: vscode.TextDocument,
    readonly fileSystem: FileSystemContext,
    private readonly keys: TrustedKeys,
    private readonly onChange: () => void,
  ) {
    this.watch = new FolderWatch(fileSystem, (...event) => this.onFileEvent(...event));
  }

  /** The findings, or `undefined` if the document has been edited since they were made. */
  get current(): DocumentFindings | undefined {
    return this.findings?.version === this.document.version ? this.findings : undefined;
  }

  /** The outcome, which is decided again if any of its files has changed. */
  get latest(): ChecksumFileOutcome | undefined {
    const { outcome, source } = this.current ?? {};
    const { revision } = this.fileSystem.ledger;
    if (outcome && (this.derived?.outcome !== outcome || this.derived.revision !== revision))
      this.derived = { outcome, revision, latest: outcomeWithStaleness(outcome, source) };
    return outcome && this.derived?.latest;
  }

  /** The signature, or `undefined` if the checksum file or a signature file has changed. */
  get signature(): SignatureResult | undefined {
    const { signature, source } = this.current ?? {};
    const states = [source, ...(signature?.dependencies ?? [])];
    return states.some((state) => state?.isCurrent === false) ? undefined : signature;
  }

  /**
   * Returns a line's current results. An unchanged line keeps the results of the previous run until the new run reaches
   * it.
   */
  rowsAt(line: number): Row[] {
    for (const known of [this.findings, this.previous]) {
      if (!this.applies(known, line)) continue;
      const rows = known.rows.onLines(line);
      if (rows.length > 0)
        return rowsWithStaleness(
          rows.filter((row) => this.isInlineCodeUnchanged(known, row)),
          known.list,
          known.source,
        );
    }
    return [];
  }

  problemAt(line: number): Problem | undefined {
    const problems = this.applies(this.findings, line) ? this.findings.list.problems : [];
    const [from, to] = [line, line + 1].map((line) => firstAtLeast(problems, line, ({ line = -1 }) => line));
    return problems.slice(from, to).find(({ isOfSyntax }) => !isOfSyntax);
  }

  digestsAt(line: number): vscode.Range[] {
    const { findings, document } = this;
    if (!this.applies(findings, line) || !showsLine(document, findings.list, line)) return [];
    // A malformed line has no entry, so find its hashes by pattern. Seeing the name matters even more on such a line.
    if (this.problemAt(line))
      return Array.from(
        document
          .lineAt(line)
          .text.slice(0, 2048)
          .matchAll(/[0-9a-f]{33,}/gi),
        ({ 0: hex, index }) => new vscode.Range(line, index, line, index + hex.length),
      );
    const { entries } = findings.list;
    return entries
      .slice(entries.firstFromLine(line), entries.firstFromLine(line + 1))
      .map(({ digestSpan }) => toRange(digestSpan));
  }

  /** Compares the stamps of the files on these lines, and checks the document again if any has changed. */
  async compare(lines: readonly number[]): Promise<void> {
    const rows = (): Row[] => lines.flatMap((line) => this.rowsAt(line));
    const { source, outcome } = this.findings ?? {};
    const dependencies = [source, ...(outcome?.evidence.dependencies ?? [])];
    await checkAllForChanges([...dependencies, ...rows().map(({ file }) => file?.state)]);
    const hasChanged = rows().some(({ status }) => status === 'changed') || this.latest?.evidence.isOutOfDate === true;
    if (!this.runTimer.isPending && hasChanged) this.refresh();
  }

  onEdit(): void {
    this.cancel();
    // A long checksum file takes longer to check, so wait for a longer pause in the typing.
    this.runTimer.debounce(this.awaitedNames ? 600 : Math.min(150 + this.document.lineCount / 200, 1000));
  }

  onFileEvent(uri: vscode.Uri, mayBeNew: boolean): void {
    if (!this.fileSystem.contains(uri)) return;
    const path = foldedPathKey(this.fileSystem.pathOf(uri));
    const outcome = this.findings?.outcome;
    const report = outcome?.evidence.report;
    const own = foldedPathKey(this.fileSystem.pathOf(this.document.uri));
    const isBeside = path.startsWith(this.fileSystem.backend.disk.path.dirname(own));
    if (this.awaitedNames) {
      if (mayBeNew && this.awaitedNames.has(lastPart(path))) this.refresh();
      return;
    }
    // Any file that is added or removed affects a bag.
    const isInBag = isBeside && spansFiles(report?.list.embedding);
    const isWatched =
      isInBag ||
      (mayBeNew && this.hasStandIns) ||
      this.watched.has(path) ||
      report?.rows.states?.concerns(path) === true ||
      path === own ||
      (isBeside && affectsSignatures(baseName(uri)));
    if (isWatched || !report || (mayBeNew && (outcome.verdict !== 'ok' || report.base.note !== undefined)))
      this.refresh();
  }

  refresh(): void {
    if (this.awaitedNames?.size !== 0 || !this.isEmbeddedOnly) this.runTimer.debounce(200);
  }

  cancel(): void {
    this.work.abort();
    this.progress = undefined;
    this.onChange();
  }

  /** Starts a check. If the user requested it, every file is read, regardless of its location and size. */
  run(isUserRequested: boolean): Promise<void> {
    this.runTimer.dispose();
    this.work.abort();
    const { signal } = (this.work = new AbortController());
    this.progress = { fraction: 0, isUserRequested };
    this.failure = undefined;
    this.needsRerun = false;
    return this.verify(isUserRequested, signal)
      .catch((error: unknown) => {
        if (signal.aborted || isCancellation(error)) return;
        this.failure = messageOf(error);
        this.findings = this.previous = undefined;
      })
      .then(() => {
        if (signal.aborted) return;
        this.progress = undefined;
        this.onChange();
        if (this.needsRerun) this.refresh();
      });
  }

  /** Uses the result of a verification that ran elsewhere as this document's findings. */
  async adopt(outcome: ChecksumFileOutcome, version: number, source: ListState): Promise<void> {
    const { report } = outcome.evidence;
    if (version !== this.document.version) return;
    this.cancel();
    const { list, signature, rows } = report;
    this.findings = { version, list, signature, source: source.onDisk, rows, outcome };
    this.previous = this.failure = this.awaitedNames = undefined;
    await this.watchFilesOf(report);
    this.onChange();
  }

  /** Resolves when the findings are for the current version of the document, or when no more findings are expected. */
  async whenCurrent(): Promise<DocumentFindings | undefined> {
    while (this.progress ?? (!this.current && this.runTimer.isPending)) await sleep(30);
    return this.current;
  }

  dispose(): void {
    this.cancel();
    this.runTimer.dispose();
    this.redrawTimer.dispose();
    this.watch.dispose();
  }

  private applies(known: DocumentFindings | undefined, line: number): known is DocumentFindings {
    return (
      known !== undefined &&
      !known.list.isNulEnded &&
      (known.version === this.document.version || showsLine(this.document, known.list, line))
    );
  }

  /**
   * Checks whether the row's verdict still applies. For inline code, the verdict depends on all of the code's lines and
   * on the policy's lines, not only on the line where it is shown.
   */
  private isInlineCodeUnchanged({ version, list }: DocumentFindings, { entry }: Row): boolean {
    const { text, choices = [] } = entry.extras?.pin ?? {};
    if (text === undefined || version === this.document.version) return true;
    const own = Array.from({ length: entry.lastLine - entry.firstLine + 1 }, (_, index) => entry.firstLine + index);
    return [...own, ...choices.map(({ span }) => span.line)].every((line) => showsLine(this.document, list, line));
  }

  /**
   * Starts a check, or schedules one for after the running check. If every change restarted it, a long checksum file in
   * a busy folder would never finish.
   */
  private runAutomatically(): void {
    if (this.progress) this.needsRerun = true;
    else void this.run(false);
  }

  private async verify(isUserRequested: boolean, signal: AbortSignal): Promise<void> {
    const { version, uri } = this.document;
    const where = locationOf(this.fileSystem, uri);
    const backend = isUserRequested
      ? this.fileSystem.rereadingBackend()
      : this.fileSystem.confinedBackend(where.folder, setting('inline.budgetMiB') * 2 ** 20);
    const { isEmbeddedOnly } = this;
    if (isEmbeddedOnly && !isWorthParsing(this.fileSystem, this.document)) {
      this.suspend([]);
      return;
    }
    const target = await targetAt(this.fileSystem, uri);
    const run: { findings?: DocumentFindings; isOfInterest: boolean } = { isOfInterest: true };
    const select = async (list: ChecksumList): Promise<EntryTest | undefined> => {
      run.isOfInterest = !isEmbeddedOnly || (await hasLocalDigest(backend.disk, list, { ...where, signal }));
      return run.isOfInterest ? undefined : selectNothing();
    };
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document === this.document);
    const host = { ...createHost(this.fileSystem, backend), explanations: this.explanations };
    const policy = policyAt(this.fileSystem, uri, { trust: this.keys.trust, isAutomatic: !isUserRequested });
    let firstResultsAt: number | undefined;
    const outcome = await verifyAndMark(
      host,
      this.fileSystem.ledger,
      { ...target, isEmbeddedOnly: isEmbeddedOnly, select },
      policy,
      {
        signal,
        startLine: editor?.visibleRanges[0]?.start.line,
        onLoaded: (list, signature, rows) => {
          signal.throwIfAborted();
          if (!run.isOfInterest) {
            this.suspend(list.entries.filter(({ extras }) => extras?.pin?.skip?.kind !== 'remote'));
            return;
          }
          this.awaitedNames = undefined;
          this.previous = isUserRequested ? undefined : this.findings;
          this.findings = run.findings = { version, list, signature, source: target.state.onDisk, rows };
          this.onChange();
        },
        onResults: () => {
          firstResultsAt ??= Date.now();
          if (Date.now() - firstResultsAt < FIRST_RESULTS_MS) this.onChange();
          else this.redrawTimer.throttle(LATER_REDRAW_MS);
        },
        onProgress: (fraction) => {
          if (this.progress && !signal.aborted) this.progress.fraction = fraction;
          this.redrawTimer.throttle(LATER_REDRAW_MS);
        },
      },
    );
    const { report } = requireRead(outcome).evidence;
    if (!run.findings) return;
    await this.watchFilesOf(report, signal);
    run.findings.outcome = outcome;
    this.previous = undefined;
    // A file changed during the run and its event was missed, so check again.
    if (!isUserRequested && this.latest?.evidence.report !== report) this.needsRerun = true;
  }

  private suspend(entries: readonly Entry[]): void {
    this.findings = this.previous = undefined;
    this.awaitedNames = new Set(entries.map(({ name }) => foldedPathKey(lastPart(name))));
  }

  private async watchFilesOf({ rows, base }: Source, signal?: AbortSignal): Promise<void> {
    const rules = this.fileSystem.backend.disk.path;
    const watched = new Set<string>();
    const detailed = rows.storedRows();
    // Watch only folders that have been read from, because only those are known to be within bounds.
    const read = [{ path: this.fileSystem.pathOf(this.document.uri) }, { path: rules.join(base.folder, 'any') }];
    await new Pacer(signal).each(detailed, (row) => {
      for (let current = foldedPathKey(row.path); !watched.has(current); current = rules.dirname(current))
        watched.add(current);
      if (row.file) read.push(row);
    });
    await yieldToEventLoop();
    signal?.throwIfAborted();
    this.watched = watched;
    this.hasStandIns = detailed.some(isSubstitute);
    this.watch.watchFoldersOf([...read, ...(rows.states?.oneInEachFolder() ?? [])]);
  }
}

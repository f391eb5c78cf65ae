import * as vscode from 'vscode';
import type { ChecksumList } from '../../checksums/reading/list';
import type { Explanations } from '../../checksums/verifying/explain';
import { loadChecksumText } from '../../checksums/load';
import type { Report, Row } from '../../checksums/verifying/report';
import { verifyChecksums } from '../../checksums/verifying/verify';
import { addTo, groupBy } from '../../common/collections';
import { isCancellation, messageOf } from '../../common/errors';
import { Pacer, sleep } from '../../common/pace';
import type { Backend } from '../../engine/engine';
import type { Badges } from '../badges';
import type { Place } from '../engines/places';
import { setting } from '../settings';
import { Timer } from '../timer';
import { loadList, whereIs } from './source';

/** The workspace's watcher leaves some folders out, and does not reach beyond the workspace. */
const MOST_WATCHED_FOLDERS = 64;

const LONG_LIST = 5000;
const PREVIEW_LINES = 100;

/** What is known of one version of a document. */
export interface Findings {
  readonly version: number;
  readonly list: ChecksumList;
  /** Fills as files are done. */
  readonly rowsByLine: Map<number, Row[]>;
  report?: Report;
}

/** Keeps the verdicts of one open checksum file current. */
export class DocumentCheck implements vscode.Disposable {
  findings: Findings | undefined;
  /** The last findings, to show for lines that have not changed until the new ones reach them. */
  previous: Findings | undefined;
  /** Listed files that have changed since `previous`, whose old verdicts must not be shown while they are read again. */
  readonly changedPaths = new Set<string>();
  failure: string | undefined;
  /** Set while a run is under way. */
  progress: { fraction: number; readonly isAskedFor: boolean } | undefined;

  private work = new AbortController();
  private isOutdated = false;
  private readonly later = new Timer(() => {
    this.runAutomatically();
  });
  private readonly explanations: Explanations = new Map();
  /** The listed files and the folders above them. */
  private watched = new Set<string>();
  private readonly watchers = new Map<string, vscode.Disposable>();

  constructor(
    readonly document: vscode.TextDocument,
    readonly place: Place,
    private readonly badges: Badges,
    private readonly onChange: () => void,
  ) {}

  /** Nothing while the document is ahead of its findings. */
  get current(): Findings | undefined {
    return this.findings?.version === this.document.version ? this.findings : undefined;
  }

  onEdit(): void {
    this.cancel();
    // A long list takes longer to go through, so it waits for a longer pause in the typing.
    this.later.debounce(Math.min(150 + this.document.lineCount / 200, 1000));
  }

  onFileEvent(uri: vscode.Uri, mayBeNew: boolean): void {
    if (!this.place.holds(uri)) return;
    const path = this.place.pathOf(uri);
    const report = this.findings?.report;
    const isWatched = this.watched.has(path) || path === this.place.pathOf(this.document.uri);
    if (this.watched.has(path)) this.changedPaths.add(path);
    if (isWatched || !report || (mayBeNew && (report.verdict !== 'ok' || report.base.note !== undefined)))
      this.refresh();
  }

  refresh(): void {
    this.later.debounce(200);
  }

  cancel(): void {
    this.work.abort();
    this.progress = undefined;
    this.onChange();
  }

  /** Asked for, it reads every file, wherever it is and however large. */
  run(isAskedFor: boolean): Promise<void> {
    this.later.dispose();
    this.work.abort();
    const { signal } = (this.work = new AbortController());
    this.progress = { fraction: 0, isAskedFor };
    this.failure = undefined;
    this.isOutdated = false;
    return this.verify(isAskedFor, signal)
      .catch((error: unknown) => {
        if (signal.aborted || isCancellation(error)) return;
        this.failure = messageOf(error);
        this.findings = this.previous = undefined;
      })
      .then(() => {
        if (signal.aborted) return;
        this.progress = undefined;
        this.onChange();
        if (this.isOutdated) this.refresh();
      });
  }

  /** Takes over the result of a verification that ran elsewhere. */
  async adopt(report: Report, version: number): Promise<void> {
    if (version !== this.document.version) return;
    const rowsByLine = new Map<number, Row[]>();
    await new Pacer().each(report.rows, (row) => {
      addTo(rowsByLine, row.entry.digestSpan.line, row);
    });
    this.cancel();
    this.findings = { version, list: report.list, rowsByLine, report };
    this.previous = this.failure = undefined;
    await this.watch(report);
    this.onChange();
  }

  /** Resolves once the findings are those of the document as it is, or there will be none. */
  async settled(): Promise<Findings | undefined> {
    while (this.progress ?? (!this.current && this.later.isPending)) await sleep(30);
    return this.current;
  }

  dispose(): void {
    this.cancel();
    this.later.dispose();
    for (const watcher of this.watchers.values()) watcher.dispose();
  }

  /** Starting over at every change would starve a long list in a busy folder. */
  private runAutomatically(): void {
    if (this.progress) this.isOutdated = true;
    else void this.run(false);
  }

  private async verify(isAskedFor: boolean, signal: AbortSignal): Promise<void> {
    const { version, uri } = this.document;
    const where = whereIs(this.place, uri);
    const backend = isAskedFor
      ? this.place.fresh()
      : this.place.confined(where.folder, setting('inline.budgetMiB') * 2 ** 20);
    if (!isAskedFor && !this.findings && this.document.lineCount > LONG_LIST) await this.preview(backend, signal);
    const list = await loadList(this.place, uri, signal, backend.disk);
    signal.throwIfAborted();
    const findings: Findings = { version, list, rowsByLine: new Map() };
    this.previous = isAskedFor ? undefined : this.findings;
    this.findings = findings;
    this.onChange();

    const badges = this.badges.begin(this.place);
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document === this.document);
    const report = await verifyChecksums(backend, list, {
      ...where,
      signal,
      startLine: editor?.visibleRanges[0]?.start.line,
      explanations: this.explanations,
      onFile: (rows) => {
        for (const row of rows) addTo(findings.rowsByLine, row.entry.digestSpan.line, row);
        badges.recordRows(rows);
      },
      onProgress: (fraction) => {
        if (this.progress && !signal.aborted) this.progress.fraction = fraction;
        this.onChange();
      },
    }).finally(() => {
      badges.dispose();
    });
    await this.watch(report, signal);
    findings.report = report;
    this.previous = undefined;
    if (!this.isOutdated) this.changedPaths.clear();
  }

  /** Checks the first screen of a long list before the rest has even been parsed. */
  private async preview(backend: Backend, signal: AbortSignal): Promise<void> {
    const { version, uri } = this.document;
    const head = this.document.getText(new vscode.Range(0, 0, PREVIEW_LINES, 0));
    const where = { ...whereIs(this.place, uri), signal };
    const list = await loadChecksumText(backend.disk, head, where);
    // The cut may fall inside an entry, and beyond ASCII the editor's decoding cannot be relied on.
    const entries = list.entries.filter(({ lastLine, name }) => lastLine < PREVIEW_LINES - 10 && !/[^ -~]/.test(name));
    const report = await verifyChecksums(backend, { ...list, entries }, where);
    // Any other base, and any lenient match, is for the whole list to decide.
    if (report.base.note !== undefined) return;
    const rows = report.rows.filter(({ file, note }) => file && note === undefined);
    this.findings = {
      version,
      list: { ...list, problems: [] },
      rowsByLine: groupBy(rows, ({ entry }) => entry.digestSpan.line),
    };
    this.onChange();
    // Time for these verdicts to be drawn.
    await sleep(60);
  }

  private async watch({ rows, base }: Report, signal?: AbortSignal): Promise<void> {
    const rules = this.place.backend.disk.path;
    const watched = new Set<string>();
    const folders = new Set([whereIs(this.place, this.document.uri).folder, base.folder]);
    await new Pacer(signal).each(rows, ({ path, file }) => {
      // Only a folder that has been read from is known to be within bounds.
      if (file && folders.size < MOST_WATCHED_FOLDERS) folders.add(rules.dirname(path));
      for (let current = path; !watched.has(current); current = rules.dirname(current)) watched.add(current);
    });
    signal?.throwIfAborted();
    this.watched = watched;
    for (const [folder, watcher] of this.watchers) {
      if (folders.has(folder)) continue;
      watcher.dispose();
      this.watchers.delete(folder);
    }
    for (const folder of folders) {
      if (!this.watchers.has(folder))
        this.watchers.set(
          folder,
          this.place.watchFolder(folder, (...event) => {
            this.onFileEvent(...event);
          }),
        );
    }
  }
}

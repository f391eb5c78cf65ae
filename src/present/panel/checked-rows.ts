// Presents the results of a checksum file as table rows. Each row object is created on demand.
import { joinNotes } from '../../common/text';
import type { FileState } from '../../engine/results';
import { actualDigestOf, isMissingStatus, type ResultTable, type Status } from '../../verify';
import { attachFileState, type RowSource } from './table-rows';
import type { PanelRow, RowStatus } from './view';

const STATUS_OF: Record<Status, RowStatus> = {
  ok: 'ok',
  mismatch: 'mismatch',
  missing: 'missing',
  ignored: 'missing',
  unreadable: 'unreadable',
  refused: 'unchecked',
  skipped: 'unchecked',
  held: 'unchecked',
  changed: 'changed',
};

export class CheckedRows implements RowSource {
  /**
   * `noteForPath` may return an extra note about the file at a path. `missingFileStates` holds the states of missing files that have
   * no state in `results`, by row index.
   */
  constructor(
    private readonly results: ResultTable,
    private readonly noteForPath: (path: string) => string | undefined,
    private readonly missingFileStates: ReadonlyMap<number, FileState> = new Map(),
  ) {}

  get length(): number {
    return this.results.length;
  }

  statusAt(index: number): RowStatus | undefined {
    const status = this.results.statusAt(index);
    return status && STATUS_OF[status];
  }

  isCurrent(index: number): boolean | undefined {
    return this.ownStateAt(index)?.isCurrent ?? this.results.states?.isCurrent(index);
  }

  nameAt(index: number): string {
    return this.results.nameAt(index);
  }

  algorithmAt(index: number): string | undefined {
    if (this.results.sizeAt(index) === undefined) return undefined;
    return (this.results.storedRowAt(index)?.algorithm ?? this.results.layout.entries.algorithmAt(index)).id;
  }

  rowAt(index: number): PanelRow | undefined {
    const row = this.results.rowAt(index);
    if (!row) return undefined;
    const actual = actualDigestOf(row);
    const shown: PanelRow = {
      status: STATUS_OF[row.status],
      name: row.name,
      size: row.file?.size,
      digests: actual === undefined ? undefined : { [row.algorithm.id]: actual },
      expected: row.status === 'ok' ? undefined : row.expected,
      note: joinNotes(row.note, row.file && this.noteForPath(row.path)),
      path: row.file && row.path,
      line: isMissingStatus(row.status) && !row.entry.extras?.pin?.origin ? row.entry.digestSpan.line : undefined,
    };
    return attachFileState(
      shown,
      row.file?.state ?? this.missingFileStates.get(index) ?? this.results.states?.stateAt(index),
    );
  }

  *statesToWatch(): Generator<FileState> {
    yield* this.results.states?.oneInEachFolder() ?? [];
    for (const { file } of this.results.storedRows()) if (file?.state) yield file.state;
    yield* this.missingFileStates.values();
  }

  async compare(signal?: AbortSignal): Promise<void> {
    await this.results.states?.checkForChanges(signal);
  }

  private ownStateAt(index: number): FileState | undefined {
    const row = this.results.storedRowAt(index);
    return row && (row.file?.state ?? this.missingFileStates.get(index));
  }
}

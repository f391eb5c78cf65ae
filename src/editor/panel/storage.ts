import * as vscode from 'vscode';
import { SerialQueue } from '../../common/pace';
import { readAtMost, type Disk } from '../../engine/disk/disk';
import { migrateResult, type OldResult } from '../../present/panel/migration';
import type { PanelResult } from '../../present/panel/result';
import type { PanelRow } from '../../present/panel/view';
import type { FileSystemContexts } from '../engines/file-system-context';

/**
 * The version of the saved state. Version 1 had stamps only for cards, and no times. Version 2 had only the displayed
 * text of a signature, and no `scope`.
 */
const FORMAT_VERSION = 3;
/** Larger tables are not saved, because loading them would slow down start-up. */
export const MAX_STORED_ROWS = 250_000;
const ROWS_PER_LINE = 1000;
const INDEX = 'items.json';

export interface StoredState {
  /** Not set in version 1, where the state always belongs to the item's own file. */
  readonly path?: string;
  readonly stamp: string;
}

export interface StoredItem<Rows = PanelRow[]> {
  readonly state: PanelResult;
  readonly uri: string;
  /** The files that the item depends on. Not set if they are unknown, as for the tables of version 1. */
  readonly basis?: readonly StoredState[] | undefined;
  readonly scope?: readonly StoredState[] | undefined;
  /** A table's rows. They are saved in a separate file, which is named after the item's id. */
  readonly rows?: Rows | undefined;
}

/** Saves the panel's finished items across a window reload. Closing the panel deletes them. */
export class PanelStorage {
  /** The row sets that are already on disk. Rows are written once, not on every change to the panel. */
  private readonly written = new WeakSet<Iterable<PanelRow>>();
  private readonly queue = new SerialQueue();

  constructor(
    private readonly fileSystems: FileSystemContexts,
    private readonly folder: vscode.Uri,
  ) {}

  save(items: readonly StoredItem<Iterable<PanelRow>>[]): Promise<void> {
    return this.queue.run(async () => {
      const { disk, path } = this.fileSystems.storage(this.folder);
      await vscode.workspace.fs.createDirectory(this.folder);
      for (const { state, rows } of items) {
        if (!rows || this.written.has(rows)) continue;
        await disk.replace(disk.path.join(path, state.id), linesOf(rows));
        this.written.add(rows);
      }
      await disk.replace(disk.path.join(path, INDEX), [
        JSON.stringify({
          version: FORMAT_VERSION,
          items: items.map((item) => ({ ...item, rows: undefined })),
        }),
      ]);
      const unused = (await disk.list(path)).filter(
        (name) => name !== INDEX && !items.some(({ state }) => state.id === name),
      );
      for (const name of unused) await disk.remove(disk.path.join(path, name));
    });
  }

  /** Loads the saved items. Anything that cannot be read is skipped, because it can all be computed again. */
  async load(): Promise<StoredItem[]> {
    const { disk, path } = this.fileSystems.storage(this.folder);
    const loaded: StoredItem[] = [];
    for (const item of await readIndex(disk, disk.path.join(path, INDEX)).catch(() => [])) {
      const { kind, id } = item.state;
      const rows = kind === 'table' ? await readRows(disk, disk.path.join(path, id)).catch(() => undefined) : [];
      if (!rows) continue;
      this.written.add(rows);
      loaded.push({ ...item, rows });
    }
    return loaded;
  }
}

async function readIndex(disk: Disk, path: string): Promise<StoredItem[]> {
  const text = new TextDecoder().decode(await readAtMost(disk.read(path), 64 << 20));
  const { version, items } = JSON.parse(text) as { version: unknown; items: (StoredItem & { stamp?: string })[] };
  if (version === FORMAT_VERSION) return items;
  if (version !== 1 && version !== 2) return [];
  return items.map(({ state, uri, basis, stamp }) => {
    const uriInside = (name: string): string => vscode.Uri.joinPath(vscode.Uri.parse(uri), name).toString();
    const migrated = migrateResult(state as unknown as OldResult, uri, uriInside);
    return { state: migrated, uri, basis: stamp === undefined ? basis : [{ stamp }] };
  });
}

function* linesOf(rows: Iterable<PanelRow>): Generator<string> {
  const line: PanelRow[] = [];
  for (const row of rows) if (line.push(row) === ROWS_PER_LINE) yield `${JSON.stringify(line.splice(0))}\n`;
  if (line.length > 0) yield `${JSON.stringify(line)}\n`;
}

async function readRows(disk: Disk, path: string): Promise<PanelRow[]> {
  const rows: PanelRow[] = [];
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of disk.read(path)) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) rows.push(...(JSON.parse(line) as PanelRow[]));
  }
  return rows;
}

import * as vscode from 'vscode';
import { readAtMost, type Disk } from '../../engine/disk/disk';
import type { Item, Row } from '../../webview/messages';
import type { Places } from '../engines/places';

/** Version 1 had stamps for cards only, and no times. */
const FORMAT_VERSION = 2;
/** A larger table is not worth the wait at start-up. */
export const MOST_STORED_ROWS = 250_000;
const ROWS_PER_LINE = 2000;
const INDEX = 'items.json';

export interface StoredItem {
  readonly state: Item;
  readonly uri?: string | undefined;
  /** The files that it rests on. Absent if that is not known, as of version 1's tables. */
  readonly basis?: readonly { readonly path?: string; readonly stamp: string }[] | undefined;
}

/** Keeps the panel's finished items across a window reload. Closing the panel empties it. */
export class PanelStorage {
  /** Rows are written once, not at every change to the panel. */
  private readonly written = new WeakSet<readonly Row[]>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly places: Places,
    private readonly folder: vscode.Uri,
  ) {}

  save(items: readonly (StoredItem & { rows?: readonly Row[] | undefined })[]): Promise<void> {
    const saving = this.queue.then(async () => {
      const { disk, path } = this.places.storage(this.folder);
      await vscode.workspace.fs.createDirectory(this.folder);
      for (const { state, rows } of items) {
        if (!rows || this.written.has(rows)) continue;
        await disk.replace(disk.path.join(path, state.id), linesOf(rows));
        this.written.add(rows);
      }
      await disk.replace(disk.path.join(path, INDEX), [
        JSON.stringify({
          version: FORMAT_VERSION,
          items: items.map(({ state, uri, basis }) => ({ state, uri, basis })),
        }),
      ]);
      const unused = (await disk.list(path)).filter(
        (name) => name !== INDEX && !items.some(({ state }) => state.id === name),
      );
      for (const name of unused) await disk.remove(disk.path.join(path, name));
    });
    this.queue = saving.catch(() => undefined);
    return saving;
  }

  /** What cannot be read is left out: all of it can be computed again. */
  async load(): Promise<(StoredItem & { rows: Row[] })[]> {
    const { disk, path } = this.places.storage(this.folder);
    const loaded = [];
    try {
      const index = JSON.parse(
        new TextDecoder().decode(await readAtMost(disk.read(disk.path.join(path, INDEX)), 64 << 20)),
      ) as { version: unknown; items: (StoredItem & { stamp?: string })[] };
      for (const { stamp, ...item } of index.version === 1 || index.version === FORMAT_VERSION ? index.items : []) {
        const rows = item.state.kind === 'table' ? await readRows(disk, disk.path.join(path, item.state.id)) : [];
        this.written.add(rows);
        loaded.push({ ...item, ...(stamp !== undefined && { basis: [{ stamp }] }), rows });
      }
    } catch {
      // See above.
    }
    return loaded;
  }
}

function* linesOf(rows: readonly Row[]): Generator<string> {
  for (let start = 0; start < rows.length; start += ROWS_PER_LINE)
    yield `${JSON.stringify(rows.slice(start, start + ROWS_PER_LINE))}\n`;
}

async function readRows(disk: Disk, path: string): Promise<Row[]> {
  const [rows, decoder] = [[] as Row[], new TextDecoder()];
  let rest = '';
  for await (const chunk of disk.read(path)) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) rows.push(...(JSON.parse(line) as Row[]));
  }
  return rows;
}

// Finds the files that may contain a hash of a file that was just saved. The search is limited, so it may miss some.
import * as vscode from 'vscode';
import { CARGO_CHECKSUMS } from '../../checksums/embedded/formats/cargo';
import { page } from '../../checksums/embedded/formats/page';
import { parentsOf } from '../../checksums/finding/base';
import { URL_ENCODED } from '../../checksums/reading/name-codecs';
import { filterAsync, unique } from '../../common/collections';
import { readAtMost, statIfPresent, type Disk } from '../../engine/disk/disk';
import { watchFiles } from '../documents';
import type { FileSystemContext } from '../engines/file-system-context';

const MAX_PAGES = 2000;
/** The most bytes to read in one search. Pages that were read before and have not changed do not count. */
const MAX_BYTES = 64 << 20;
const SEARCH_TIMEOUT_MS = 5000;
const PINNABLE = /\.(?:[cm]?js|css)$/i;

export class PinSearch implements vscode.Disposable {
  private pages: Promise<vscode.Uri[]> | undefined;
  /** The names of the scripts and styles that each page with `integrity` mentions, by the page's path. */
  private readonly mentions = new Map<string, { stamp: string; names: ReadonlySet<string> }>();
  private watcher: vscode.Disposable | undefined;

  /** Returns the files that may contain a hash of `path`, nearest first. */
  async findFilesWithHashOf(fileSystem: FileSystemContext, disk: Disk, path: string, root: string): Promise<string[]> {
    const folder = disk.path.dirname(path);
    const above = [folder, ...parentsOf(disk.path, { folder, root })];
    const vendored = await filterAsync(
      above.map((parent) => disk.path.join(parent, CARGO_CHECKSUMS)),
      async (list) => list !== path && (await statIfPresent(disk, list)) !== undefined,
    );
    if (!PINNABLE.test(path)) return vendored;

    const near: string[] = [];
    for (const parent of above)
      for (const name of await disk.list(parent).catch(() => []))
        if (page.matchesName(name, '')) near.push(disk.path.join(parent, name));
    const far = (await this.pagesOfWorkspace())
      .filter((uri) => fileSystem.contains(uri))
      .map((uri) => fileSystem.pathOf(uri));
    const name = disk.path.basename(path).toLowerCase();
    const budget = { bytes: MAX_BYTES };
    const pages = unique([...near, ...far]).slice(0, MAX_PAGES);
    return [
      ...vendored,
      ...(await filterAsync(pages, async (own) => (await this.namesIn(disk, own, budget))?.has(name) === true)),
    ];
  }

  dispose(): void {
    this.watcher?.dispose();
  }

  private pagesOfWorkspace(): Promise<vscode.Uri[]> {
    this.watcher ??= watchFiles(undefined, ({ path }, mayBeNew) => {
      // Also reset for what looks like a new folder, because moving a folder in raises no events for the pages in it.
      if (mayBeNew && /\.html?$|\/[^/.]*$/i.test(path)) this.pages = undefined;
    });
    return (this.pages ??= findPages());
  }

  private async namesIn(disk: Disk, path: string, budget: { bytes: number }): Promise<ReadonlySet<string> | undefined> {
    const info = await statIfPresent(disk, path);
    const known = this.mentions.get(path);
    if (info?.kind !== 'file' || info.size > page.maxAutoSize) return undefined;
    if (known?.stamp === info.stamp) return known.names;
    if ((budget.bytes -= info.size) < 0) return undefined;
    const bytes = await readAtMost(disk.read(path), page.maxAutoSize).catch(() => new Uint8Array());
    const text = new TextDecoder().decode(bytes).replaceAll('\0', '');
    // This rough scan only avoids parsing most pages. The parser decides which hashes a page really contains.
    const words = page.quickTest?.test(text) ? text.toLowerCase().split(/[\\/"'=?#<>\r\n]/) : [];
    const names = new Set(
      words
        .flatMap((word) => [word.trim(), word.split(' ', 1).join('')])
        .filter((word) => PINNABLE.test(word))
        .map((word) => URL_ENCODED.read(word)?.toLowerCase() ?? word),
    );
    if (info.isSettled) this.mentions.set(path, { stamp: info.stamp, names });
    return names;
  }
}

async function findPages(): Promise<vscode.Uri[]> {
  const cancellation = new vscode.CancellationTokenSource();
  const timer = setTimeout(() => cancellation.cancel(), SEARCH_TIMEOUT_MS);
  try {
    return await vscode.workspace.findFiles(
      '**/*.{html,htm}',
      '**/{node_modules,.git}/**',
      MAX_PAGES,
      cancellation.token,
    );
  } catch {
    return [];
  } finally {
    clearTimeout(timer);
    cancellation.dispose();
  }
}

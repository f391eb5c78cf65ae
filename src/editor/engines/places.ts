import * as vscode from 'vscode';
import { isNetworkPath, isWithin, type Disk } from '../../engine/disk/disk';
import { pathBehind } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import { confine, recorded, type CachePolicy } from '../../freshness/cache';
import { Ledger } from '../../freshness/ledger';
import { watchFiles, type FileEvent } from '../documents';
import type { Engines } from './engines';
import { virtualDisk } from './virtual-disk';

/** One file system: the local disk or a virtual one. It turns URIs into the paths that the rest of the code works with. */
export class Place {
  /** By a checksum file's path, the folder that the user chose for its names. It lasts as long as the window. */
  readonly chosenBases = new Map<string, string>();
  /** What signatures over downloads needed, which is not the plain digest that the ledger keeps. */
  readonly signedDigests = new Map<string, Uint8Array>();
  readonly ledger: Ledger;

  constructor(
    private readonly base: vscode.Uri,
    private readonly isLocal: boolean,
    readonly backend: Backend,
    onChange: (isOfState: boolean) => void,
  ) {
    this.ledger = new Ledger(backend.disk, onChange);
  }

  holds({ scheme, authority, query }: vscode.Uri): boolean {
    return (
      scheme === this.base.scheme && (this.isLocal || (authority === this.base.authority && query === this.base.query))
    );
  }

  pathOf(uri: vscode.Uri): string {
    if (!this.isLocal) return uri.path;
    const path = this.backend.disk.path.resolve(uri.fsPath);
    if (!path.includes('\ufffd')) return path;
    const halves = uri.fragment.split('-');
    return path.replaceAll('\ufffd', () => String.fromCharCode(parseInt(halves.shift() ?? '', 16) || 0xfffd));
  }

  /** A URI cannot hold a lone surrogate. Each becomes U+FFFD, and the fragment says what those stand for. */
  uriOf(path: string): vscode.Uri {
    if (!this.isLocal) return this.base.with({ path });
    if (path.isWellFormed()) return vscode.Uri.file(path);
    const halves = Array.from(path.matchAll(/[\p{Cs}\ufffd]/gu), ([half]) => half.charCodeAt(0).toString(16));
    return vscode.Uri.file(path.toWellFormed()).with({ fragment: halves.join('-') });
  }

  /** The editor's own URI for a name that is not Unicode leads nowhere. */
  async uriBehind(uri: vscode.Uri): Promise<vscode.Uri> {
    return this.isLocal ? this.uriOf(await pathBehind(this.backend.disk, this.pathOf(uri))) : uri;
  }

  /** Tells the ledger, and then `listener`, of a folder's own files, also where the workspace's watcher does not reach. */
  watchFolder(folder: string, listener?: FileEvent): vscode.Disposable {
    const hear: FileEvent = (uri, mayBeNew) => {
      this.ledger.touch(this.pathOf(uri));
      listener?.(uri, mayBeNew);
    };
    const stop = this.backend.disk.watch?.(folder, (path) => hear(this.uriOf(path), true));
    return stop ? new vscode.Disposable(stop) : watchFiles(this.uriOf(folder), hear);
  }

  /** For what the user asked for: every file is read, and automatic work learns what was found. */
  fresh(): Backend {
    return recorded(this.backend, this.ledger, { trustsCache: false });
  }

  cached(admit?: CachePolicy['admit']): Backend {
    return recorded(this.backend, this.ledger, { trustsCache: true, admit });
  }

  /** For automatic work on behalf of a file in `folder`. */
  confined(folder: string, budget: number): Backend {
    const roots = [...(this.isOnOtherShare(folder) ? [] : [folder]), ...this.workspaceFolders()];
    return confine(this.backend, this.ledger, roots, budget);
  }

  /** Automatic work opens no network path but the workspace's own. */
  isOnOtherShare(path: string): boolean {
    return isNetworkPath(this.backend.disk.path, path) && this.workspaceRootOf(path) === undefined;
  }

  workspaceRootOf(folder: string): string | undefined {
    return this.workspaceFolders().find((root) => isWithin(this.backend.disk.path, root, folder));
  }

  workspaceFolders(): string[] {
    return (vscode.workspace.workspaceFolders ?? [])
      .filter(({ uri }) => this.holds(uri))
      .map(({ uri }) => this.pathOf(uri));
  }
}

export class Places implements vscode.Disposable {
  private readonly all: Place[] = [];
  private readonly standingChanged = new vscode.EventEmitter<void>();
  /** A result has been withdrawn or restored, or a file marked. It fires for each, so listeners put their work off. */
  readonly onDidChangeStanding = this.standingChanged.event;
  private readonly withdrawn = new vscode.EventEmitter<void>();
  /** The same, less the marks, of which a verification makes one for every file. */
  readonly onDidWithdraw = this.withdrawn.event;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly engines: Engines,
    private readonly localDisk: Disk | undefined,
  ) {
    const touch = (uri: vscode.Uri): void => {
      const place = this.known(uri);
      place?.ledger.touch(place.pathOf(uri));
    };
    const unsaved = new WeakSet<vscode.TextDocument>();
    const edited = ({ uri }: vscode.TextDocument): void => {
      const place = this.known(uri);
      place?.ledger.edited(place.pathOf(uri));
    };
    this.subscriptions = vscode.Disposable.from(
      watchFiles(undefined, touch),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        touch(uri);
      }),
      // A saved file that is loaded anew is no edit. Dropping unsaved changes is one.
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document.isDirty || (unsaved.delete(document) && contentChanges.length > 0)) edited(document);
        if (document.isDirty) unsaved.add(document);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document.isClosed && unsaved.delete(document)) edited(document);
      }),
      this.standingChanged,
      this.withdrawn,
    );
  }

  get hasMarks(): boolean {
    return this.all.some(({ ledger }) => ledger.hasMarks);
  }

  known(uri: vscode.Uri): Place | undefined {
    return this.all.find((place) => place.holds(uri));
  }

  /** False for text that only an editor holds, such as an untitled document. */
  hasFiles({ scheme }: vscode.Uri): boolean {
    return (
      vscode.workspace.fs.isWritableFileSystem(scheme) !== undefined ||
      (scheme === 'file' && this.localDisk !== undefined)
    );
  }

  of(uri: vscode.Uri): Place {
    const known = this.known(uri);
    if (known) return known;
    const local = uri.scheme === 'file' ? this.localDisk : undefined;
    const disk = local ?? virtualDisk(uri);
    const place = new Place(uri, local !== undefined, { disk, engine: this.engines.for(disk) }, (isOfState) => {
      this.standingChanged.fire();
      if (isOfState) this.withdrawn.fire();
    });
    // A URI with a query is a place with one file, and there is no end to them.
    if (uri.query === '') this.all.push(place);
    return place;
  }

  /** The local disk or, in a browser, the workspace's file system. */
  forPrograms(): Backend {
    return this.of((this.localDisk ? undefined : vscode.workspace.workspaceFolders?.[0]?.uri) ?? vscode.Uri.file('/'))
      .backend;
  }

  /** For the extension's own files, which on the desktop are local under another scheme. */
  storage(uri: vscode.Uri): { disk: Disk; path: string } {
    const plain = uri.scheme === 'vscode-userdata' && this.localDisk ? uri.with({ scheme: 'file' }) : uri;
    const place = this.of(plain);
    return { disk: place.backend.disk, path: place.pathOf(plain) };
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

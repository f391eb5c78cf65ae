import * as vscode from 'vscode';
import { isNetworkPath, isWithin, type Disk } from '../../engine/disk/disk';
import { pathBehind } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import type { FileState } from '../../engine/results';
import { confine, recorded, type CachePolicy } from '../../freshness/cache';
import { Ledger } from '../../freshness/ledger';
import { ListingState } from '../../freshness/listing';
import { onDidDiscardChanges, watchFiles, type FileEvent } from '../documents';
import type { Engines } from './engines';
import { virtualDisk } from './virtual-disk';
import { watchFolder, type PathEvent, type Watchers } from './watching';

interface PlaceEvents {
  readonly onChange: (isOfState: boolean) => void;
  readonly onTouch: (place: Place, path: string) => void;
  readonly onWorkspaceEvent: (listener: FileEvent) => vscode.Disposable;
}

/** One file system: the local disk or a virtual one. It turns URIs into the paths that the rest of the code works with. */
export class Place {
  /** By a checksum file's path, the folder that the user chose for its names. It lasts as long as the window. */
  readonly chosenBases = new Map<string, string>();
  /** By a file's path, the integrity tree that the user last chose for it, and the root if they gave one. */
  readonly chosenTrees = new Map<string, { readonly tree: string; readonly root: string | undefined }>();
  /** What signatures over downloads needed, which is not the plain digest that the ledger keeps. */
  readonly signedDigests = new Map<string, Uint8Array>();
  readonly ledger: Ledger;

  constructor(
    private readonly base: vscode.Uri,
    private readonly isLocal: boolean,
    readonly backend: Backend,
    private readonly events: PlaceEvents,
  ) {
    this.ledger = new Ledger(backend.disk, events.onChange);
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

  /** Reports changes to a folder's own files, to the ledger first. */
  watchFolder(folder: string, listener?: FileEvent): vscode.Disposable {
    const subscribe = (to: (hear: FileEvent) => vscode.Disposable, hear: PathEvent): (() => void) => {
      const subscription = to((uri, mayBeNew) => {
        if (this.holds(uri)) hear(this.pathOf(uri), mayBeNew);
      });
      return () => void subscription.dispose();
    };
    const watchers: Watchers = {
      disk: this.backend.disk,
      workspaceFolders: this.workspaceFolders(),
      listenToWorkspace: (hear) => subscribe(this.events.onWorkspaceEvent, hear),
      openWatcher: (path, hear) => subscribe((own) => watchFiles(this.uriOf(path), own), hear),
    };
    const stop = watchFolder(watchers, folder, (path, mayBeNew) => {
      this.touch(path);
      listener?.(this.uriOf(path), mayBeNew);
    });
    return new vscode.Disposable(stop);
  }

  /** Takes note that a file or folder may have changed. */
  touch(path: string): void {
    this.ledger.touch(path);
    this.events.onTouch(this, path);
  }

  /** The state that a stored result depends on. It has ended unless the file or folder is still as it was. */
  async restoreState(path: string, stamp: string): Promise<FileState> {
    return (await ListingState.restore(this.backend.engine, path, stamp)) ?? this.ledger.restore(path, stamp);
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
  /** A result has gone out of date or become current again, or a file has been marked. It fires for each, so listeners put their work off. */
  readonly onDidChangeStanding = this.standingChanged.event;
  private readonly fileStateChanged = new vscode.EventEmitter<void>();
  /** The same without the marks, since a verification makes one for every file. */
  readonly onDidChangeFileState = this.fileStateChanged.event;
  private readonly touched = new vscode.EventEmitter<{ place: Place; path: string }>();
  /** Any watcher has reported this path. */
  readonly onDidTouch = this.touched.event;
  private readonly workspaceListeners = new Set<FileEvent>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly engines: Engines,
    private readonly localDisk: Disk | undefined,
  ) {
    const touch = (uri: vscode.Uri): void => {
      const place = this.known(uri);
      place?.touch(place.pathOf(uri));
    };
    const edited = ({ uri }: vscode.TextDocument): void => {
      const place = this.known(uri);
      place?.ledger.edited(place.pathOf(uri));
    };
    this.subscriptions = vscode.Disposable.from(
      watchFiles(undefined, (uri, mayBeNew) => {
        touch(uri);
        for (const listener of this.workspaceListeners) listener(uri, mayBeNew);
      }),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        touch(uri);
      }),
      // A saved file that is loaded anew is no edit. Dropping unsaved changes is one.
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document.isDirty) edited(document);
      }),
      onDidDiscardChanges(edited),
      this.standingChanged,
      this.fileStateChanged,
      this.touched,
    );
  }

  get hasMarks(): boolean {
    return this.all.some(({ ledger }) => ledger.marks.hasAny);
  }

  keysChanged(): void {
    for (const { ledger } of this.all) ledger.keysChanged();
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
    const place = new Place(
      uri,
      local !== undefined,
      { disk, engine: this.engines.for(disk) },
      {
        onChange: (isOfState) => {
          this.standingChanged.fire();
          if (isOfState) this.fileStateChanged.fire();
        },
        onTouch: (place, path) => this.touched.fire({ place, path }),
        onWorkspaceEvent: (listener) => {
          this.workspaceListeners.add(listener);
          return new vscode.Disposable(() => this.workspaceListeners.delete(listener));
        },
      },
    );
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

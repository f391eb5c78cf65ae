import * as vscode from 'vscode';
import { isNetworkPath, isWithin, type Disk } from '../../engine/disk/disk';
import { recoverRawPath } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import type { FileState } from '../../engine/results';
import { confine, recordingBackend, type CachePolicy } from '../../freshness/cache';
import { Ledger } from '../../freshness/ledger';
import { ListingState } from '../../freshness/listing';
import { onDidDiscardChanges, watchFiles, type FileEventListener } from '../documents';
import type { Engines } from './engines';
import { virtualDisk } from './virtual-disk';
import { watchFolder, type PathEventListener, type Watchers } from './watching';

interface FileSystemEvents {
  readonly onChange: (isOfState: boolean) => void;
  readonly onTouch: (fileSystem: FileSystemContext, path: string) => void;
  readonly onWorkspaceEvent: (listener: FileEventListener) => vscode.Disposable;
}

/**
 * One file system, either the local disk or a virtual one. It converts URIs to the paths that the rest of the code
 * uses.
 */
export class FileSystemContext {
  /**
   * The base folder that the user chose for each checksum file, by its path. The choice lasts until the window closes.
   */
  readonly chosenBases = new Map<string, string>();
  /** The integrity tree that the user last chose for each file, by its path, with the root hash if they entered one. */
  readonly chosenTrees = new Map<string, { readonly tree: string; readonly root: string | undefined }>();
  /**
   * The digests that were computed to check signatures over downloads. These are not the plain digests that the ledger
   * keeps.
   */
  readonly signedDigests = new Map<string, Uint8Array>();
  readonly ledger: Ledger;

  constructor(
    private readonly base: vscode.Uri,
    private readonly isLocal: boolean,
    readonly backend: Backend,
    private readonly events: FileSystemEvents,
  ) {
    this.ledger = new Ledger(backend.disk, events.onChange);
  }

  contains({ scheme, authority, query }: vscode.Uri): boolean {
    return (
      scheme === this.base.scheme && (this.isLocal || (authority === this.base.authority && query === this.base.query))
    );
  }

  pathOf(uri: vscode.Uri): string {
    if (!this.isLocal) return uri.path;
    const path = this.backend.disk.path.resolve(uri.fsPath);
    if (!path.includes('\ufffd')) return path;
    const codeUnits = uri.fragment.split('-');
    return path.replaceAll('\ufffd', () => String.fromCharCode(parseInt(codeUnits.shift() ?? '', 16) || 0xfffd));
  }

  /**
   * Converts a path to a URI. A URI cannot contain a lone surrogate, so each is replaced with U+FFFD and its original
   * value is stored in the fragment.
   */
  uriOf(path: string): vscode.Uri {
    if (!this.isLocal) return this.base.with({ path });
    if (path.isWellFormed()) return vscode.Uri.file(path);
    const codeUnits = Array.from(path.matchAll(/[\p{Cs}\ufffd]/gu), ([half]) => half.charCodeAt(0).toString(16));
    return vscode.Uri.file(path.toWellFormed()).with({ fragment: codeUnits.join('-') });
  }

  /**
   * Returns the URI of the real file. For a name that is not valid Unicode, the editor's own URI does not refer to any
   * file.
   */
  async realUriOf(uri: vscode.Uri): Promise<vscode.Uri> {
    return this.isLocal ? this.uriOf(await recoverRawPath(this.backend.disk, this.pathOf(uri))) : uri;
  }

  /** Watches the files directly in a folder. Each change is reported to the ledger first, and then to `listener`. */
  watchFolder(folder: string, listener?: FileEventListener): vscode.Disposable {
    const subscribe = (
      to: (onEvent: FileEventListener) => vscode.Disposable,
      onEvent: PathEventListener,
    ): (() => void) => {
      const subscription = to((uri, mayBeNew) => {
        if (this.contains(uri)) onEvent(this.pathOf(uri), mayBeNew);
      });
      return () => void subscription.dispose();
    };
    const watchers: Watchers = {
      disk: this.backend.disk,
      workspaceFolders: this.workspaceFolders(),
      listenToWorkspace: (onEvent) => subscribe(this.events.onWorkspaceEvent, onEvent),
      openWatcher: (path, onEvent) => subscribe((own) => watchFiles(this.uriOf(path), own), onEvent),
    };
    const stop = watchFolder(watchers, folder, (path, mayBeNew) => {
      this.touch(path);
      listener?.(this.uriOf(path), mayBeNew);
    });
    return new vscode.Disposable(stop);
  }

  /** Records that a file or folder may have changed. */
  touch(path: string): void {
    this.ledger.touch(path);
    this.events.onTouch(this, path);
  }

  /**
   * Recreates the state that a saved result depends on. The state is current only if the file or folder has not
   * changed.
   */
  async restoreState(path: string, stamp: string): Promise<FileState> {
    return (await ListingState.restore(this.backend.engine, path, stamp)) ?? this.ledger.restore(path, stamp);
  }

  /**
   * Returns a backend for work that the user requested. It reads every file, and caches the results for automatic work.
   */
  rereadingBackend(): Backend {
    return recordingBackend(this.backend, this.ledger, { trustsCache: false });
  }

  cachedBackend(admit?: CachePolicy['admit']): Backend {
    return recordingBackend(this.backend, this.ledger, { trustsCache: true, admit });
  }

  /** Returns a restricted backend for automatic work on a file in `folder`. */
  confinedBackend(folder: string, budget: number): Backend {
    const roots = [...(this.isExternalNetworkPath(folder) ? [] : [folder]), ...this.workspaceFolders()];
    return confine(this.backend, this.ledger, roots, budget);
  }

  /** Checks whether this is a network path outside the workspace. Automatic work never opens such a path. */
  isExternalNetworkPath(path: string): boolean {
    return isNetworkPath(this.backend.disk.path, path) && this.workspaceRootOf(path) === undefined;
  }

  workspaceRootOf(folder: string): string | undefined {
    return this.workspaceFolders().find((root) => isWithin(this.backend.disk.path, root, folder));
  }

  workspaceFolders(): string[] {
    return (vscode.workspace.workspaceFolders ?? [])
      .filter(({ uri }) => this.contains(uri))
      .map(({ uri }) => this.pathOf(uri));
  }
}

export class FileSystemContexts implements vscode.Disposable {
  private readonly all: FileSystemContext[] = [];
  private readonly stateOrMarkChanged = new vscode.EventEmitter<void>();
  /**
   * Fires when a result goes out of date or becomes current again, or when a file is marked. It fires for every such
   * change, so listeners should defer their work.
   */
  readonly onDidChangeStateOrMark = this.stateOrMarkChanged.event;
  private readonly fileStateChanged = new vscode.EventEmitter<void>();
  /** Like `onDidChangeStateOrMark`, but does not fire for marks, because a verification sets one for every file. */
  readonly onDidChangeFileState = this.fileStateChanged.event;
  private readonly touched = new vscode.EventEmitter<{ fileSystem: FileSystemContext; path: string }>();
  /** Fires when any watcher reports a path. */
  readonly onDidTouch = this.touched.event;
  private readonly workspaceListeners = new Set<FileEventListener>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly engines: Engines,
    private readonly localDisk: Disk | undefined,
  ) {
    const touch = (uri: vscode.Uri): void => {
      const fileSystem = this.find(uri);
      fileSystem?.touch(fileSystem.pathOf(uri));
    };
    const edited = ({ uri }: vscode.TextDocument): void => {
      const fileSystem = this.find(uri);
      fileSystem?.ledger.edited(fileSystem.pathOf(uri));
    };
    this.subscriptions = vscode.Disposable.from(
      watchFiles(undefined, (uri, mayBeNew) => {
        touch(uri);
        for (const listener of this.workspaceListeners) listener(uri, mayBeNew);
      }),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        touch(uri);
      }),
      // Reloading a saved file does not count as an edit, but discarding unsaved changes does.
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document.isDirty) edited(document);
      }),
      onDidDiscardChanges(edited),
      this.stateOrMarkChanged,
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

  find(uri: vscode.Uri): FileSystemContext | undefined {
    return this.all.find((fileSystem) => fileSystem.contains(uri));
  }

  /**
   * Checks whether the URI is on a file system. It is false for text that exists only in an editor, such as an untitled
   * document.
   */
  isOnFileSystem({ scheme }: vscode.Uri): boolean {
    return (
      vscode.workspace.fs.isWritableFileSystem(scheme) !== undefined ||
      (scheme === 'file' && this.localDisk !== undefined)
    );
  }

  of(uri: vscode.Uri): FileSystemContext {
    const known = this.find(uri);
    if (known) return known;
    const local = uri.scheme === 'file' ? this.localDisk : undefined;
    const disk = local ?? virtualDisk(uri);
    const fileSystem = new FileSystemContext(
      uri,
      local !== undefined,
      { disk, engine: this.engines.for(disk) },
      {
        onChange: (isOfState) => {
          this.stateOrMarkChanged.fire();
          if (isOfState) this.fileStateChanged.fire();
        },
        onTouch: (fileSystem, path) => this.touched.fire({ fileSystem, path }),
        onWorkspaceEvent: (listener) => {
          this.workspaceListeners.add(listener);
          return new vscode.Disposable(() => this.workspaceListeners.delete(listener));
        },
      },
    );
    // Do not keep the context of a URI with a query. Each such URI is a file system with one file, and their number is
    // unlimited.
    if (uri.query === '') this.all.push(fileSystem);
    return fileSystem;
  }

  /** Returns the backend for the API: the local disk or, in a browser, the workspace's file system. */
  defaultBackend(): Backend {
    return this.of((this.localDisk ? undefined : vscode.workspace.workspaceFolders?.[0]?.uri) ?? vscode.Uri.file('/'))
      .backend;
  }

  /**
   * Locates one of the extension's own files. On the desktop these are local files, although their URIs have another
   * scheme.
   */
  storage(uri: vscode.Uri): { disk: Disk; path: string } {
    const plain = uri.scheme === 'vscode-userdata' && this.localDisk ? uri.with({ scheme: 'file' }) : uri;
    const fileSystem = this.of(plain);
    return { disk: fileSystem.backend.disk, path: fileSystem.pathOf(plain) };
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

// A store is a folder whose files are named by their hashes. It is read into the entries of a checksum file.
import { t } from '@vscode/l10n';
import type { NameSet } from '../../common/collections';
import { isObject } from '../../common/collections';
import { requireAlgorithm } from '../../digests/catalogue';
import { readAtMost, toFileError, type Disk } from '../../engine/disk/disk';
import { describeError, isMissingFile, type FileState } from '../../engine/results';
import { emptyList } from '../load';
import type { Entry } from '../reading/entry';
import { EntryTable } from '../reading/entry-table';
import type { ChecksumList, Problem } from '../reading/list';
import { PLAIN } from '../reading/name-codecs';

export interface Store {
  /** The store's name, as shown in reports. */
  readonly name: string;
  /**
   * The subfolders that contain the store's files. Their names reveal the store even if its root is above the folders
   * being searched.
   */
  readonly subfolders: readonly string[];
  /** Checks whether a folder may be such a store, from its own name and the names in it. */
  mayBeAt(names: NameSet, folderName: string): boolean;
  /** Set if reading the store is too slow for automatic checks. */
  readonly isSlow?: true;
  /** Adds the store's files to `contents`. If it adds no file and no problem, the folder is not such a store. */
  read(contents: StoreContents): Promise<void>;
}

export interface StoredFile {
  /** The path relative to the store, with forward slashes. All names in this module have that form. */
  readonly name: string;
  readonly algorithm: string;
  readonly expected: string;
  readonly size?: number | undefined;
  readonly knownAs?: string | undefined;
  readonly ifDiffers?: string | undefined;
}

export interface StoreContext {
  readonly disk: Disk;
  readonly signal?: AbortSignal | undefined;
  /** Called before each file or folder is read, to get its state. */
  readonly observe?: ((path: string) => Promise<FileState>) | undefined;
}

const MAX_METADATA_SIZE = 64 << 20;
const NO_SPAN = { line: 0, start: 0, end: 0 };

/**
 * Reads a store's metadata and collects its files. Anything that exists but cannot be read is reported as a problem.
 */
export class StoreContents {
  readonly notes: string[] = [];
  /** The store's own metadata files and folders. See `Embedding.metadataFiles`. */
  readonly metadata: string[] = [];
  private readonly entries: Entry[] = [];
  private readonly names = new Set<string>();
  private readonly problems: Problem[] = [];
  private readonly states: FileState[] = [];

  constructor(
    readonly context: StoreContext,
    readonly root: string,
  ) {}

  add({ name, algorithm, expected, size, knownAs, ifDiffers }: StoredFile): void {
    this.names.add(name);
    this.entries.push({
      name,
      algorithm: requireAlgorithm(algorithm),
      expected,
      isStated: true,
      written: expected,
      digestSpan: NO_SPAN,
      nameSpan: undefined,
      firstLine: 0,
      lastLine: 0,
      nameCodec: PLAIN,
      extras: { knownAs, ifDiffers, size: size === undefined ? undefined : { bytes: size, span: NO_SPAN } },
    });
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  addProblem(name: string, message: string): void {
    this.problems.push({ line: 0, message: `${name}: ${message}` });
  }

  pathOf(name: string): string {
    return this.context.disk.path.join(this.root, name);
  }

  /**
   * Returns the names in a folder, without those that macOS and Windows add. Returns an empty array if the folder does
   * not exist.
   */
  async list(folder: string): Promise<string[]> {
    const isFolder = (await this.context.disk.stat(this.pathOf(folder)).catch(() => undefined))?.kind === 'folder';
    const names = isFolder ? await this.attempt(folder, (path) => this.context.disk.list(path)) : undefined;
    return (names ?? []).filter((name) => !/^(?:\._.*|\.DS_Store|Thumbs\.db|desktop\.ini)$/.test(name)).sort();
  }

  /** Returns the files and links at any depth under a folder, with names relative to it. */
  async walk(folder: string): Promise<{ name: string; size: number; isLink: boolean }[]> {
    const files = [];
    for (const name of await this.list(folder)) {
      const info = await this.context.disk.statLink(this.pathOf(`${folder}/${name}`)).catch(() => undefined);
      if (info?.kind !== 'folder') files.push({ name, size: info?.size ?? 0, isLink: info?.kind === 'link' });
      else
        for (const file of await this.walk(`${folder}/${name}`)) files.push({ ...file, name: `${name}/${file.name}` });
    }
    return files;
  }

  /** Reads a metadata file. Returns `undefined` if it does not exist or cannot be read. */
  readBytes(name: string): Promise<Uint8Array | undefined> {
    return this.attempt(name, (path) => readAtMost(this.context.disk.read(path), MAX_METADATA_SIZE));
  }

  async readText(name: string): Promise<string | undefined> {
    const bytes = await this.readBytes(name);
    return bytes && new TextDecoder().decode(bytes);
  }

  /** Reads a JSON object. A file that contains anything else is reported as a problem, under the name `knownAs`. */
  async readJson(name: string, knownAs = name): Promise<Record<string, unknown> | undefined> {
    const text = await this.readText(name);
    if (text === undefined) return undefined;
    try {
      const value: unknown = JSON.parse(text);
      if (isObject(value)) return value;
    } catch {
      // The error is reported below.
    }
    this.addProblem(knownAs, t('This is not valid {0}, so some entries may not have been read.', 'JSON'));
    return undefined;
  }

  /** Returns the contents as a `ChecksumList`, or `undefined` if nothing was found. */
  toList(format: string): ChecksumList | undefined {
    const { problems, root, metadata, states } = this;
    if (this.entries.length + problems.length + this.notes.length === 0) return undefined;
    const caveat = t('A match shows that a file is undamaged, but not who made it.');
    return {
      ...emptyList(),
      format,
      entries: EntryTable.of(this.entries),
      problems,
      notes: [...this.notes, caveat],
      embedding: {
        base: root,
        requiresAllFiles: true,
        isSource: true,
        isStore: true,
        dependencies: states,
        metadataFiles: metadata,
      },
    };
  }

  private async attempt<T>(name: string, read: (path: string) => Promise<T>): Promise<T | undefined> {
    const { observe, signal } = this.context;
    const path = this.pathOf(name);
    signal?.throwIfAborted();
    try {
      const state = await observe?.(path);
      const result = await read(path);
      if (state) this.states.push(state);
      return result;
    } catch (thrown) {
      const error = toFileError(thrown);
      if (!isMissingFile(error)) this.addProblem(name, describeError(error));
      return undefined;
    }
  }
}

export function unfinishedNote(names: string): string {
  return t('These unfinished downloads were not checked: {0}.', names);
}

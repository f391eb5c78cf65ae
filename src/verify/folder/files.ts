// The files that a folder's checksum files list. Each file appears once, with its worst result from any checksum file.
import { itemAt, memoized } from '../../common/collections';
import { Pacer } from '../../common/pace';
import { relativeName, type PathRules } from '../../engine/disk/disk';
import { countFiles, isWorse, type StatusCounts, type Row, type Status } from '../rows/row';
import { FileNumbers, type WalkedFiles } from './file-numbers';
import type { Member } from './member';

/** One entry of one member. */
export interface EntryReference {
  readonly member: Member;
  readonly index: number;
}

const NONE = -1;
const ENTRIES_AT_ONCE = 2048;

export class FolderFiles<Own extends Member = Member> {
  private readonly rules: PathRules;
  private readonly numbers: FileNumbers;
  /** The entries of all members are numbered consecutively. This has the number of each member's first entry. */
  private readonly starts: number[] = [];
  /**
   * Linked lists of entries. `first` has each file's first entry, and `next` has each entry's next entry for the same
   * file.
   */
  private readonly first: number[] = [];
  private readonly next: Int32Array;
  /** For each entry, the index of its member. */
  private readonly owners: Uint32Array;
  /** The files that an audit found under other names. They count as moved, and have no status here. */
  private readonly moved = new Set<number>();
  /** The results of the files' own signatures. Any status other than `ok` overrides a match. */
  private readonly bySignature = new Map<number, Pick<Row, 'status' | 'note'>>();

  private constructor(
    readonly folder: string,
    walk: WalkedFiles,
    readonly members: readonly Own[],
  ) {
    this.rules = walk.disk.path;
    this.numbers = new FileNumbers(walk);
    let total = 0;
    for (const { rows } of members) {
      this.starts.push(total);
      total += rows.length;
    }
    this.next = new Int32Array(total).fill(NONE);
    this.owners = new Uint32Array(total);
    this.starts.forEach((start, number) => this.owners.fill(number, start, this.starts[number + 1]));
  }

  static async of<Own extends Member>(
    folder: string,
    walk: WalkedFiles,
    members: readonly Own[],
    signal?: AbortSignal,
  ): Promise<FolderFiles<Own>> {
    const files = new FolderFiles(folder, walk, members);
    const pacer = new Pacer(signal);
    for (const [number, member] of members.entries()) {
      const { length } = member.rows;
      const start = itemAt(files.starts, number);
      const link = (index: number, file: number): void => files.link(file, start + index);
      for (let from = 0; from < length; from += ENTRIES_AT_ONCE) {
        await files.numbers.addEntries(member, from, Math.min(from + ENTRIES_AT_ONCE, length), link);
        if (pacer.isDue(1)) await pacer.pause();
      }
    }
    return files;
  }

  get length(): number {
    return this.numbers.paths.length;
  }

  indexOf(path: string): number | undefined {
    return this.numbers.numberOf(path);
  }

  /** Returns the paths that the walk found and that no entry lists. */
  unlistedPaths(): string[] {
    return this.numbers.unlistedPaths();
  }

  /** Returns the algorithms of each file that several members list, by path. Equal arrays are the same object. */
  sharedFiles(): Map<string, readonly string[]> {
    const shared = new Map<string, readonly string[]>();
    const listOf = memoized((key: string) => key.split(' '));
    for (let file = 0; file < this.length; file++) {
      if (this.hasOneEntry(file)) continue;
      const references = this.referencesOf(file);
      if (references.every(({ member }) => member === references[0]?.member)) continue;
      const ids = references.map(({ member, index }) => member.list.entries.algorithmAt(index).id);
      shared.set(itemAt(this.numbers.paths, file), listOf(ids.join(' ')));
    }
    return shared;
  }

  referencesOf(file: number): EntryReference[] {
    const references: EntryReference[] = [];
    for (let entry = itemAt(this.first, file); entry !== NONE; entry = itemAt(this.next, entry))
      references.push(this.referenceTo(entry));
    return references;
  }

  /** Returns the file's entry with the worst result, or `undefined` until all of its entries have a result. */
  worstAt(file: number): EntryReference | undefined {
    const entry = this.worstEntryOf(file);
    return entry === NONE ? undefined : this.referenceTo(entry);
  }

  statusAt(file: number): Status | undefined {
    const entry = this.worstEntryOf(file);
    return entry === NONE ? undefined : (this.signatureOverride(file)?.status ?? this.statusOfEntry(entry));
  }

  /** Returns the file's name relative to the folder. A file in a store gets the name that the user knows it by. */
  nameAt(file: number): string {
    const entry = itemAt(this.first, file);
    const member = this.memberOf(entry);
    const index = this.indexInMember(entry);
    const knownAs = member.list.embedding?.isStore && member.list.entries.extrasAt(index)?.knownAs;
    if (!knownAs) {
      // If there are several renamed or compressed copies, the row has the path of the one that was checked.
      const row = member.rows.storedRowAt(index);
      const checked = this.numbers.wasFound(file) && !row?.isUnpacked ? undefined : row?.path;
      return relativeName(this.rules, this.folder, checked ?? itemAt(this.numbers.paths, file));
    }
    const path = `${member.path}${this.rules.sep}${knownAs.replaceAll('/', this.rules.sep)}`;
    const name = relativeName(this.rules, this.folder, path);
    return name.startsWith('../') ? knownAs : name;
  }

  noteAt(file: number): string | undefined {
    const entry = this.worstEntryOf(file);
    if (entry === NONE) return undefined;
    return (this.signatureOverride(file) ?? this.memberOf(entry).rows.storedRowAt(this.indexInMember(entry)))?.note;
  }

  /** Returns the file's worst row, with the name that `nameAt` gives. */
  rowAt(file: number): Row | undefined {
    const worst = this.worstAt(file);
    const row = worst?.member.rows.rowAt(worst.index);
    return row && { ...row, ...this.signatureOverride(file), name: this.nameAt(file) };
  }

  *indexesWith(...statuses: readonly Status[]): Generator<number> {
    for (let file = 0; file < this.length; file++) {
      const status = this.statusAt(file);
      if (status !== undefined && statuses.includes(status)) yield file;
    }
  }

  markMoved(file: number): void {
    this.moved.add(file);
  }

  /** Records the result of the file's own signature. This has no effect unless the file matches its checksum files. */
  addOwnSignature(file: number, status: Status, note: string): void {
    if (this.statusAt(file) === 'ok') this.bySignature.set(file, { status, note });
  }

  /** Checks whether the file matches its checksum files, but its own signature rules out a pass. */
  isOverruled(file: number): boolean {
    return this.signatureOverride(file) !== undefined;
  }

  /** Checks whether a trusted signature covers a matching file, or covers a checksum file that lists it. */
  isSigned(file: number): boolean {
    if (this.bySignature.get(file)?.status === 'ok') return true;
    return this.referencesOf(file).some(({ member }) => member.signature.status === 'trusted');
  }

  /** Counts the files by status. A file that has no result yet counts as `held`. */
  counts(): StatusCounts {
    const counts: Partial<Record<Status, number>> = {};
    for (let file = 0; file < this.length; file++) {
      const status = this.statusAt(file) ?? (this.moved.has(file) ? undefined : 'held');
      if (status) counts[status] = (counts[status] ?? 0) + 1;
    }
    return countFiles([], counts);
  }

  private signatureOverride(file: number): Pick<Row, 'status' | 'note'> | undefined {
    const own = this.bySignature.get(file);
    return own?.status === 'ok' ? undefined : own;
  }

  private hasOneEntry(file: number): boolean {
    return this.next[itemAt(this.first, file)] === NONE;
  }

  private memberOf(entry: number): Member {
    return itemAt(this.members, this.owners[entry] ?? 0);
  }

  private indexInMember(entry: number): number {
    return entry - (this.starts[this.owners[entry] ?? 0] ?? 0);
  }

  private referenceTo(entry: number): EntryReference {
    return { member: this.memberOf(entry), index: this.indexInMember(entry) };
  }

  private statusOfEntry(entry: number): Status | undefined {
    return this.memberOf(entry).rows.statusAt(this.indexInMember(entry));
  }

  private worstEntryOf(file: number): number {
    if (this.moved.size > 0 && this.moved.has(file)) return NONE;
    let worst = NONE;
    let worstStatus: Status | undefined;
    for (let entry = this.first[file] ?? NONE; entry !== NONE; entry = this.next[entry] ?? NONE) {
      const status = this.statusOfEntry(entry);
      if (status === undefined) return NONE;
      // Among equal results, prefer one from a checksum file with a trusted signature.
      const isBetterProof = status === worstStatus && this.memberOf(entry).signature.status === 'trusted';
      if (worstStatus !== undefined && !isWorse(status, worstStatus) && !isBetterProof) continue;
      worst = entry;
      worstStatus = status;
    }
    return worst;
  }

  private link(file: number, entry: number): void {
    const first = this.first[file];
    if (first === undefined) {
      this.first.push(entry);
      return;
    }
    this.next[entry] = itemAt(this.next, first);
    this.next[first] = entry;
  }
}

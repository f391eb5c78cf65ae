// The files that the checksum files of a folder name. Each file is here once, with the worst result that any gives it.
import { slashed } from '../../checksums/finding/folders';
import type { ChecksumList } from '../../checksums/reading/list';
import { itemAt, memoized } from '../../common/collections';
import { Pacer } from '../../common/pace';
import { relativeName, type PathRules } from '../../engine/disk/disk';
import type { Signature } from '../../signatures/signature';
import type { ResultTable } from '../rows/result-table';
import { countFiles, isWorse, type Counts, type Row, type Status } from '../rows/row';

/** One checksum file or store, and its results. */
export interface Member {
  readonly path: string;
  readonly list: ChecksumList;
  readonly signature: Signature;
  readonly rows: ResultTable;
}

/** One entry of one member. */
export interface Reference {
  readonly member: Member;
  readonly index: number;
}

const NONE = -1;

export class FolderFiles<Own extends Member = Member> {
  /** Where each file was first looked for. */
  private readonly paths: string[] = [];
  private readonly byPath = new Map<string, number>();
  /** The entries of all members are numbered in a row. These are the numbers at which each member begins. */
  private readonly starts: number[] = [];
  /** For each file, the number of its first entry, and for each entry, that of another one for the same file. */
  private readonly first: number[] = [];
  private readonly next: Int32Array;
  /** For each entry, the index of its member. */
  private readonly owners: Uint32Array;
  /** The files that an audit found under other names. They count as moved, and have no status here. */
  private readonly moved = new Set<number>();

  private constructor(
    private readonly rules: PathRules,
    readonly folder: string,
    readonly members: readonly Own[],
  ) {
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
    rules: PathRules,
    folder: string,
    members: readonly Own[],
    signal?: AbortSignal,
  ): Promise<FolderFiles<Own>> {
    const files = new FolderFiles(rules, folder, members);
    const pacer = new Pacer(signal);
    for (const [number, { rows, list }] of members.entries()) {
      const start = itemAt(files.starts, number);
      for (const [index, name] of list.entries.names().entries()) {
        if (!rows.isLeftOut(index)) files.add(rows.layout.pathOf(slashed(name)), start + index);
        if (pacer.isDue(1024)) await pacer.rest();
      }
    }
    return files;
  }

  get length(): number {
    return this.paths.length;
  }

  indexOf(path: string): number | undefined {
    return this.byPath.get(path);
  }

  /** By path, the algorithms of each file that several members name. Equal lists are the same object. */
  sharedFiles(): Map<string, readonly string[]> {
    const shared = new Map<string, readonly string[]>();
    const listOf = memoized((key: string) => key.split(' '));
    for (let file = 0; file < this.length; file++) {
      if (this.hasOneEntry(file)) continue;
      const references = this.referencesOf(file);
      if (references.every(({ member }) => member === references[0]?.member)) continue;
      const ids = references.map(({ member, index }) => member.list.entries.algorithmAt(index).id);
      shared.set(itemAt(this.paths, file), listOf(ids.join(' ')));
    }
    return shared;
  }

  referencesOf(file: number): Reference[] {
    const references: Reference[] = [];
    for (let entry = itemAt(this.first, file); entry !== NONE; entry = itemAt(this.next, entry))
      references.push(this.referenceTo(entry));
    return references;
  }

  /** The entry with the worst result. It is `undefined` until all the file's entries have one. */
  worstAt(file: number): Reference | undefined {
    if (this.moved.size > 0 && this.moved.has(file)) return undefined;
    let worst: { reference: Reference; status: Status } | undefined;
    for (let entry = itemAt(this.first, file); entry !== NONE; entry = itemAt(this.next, entry)) {
      const reference = this.referenceTo(entry);
      const status = reference.member.rows.statusAt(reference.index);
      if (status === undefined) return undefined;
      if (!worst || isWorse(status, worst.status)) worst = { reference, status };
    }
    return worst?.reference;
  }

  statusAt(file: number): Status | undefined {
    const worst = this.worstAt(file);
    return worst?.member.rows.statusAt(worst.index);
  }

  /** Relative to the folder. A file in a store has the name that the user knows. */
  nameAt(file: number): string {
    const { member, index } = this.referenceTo(itemAt(this.first, file));
    const knownAs = member.list.embedding?.isStore && member.list.entries.extrasAt(index)?.knownAs;
    if (!knownAs)
      return relativeName(this.rules, this.folder, member.rows.detailsAt(index)?.path ?? itemAt(this.paths, file));
    const path = `${member.path}${this.rules.sep}${knownAs.replaceAll('/', this.rules.sep)}`;
    const name = relativeName(this.rules, this.folder, path);
    return name.startsWith('../') ? knownAs : name;
  }

  noteAt(file: number): string | undefined {
    const worst = this.worstAt(file);
    return worst?.member.rows.detailsAt(worst.index)?.note;
  }

  /** The worst row, under the name that `nameAt` gives. */
  rowAt(file: number): Row | undefined {
    const worst = this.worstAt(file);
    const row = worst?.member.rows.rowAt(worst.index);
    return row && { ...row, name: this.nameAt(file) };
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

  /** A file that has no result yet counts as `held`. */
  counts(): Counts {
    const counts: Partial<Record<Status, number>> = {};
    for (let file = 0; file < this.length; file++) {
      const status = this.statusAt(file) ?? (this.moved.has(file) ? undefined : 'held');
      if (status) counts[status] = (counts[status] ?? 0) + 1;
    }
    return countFiles([], counts);
  }

  private hasOneEntry(file: number): boolean {
    return this.next[itemAt(this.first, file)] === NONE;
  }

  private referenceTo(entry: number): Reference {
    const number = itemAt(this.owners, entry);
    return { member: itemAt(this.members, number), index: entry - itemAt(this.starts, number) };
  }

  private add(path: string, entry: number): void {
    const file = this.byPath.get(path);
    if (file === undefined) {
      this.byPath.set(path, this.paths.push(path) - 1);
      this.first.push(entry);
      return;
    }
    const first = itemAt(this.first, file);
    this.next[entry] = itemAt(this.next, first);
    this.next[first] = entry;
  }
}

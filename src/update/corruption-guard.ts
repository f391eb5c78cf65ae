// Detects possible corruption during an update. If a file differs but has not been modified, its new hash is used only
// if the user accepts it.
import type { Disk } from '../engine/disk/disk';
import { foldedPathKey } from '../engine/disk/same-file';
import { unmodifiedSince } from '../verify';
import type { UpdateRequest } from './request';

export interface NamedFile {
  readonly name: string;
  readonly path: string;
  /**
   * True if the entry is for the file's uncompressed content. Compressing a file does not change its content, so a
   * mismatch is suspicious however new the file is.
   */
  readonly isUnpacked?: boolean;
}

export class CorruptionGuard {
  private readonly accepted: ReadonlySet<string>;
  private readonly suspected: ReadonlySet<string>;

  /** `suspected` has the names that another manifest of the same bag suspects of being corrupt. */
  constructor(
    private readonly disk: Disk,
    private readonly listPath: string,
    private readonly request: Pick<UpdateRequest, 'accept' | 'acceptOlder'>,
    suspected: readonly string[] = [],
  ) {
    this.accepted = new Set(request.accept?.map(withoutDot));
    this.suspected = new Set(suspected.map((name) => foldedPathKey(withoutDot(name))));
  }

  /** Returns those of the mismatched `files` whose new hashes must not be used. */
  async findSuspects<T extends NamedFile>(files: readonly T[]): Promise<T[]> {
    const open = files.filter((file) => !this.isAccepted(file));
    const older = new Set(await unmodifiedSince(this.disk, this.listPath, open));
    return open.filter((file) => older.has(file) || file.isUnpacked === true || this.isSuspectedElsewhere(file));
  }

  isSuspectedElsewhere(file: NamedFile): boolean {
    return (
      this.suspected.size > 0 && this.suspected.has(foldedPathKey(withoutDot(file.name))) && !this.isAccepted(file)
    );
  }

  private isAccepted({ name }: NamedFile): boolean {
    return this.request.acceptOlder === true || this.accepted.has(withoutDot(name));
  }
}

function withoutDot(name: string): string {
  return name.replace(/^(?:\.\/)+/, '');
}

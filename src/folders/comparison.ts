// The result of comparing two files, folders or archives.
import type { ListedFile } from '../engine/engine';
import type { FailedFile } from '../engine/results';

export type Relation = 'different' | 'moved' | 'onlyLeft' | 'onlyRight' | 'same';

export interface ComparedItem extends ListedFile {
  /** The relative name. A folder's name ends in a slash. */
  readonly name: string;
  /** Set if there is no content to compare: for a folder, a link to a folder, or a broken link. */
  readonly kind?: 'link' | 'folder';
}

export interface ComparisonPair {
  readonly relation: Relation;
  readonly left?: ComparedItem;
  readonly right?: ComparedItem;
  /** An explanation, set if the relation does not simply come from comparing the two contents. */
  readonly note?: string | undefined;
}

/** The ways in which two archives can differ, apart from the names and contents of their files. */
export type Aspect =
  'format' | 'times' | 'modes' | 'owners' | 'attributes' | 'links' | 'order' | 'folders' | 'compression' | 'headers';

export interface ComparisonResult {
  readonly pairs: readonly ComparisonPair[];
  /** The files that could not be compared. */
  readonly skipped: readonly FailedFile[];
  /** The names that were excluded on either side. Each side uses its own ignore files. */
  readonly leftOut: readonly string[];
  readonly notes: readonly string[];
  readonly isSame: boolean;
  /**
   * For two archives or compressed files whose bytes differ: the comparison of their contents, and what else differs.
   */
  readonly contents?: ComparisonResult & { readonly aspects: readonly Aspect[] };
}

export function nameOf({ left, right }: ComparisonPair): string {
  return (left ?? right)?.name ?? '';
}

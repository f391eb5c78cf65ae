// The result of comparing two files, folders or archives.
import type { ListedFile } from '../engine/engine';
import type { FailedFile } from '../engine/results';

export type Relation = 'different' | 'moved' | 'onlyLeft' | 'onlyRight' | 'same';

export interface Side extends ListedFile {
  /** A folder's name ends in a slash. */
  readonly name: string;
  /** Set for what has no content to compare: a link to a folder or to nothing, or a folder. */
  readonly kind?: 'link' | 'folder';
}

export interface Pair {
  readonly relation: Relation;
  readonly left?: Side;
  readonly right?: Side;
  /** Set if the relation is not simply that of the two contents. */
  readonly note?: string | undefined;
}

/** The ways in which two archives can differ besides the names and contents of their files. */
export type Aspect =
  'format' | 'times' | 'modes' | 'owners' | 'attributes' | 'links' | 'order' | 'folders' | 'compression' | 'headers';

export interface Comparison {
  readonly pairs: readonly Pair[];
  /** What could not be compared. */
  readonly skipped: readonly FailedFile[];
  /** On either side, each by its own ignore files. */
  readonly leftOut: readonly string[];
  readonly notes: readonly string[];
  readonly isSame: boolean;
  /** For two archives or compressed files whose bytes differ: why they do. */
  readonly contents?: Comparison & { readonly aspects: readonly Aspect[] };
}

export function nameOf({ left, right }: Pair): string {
  return (left ?? right)?.name ?? '';
}

import type { Finder } from '../../checksums/finding/finder';
import { toForwardSlashes } from '../../checksums/finding/folders';
import type { ChecksumList } from '../../checksums/reading/list';
import type { SignatureResult } from '../../signatures/signature';
import type { ResultTable } from '../rows/result-table';

/** One checksum file or store of a folder, and its results. */
export interface Member {
  readonly path: string;
  readonly list: ChecksumList;
  readonly signature: SignatureResult;
  readonly rows: ResultTable;
  readonly finder: Finder;
}

/** Returns the path of the member's checksum file and, for a bag, the path of each manifest. */
export function pathsOf({ path, list }: Member): string[] {
  return [path, ...(list.embedding?.parts ?? []).map((part) => part.path)];
}

/**
 * Returns a function that checks whether an entry of these members names exactly this path. Few checks need it, so the
 * paths are collected on first use.
 */
export function listedPathTest(members: readonly Member[]): (path: string) => boolean {
  let paths: Set<string> | undefined;
  const pathsListedBy = ({ list, finder }: Member): string[] =>
    list.entries.names().map((name) => finder.pathOf(toForwardSlashes(name)));
  return (path) => (paths ??= new Set(members.flatMap(pathsListedBy))).has(path);
}

import type { Finder } from '../../checksums/finding/finder';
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

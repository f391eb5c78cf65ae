import type { FileState } from '../../engine/results';
import type { OpenChecksumFile } from '../checksum-file';
import type { Member } from './member';

/** A checksum file or store of a folder that has been read, and whose files are yet to be compared. */
export interface OpenMember extends Member, OpenChecksumFile {
  readonly isFoundByContent: boolean;
  /** It is prose, and these entries are for files that a checksum file lists too. */
  readonly secondOpinions: readonly number[];
  /** The state that the checksum file was read in. */
  readonly dependencies: readonly FileState[];
}

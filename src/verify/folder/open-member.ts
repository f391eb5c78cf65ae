import type { FileState } from '../../engine/results';
import type { OpenChecksumFile } from '../checksum-file';
import type { Member } from './member';

/** A checksum file or store of a folder that has been read, and whose files are yet to be compared. */
export interface OpenMember extends Member, OpenChecksumFile {
  readonly isFoundByContent: boolean;
  /** For free-form text: the indexes of the entries whose files a checksum file also lists. */
  readonly secondOpinions: readonly number[];
  /** The state of the checksum file when it was read. */
  readonly dependencies: readonly FileState[];
}

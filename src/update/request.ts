// What an update is asked to do, and what it reports.
import type { ChecksumList } from '../checksums/reading/list';
import type { Algorithm } from '../digests/catalogue';
import type { Filter, Globs } from '../engine/filter';
import type { Cancellable } from '../engine/options';
import type { Policy, Verdict } from '../verify';
import type { Changes } from './changes';
import type { Edit } from './edits';

export interface UpdateRequest extends Globs, Cancellable {
  readonly base?: string | undefined;
  readonly root?: string | undefined;
  readonly algorithm?: Algorithm | undefined;
  /** Takes the new hash of every file that differs, even if it is older than the checksum file. */
  readonly acceptOlder?: boolean | undefined;
  /** As `acceptOlder`, for the files of these names alone. */
  readonly accept?: readonly string[] | undefined;
  /** What becomes of a file that differs only in line endings, where its digest is inside a file of another kind. */
  readonly lineEndings?: 'restore' | 'accept' | undefined;
  readonly dryRun?: boolean | undefined;
  readonly newOnly?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  /** Takes the place of `exclude` and `include`. */
  readonly filter?: Filter | undefined;
  readonly trust?: Policy['trust'];
  /** Set if the edits go into an open document, for the user to review and save. */
  readonly document?: OpenDocument | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface OpenDocument {
  /** Its text, if that has unsaved changes. */
  readonly unsaved: { readonly text: string; readonly encoding: string } | undefined;
  readonly edit: (list: ChecksumList, edits: readonly Edit[]) => Promise<void>;
}

/** The shape of `hashwright update --json` and of the API's result. */
export interface Updated extends Changes {
  /** `failed` for possible corruption, and `incomplete` if anything was skipped or a line is bad. */
  verdict: Verdict;
  isWritten: boolean;
  /** The files that got their line endings back. */
  restored: string[];
  possibleDecay: string[];
  /** The files whose old hashes stay until they are accepted: `possibleDecay`, and older files with a known cause. */
  needsAccepting: string[];
  missing: string[];
  skipped: { name: string; message: string }[];
  problems: { line: number; message: string }[];
  leftOut: string[];
  notes: string[];
  resumed: number;
}

// The types for an update's request and result.
import type { ChecksumList } from '../checksums/reading/list';
import type { Algorithm } from '../digests/catalogue';
import type { Filter, Globs } from '../engine/filter';
import type { CancelOptions } from '../engine/options';
import type { Policy, Verdict } from '../verify';
import type { Changes } from './changes';
import type { Edit } from './edits';

export interface UpdateRequest extends Globs, CancelOptions {
  readonly base?: string | undefined;
  readonly root?: string | undefined;
  readonly algorithm?: Algorithm | undefined;
  /** Accepts the new hash of every file that differs, even if the file is older than the checksum file. */
  readonly acceptOlder?: boolean | undefined;
  /** Like `acceptOlder`, but only for the files with these names. */
  readonly accept?: readonly string[] | undefined;
  /** What to do with a file that differs only in line endings. This applies only to embedded hashes. */
  readonly lineEndings?: 'restore' | 'accept' | undefined;
  readonly dryRun?: boolean | undefined;
  readonly newOnly?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  /** A filter to use instead of `exclude` and `include`. */
  readonly filter?: Filter | undefined;
  readonly trust?: Policy['trust'];
  /** Set if the edits go into an open document, for the user to review and save. */
  readonly document?: OpenDocument | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface OpenDocument {
  /** The document's text, if it has unsaved changes. */
  readonly unsaved: { readonly text: string; readonly encoding: string } | undefined;
  readonly edit: (list: ChecksumList, edits: readonly Edit[]) => Promise<void>;
}

/** The shape of `hashwright update --json` and of the API's result. */
export interface UpdateReport extends Changes {
  /** `failed` for possible corruption, and `incomplete` if anything was skipped or a line is bad. */
  verdict: Verdict;
  isWritten: boolean;
  /** The files whose line endings were restored. */
  restored: string[];
  possibleDecay: string[];
  /**
   * The files that keep their old hashes until the user accepts them: `possibleDecay`, and older files that differ for
   * a known reason.
   */
  needsAccepting: string[];
  missing: string[];
  skipped: { name: string; message: string }[];
  problems: { line: number; message: string }[];
  leftOut: string[];
  notes: string[];
  resumed: number;
}

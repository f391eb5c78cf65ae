import type { AuditOptions } from '../checksums/verifying/audit';
import type { Update } from '../checksums/writing/edit';
import type { Journal } from '../engine/journal';
import type { Misended } from './line-endings';

export interface SurveyOptions extends AuditOptions {
  readonly path: string;
  readonly acceptOlder?: boolean | undefined;
  /** As `acceptOlder`, for the files of these names alone. */
  readonly accept?: readonly string[] | undefined;
  /** What becomes of a file that differs only in line endings, where its digest is inside a file of another kind. */
  readonly lineEndings?: 'restore' | 'accept' | undefined;
  /** The names that another list of the same files has found to be possible decay. */
  readonly decayed?: ReadonlySet<string> | undefined;
  /** The names whose entries stay although their files are missing. */
  readonly kept?: ReadonlySet<string> | undefined;
  readonly journal?: Journal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface Survey extends Update {
  /** The files whose entries keep their digests, by the names that they will have. */
  readonly possibleDecay: readonly { readonly name: string; readonly path: string }[];
  /** Listed files that are gone, and whose entries stay. */
  readonly missing: readonly string[];
  /** Files whose entries stay, since only their line endings differ. */
  readonly misended: readonly Misended[];
  readonly leftOut: readonly string[];
  readonly base: string;
  /** What was assumed. */
  readonly notes: readonly string[];
  /** The latest modification time of the files that were read and match. */
  readonly newestMatch: number;
}

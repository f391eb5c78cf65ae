// What a caller may ask of an engine's work.
import type { FileResult } from './results';
import type * as wire from './wire';

export interface Cancellable {
  readonly signal?: AbortSignal | undefined;
}

export interface HashOptions extends Cancellable {
  readonly parameters?: wire.Parameters | undefined;
  readonly range?: wire.ByteRange | undefined;
  readonly withStamps?: boolean;
  /** For large files, at most every 50 ms. */
  readonly onProgress?: ((index: number, bytesDone: number, size: number) => void) | undefined;
  /** Once for each file, as soon as it is done, in no set order. */
  readonly onFile?: ((index: number, result: FileResult) => void) | undefined;
}

export interface ListOptions extends Cancellable {
  readonly skipGit?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  /** With one, even an empty one, ignore files count too. */
  readonly filter?: wire.Filter | undefined;
  /** Lets the engine give every size as 0. */
  readonly namesOnly?: boolean | undefined;
  /** Asks for sizes that can be relied on, and for identities. On Windows that means opening each file. */
  readonly isExact?: boolean;
}

export interface StreamOptions {
  readonly parameters?: wire.Parameters | undefined;
  readonly length?: number | undefined;
}

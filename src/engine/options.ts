// The options of an engine's methods.
import type { HashResult } from './results';
import type * as wire from './wire';

export interface CancelOptions {
  readonly signal?: AbortSignal | undefined;
}

export interface HashOptions extends CancelOptions {
  readonly parameters?: wire.Parameters | undefined;
  readonly range?: wire.ByteRange | undefined;
  readonly withStamps?: boolean;
  /** Called for large files, at most every 50 ms. */
  readonly onProgress?: ((index: number, bytesDone: number, size: number) => void) | undefined;
  /** Called once for each file as soon as it is done, in no particular order. */
  readonly onFile?: ((index: number, result: HashResult) => void) | undefined;
}

export interface ListOptions extends CancelOptions {
  readonly skipGit?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  /** Any filter, even an empty one, also turns on `.hashwrightignore` files. */
  readonly filter?: wire.Filter | undefined;
  /** Lets the engine give every size as 0. */
  readonly namesOnly?: boolean | undefined;
  /** Asks for reliable sizes and for file identities. On Windows, that means opening each file. */
  readonly isExact?: boolean;
}

export interface EngineStreamOptions {
  readonly parameters?: wire.Parameters | undefined;
  readonly length?: number | undefined;
}

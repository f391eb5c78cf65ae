import type { CancelOptions } from './options';
import type * as wire from './wire';

export type { CreatedTree, Span, TreeFindings, TreeLayout } from './wire';

export interface TreeOptions extends CancelOptions {
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** Await each call before the next. A write takes at most `PIECE_LENGTH` bytes and returns the content it verified. */
export interface Decoder {
  write(piece: Uint8Array): Promise<Uint8Array>;
  /** Rejects if the encoding is not complete. */
  finish(): Promise<void>;
}

/** The sidecar's operations on BLAKE3 trees. A problem with a file or a tree rejects with a `DiskError`. */
export interface TreeEngine {
  create(params: wire.CreateTreeParams, options?: TreeOptions): Promise<wire.CreatedTree>;
  check(params: wire.CheckTreeParams, options?: TreeOptions): Promise<wire.TreeFindings>;
  copyRanges(params: wire.CopyRangesParams, options?: CancelOptions): Promise<void>;
  slice(params: wire.SliceParams, options?: CancelOptions): Promise<void>;
  openDecoder(params: wire.OpenDecoderParams): Promise<Decoder>;
}

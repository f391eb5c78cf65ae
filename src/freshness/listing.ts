// A state that tracks the paths and sizes of the files under a folder, at any depth.
import { Pacer } from '../common/pace';
import type { Engine } from '../engine/engine';
import type { ListOptions } from '../engine/options';
import type { FileState, Listing } from '../engine/results';

const PREFIX = 'listing/';

/** How the folder was listed, and a summary of what was found. It is stored with a result, as the state's stamp. */
interface Stamp {
  readonly options: ListOptions;
  readonly summary: string;
}

/**
 * A state that ends when listing the folder again gives different files. Files that the listing excludes do not affect
 * it.
 */
export class ListingState implements FileState {
  isCurrent = true;

  private constructor(
    private readonly engine: Engine,
    readonly path: string,
    readonly stamp: string,
  ) {}

  static async of(engine: Engine, folder: string, options: ListOptions, listing: Listing): Promise<ListingState> {
    const stamp: Stamp = { options: { ...options, signal: undefined }, summary: await summarize(listing) };
    return new ListingState(engine, folder, PREFIX + JSON.stringify(stamp));
  }

  /** Restores a state from its stamp. Returns `undefined` if the stamp belongs to another kind of state. */
  static async restore(engine: Engine, folder: string, stamp: string): Promise<ListingState | undefined> {
    if (!stamp.startsWith(PREFIX)) return undefined;
    const state = new ListingState(engine, folder, stamp);
    await state.checkForChanges();
    return state;
  }

  async checkForChanges(): Promise<void> {
    if (!this.isCurrent) return;
    const { options, summary } = JSON.parse(this.stamp.slice(PREFIX.length)) as Stamp;
    const now = await this.engine.listFiles(this.path, options).then(summarize, () => undefined);
    if (now !== summary) this.isCurrent = false;
  }
}

/**
 * Summarises a listing as its counts and an FNV-1a hash of the paths and sizes. This detects ordinary changes, but not
 * deliberately crafted ones.
 */
async function summarize({ files, skipped }: Listing): Promise<string> {
  let hash = 0x811c9dc5;
  await new Pacer().each(files, ({ path, size }) => {
    const text = `${path}\0${size}\0`;
    for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  });
  return `${files.length}:${skipped.length}:${hash >>> 0}`;
}

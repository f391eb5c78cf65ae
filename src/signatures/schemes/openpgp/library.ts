// OpenPGP.js is under the LGPL, so it stays a file of its own, unmodified, that a user can replace.
import type * as OpenPgp from 'openpgp';
import { messageOf } from '../../../common/errors';
import { readAtMost, type Disk } from '../../../engine/disk/disk';

export type Library = typeof OpenPgp;

/** Under `dist/`. It is the build for browsers, which runs in Node too, so that every package checks alike. */
const FILE = 'openpgp/openpgp.min.js';

let read: (() => AsyncIterable<Uint8Array>) | undefined;
let loading: Promise<Library> | undefined;

/** Each entry point says where `dist/` is. Nothing is read until a signature needs it. */
export function locateOpenPgp(dist: () => { disk: Disk; path: string }): void {
  read = () => {
    const { disk, path } = dist();
    return disk.read(disk.path.join(path, FILE));
  };
}

export function openPgp(): Promise<Library> {
  if (!read) throw new Error('OpenPGP.js has not been located.');
  return (loading ??= readAtMost(read(), Infinity).then(
    // A web extension can import no file. This is how the editor loads the extension itself.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    (source) => (new Function(`${new TextDecoder().decode(source)}\nreturn openpgp;`) as () => Library)(),
    (error: unknown) => {
      loading = undefined;
      throw new Error(`dist/${FILE}: ${messageOf(error)}`, { cause: error });
    },
  ));
}

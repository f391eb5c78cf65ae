// Loads the large libraries that only some signatures need. Each is one file in `dist/` that all packages share, so
// that Node, the desktop editor and a browser verify in the same way.
import { messageOf } from '../common/errors';
import { readAtMost, type Disk } from '../engine/disk/disk';

let locate: (() => { disk: Disk; path: string }) | undefined;

/** Sets the location of `dist/`. Each entry point calls this. Nothing is read until a signature needs a library. */
export function locateLibraries(dist: () => { disk: Disk; path: string }): void {
  locate = dist;
}

/**
 * Returns a function that loads the script `dist/FILE` on its first call, and returns the variable that the script
 * declares.
 */
export function lazyLibrary<Library>(file: string, variable: string): () => Promise<Library> {
  let loading: Promise<Library> | undefined;
  return () => {
    if (!locate) throw new Error('The signature libraries have not been located.');
    const { disk, path } = locate();
    return (loading ??= readAtMost(disk.read(disk.path.join(path, file)), Infinity).then(
      // A web extension cannot import files, so evaluate the source. The editor loads the extension itself in the same
      // way.
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      (source) => (new Function(`${new TextDecoder().decode(source)}\nreturn ${variable};`) as () => Library)(),
      (error: unknown) => {
        loading = undefined;
        throw new Error(`dist/${file}: ${messageOf(error)}`, { cause: error });
      },
    ));
  };
}

// Large libraries that only some signatures need. Each is one file in `dist/` that every package shares, so that Node,
// the desktop editor and a browser check alike.
import { messageOf } from '../common/errors';
import { readAtMost, type Disk } from '../engine/disk/disk';

let locate: (() => { disk: Disk; path: string }) | undefined;

/** Each entry point says where `dist/` is. Nothing is read until a signature needs it. */
export function locateLibraries(dist: () => { disk: Disk; path: string }): void {
  locate = dist;
}

/** Returns a function that loads the script `dist/FILE` on its first call, and gives the variable that it declares. */
export function lazyLibrary<Library>(file: string, variable: string): () => Promise<Library> {
  let loading: Promise<Library> | undefined;
  return () => {
    if (!locate) throw new Error('The signature libraries have not been located.');
    const { disk, path } = locate();
    return (loading ??= readAtMost(disk.read(disk.path.join(path, file)), Infinity).then(
      // A web extension can import no file. This is how the editor loads the extension itself.
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      (source) => (new Function(`${new TextDecoder().decode(source)}\nreturn ${variable};`) as () => Library)(),
      (error: unknown) => {
        loading = undefined;
        throw new Error(`dist/${file}: ${messageOf(error)}`, { cause: error });
      },
    ));
  };
}

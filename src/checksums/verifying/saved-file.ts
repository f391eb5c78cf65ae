import { requireAlgorithm } from '../../digests/catalogue';
import type { Backend } from '../../engine/engine';
import { requestFrom, type Named } from '../../signatures/named';
import { declarationOr } from '../embedded/bag-files';
import { loadSignedFile } from '../signed';
import type { Report } from './report';
import { verifyChecksums, type VerifyOptions } from './verify';

export type SavedFileOptions = Named &
  Pick<VerifyOptions, 'root' | 'base' | 'ignoreMissing' | 'ignoreRemote' | 'signal' | 'onProgress'> & {
    /** An id or a name, for the digests that no tag or heading labels. */
    readonly algorithm?: string | undefined;
  };

/** Verifies the checksum file or the bag at `file`, together with its signatures. Paths may be relative. */
export async function verifySavedFile(backend: Backend, file: string, options: SavedFileOptions): Promise<Report> {
  const { disk } = backend;
  const { algorithm, root, base, ignoreMissing, ignoreRemote, signal, onProgress, ...signatureOptions } = options;
  const path = await declarationOr(disk, disk.path.resolve(file));
  const where = {
    path,
    folder: disk.path.dirname(path),
    root: root === undefined ? undefined : disk.path.resolve(root),
    base: base === undefined ? undefined : disk.path.resolve(base),
    signal,
  };
  const list = await loadSignedFile(
    backend,
    { ...where, algorithm: algorithm === undefined ? undefined : requireAlgorithm(algorithm) },
    await requestFrom(disk, signatureOptions),
  );
  return verifyChecksums(backend, list, { ...where, ignoreMissing, ignoreRemote, onProgress });
}

// The entry point for updates, shared by the command line, the API and the editor.
import { BAG_DECLARATION, resolveBagDeclaration } from '../checksums/embedded/bag-files';
import { messageOf, UsageError } from '../common/errors';
import { DiskError, requireWritable } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { Journal } from '../resume/journal';
import { describeError } from '../engine/results';
import { journalOwnerIn, updateBag } from './bag';
import { policyForUpdate, updateChecksumFile } from './checksum-file';
import type { UpdateReport, UpdateRequest } from './request';

/** Updates `given`, which is a checksum file, a file with embedded hashes, or a bag. */
export async function update(backend: Backend, given: string, request: UpdateRequest): Promise<UpdateReport> {
  const { disk } = backend;
  const path = await resolveBagDeclaration(disk, given);
  const isBag = disk.path.basename(path) === BAG_DECLARATION;
  const run = async (journal?: Journal): Promise<UpdateReport> => {
    const host = { ...backend, journal };
    const result = isBag
      ? await updateBag(host, path, request)
      : await updateChecksumFile(host, path, request, policyForUpdate(host, request));
    return { ...result, resumed: journal?.resumed.size ?? 0 };
  };
  try {
    // A dry run uses no journal, so it writes nothing and does not affect an interrupted run that may be resumed.
    if (request.dryRun) return await run();
    await disk.stat(path);
    if (!request.document) await requireWritable(disk, path);
    return await Journal.runWith(disk, isBag ? await journalOwnerIn(disk, disk.path.dirname(path)) : path, run);
  } catch (error) {
    if (request.signal?.aborted || error instanceof UsageError) throw error;
    throw new Error(`${path}: ${error instanceof DiskError ? describeError(error) : messageOf(error)}`, {
      cause: error,
    });
  }
}

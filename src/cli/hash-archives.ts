// Hashes the operands of `hash --unpack`.
import { hashArchive } from '../archives/hash';
import { firstFew } from '../common/text';
import { toFileError } from '../engine/disk/disk';
import { nodePaths as path } from '../engine/disk/node-paths';
import type { Backend } from '../engine/engine';
import type { HashPrinter } from './hash-formats';
import { columnsOf, type InputOptions } from './hash-inputs';
import { printToStderr, progressBar } from './terminal';

/**
 * Hashes the members of each archive, under the names that they would have when unpacked. With several archives, each
 * name is prefixed with the archive's name.
 */
export async function hashArchives(
  backend: Backend,
  operands: readonly string[],
  ids: readonly string[],
  options: InputOptions,
  printer: HashPrinter,
): Promise<void> {
  for (const operand of operands) {
    const work = { ...options, onProgress: progressBar() };
    const archive = await hashArchive(backend, path.resolve(operand), ids, work).catch(toFileError);
    if ('code' in archive) {
      await printer.add([{ name: operand, nameInFolder: '', root: undefined, size: 0, digests: [], error: archive }]);
      continue;
    }
    const ofMembers = operands.length > 1 ? `${operand}/` : '';
    const prefix = archive.format === 'single' ? operand.slice(0, -path.basename(operand).length) : ofMembers;
    options.excludes.add(archive.leftOut);
    printer.addExcluded(archive.leftOut.map((name) => prefix + name));
    await printer.add(
      archive.files.map((file) => ({
        name: prefix + file.path,
        nameInFolder: file.path,
        root: undefined,
        ...columnsOf(file, ids),
      })),
    );
    if (archive.withoutContent.length > 0)
      printToStderr(`${operand}: These links or devices have no content to hash: ${firstFew(archive.withoutContent)}`);
  }
}

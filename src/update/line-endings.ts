import { t } from '@vscode/l10n';
import { readAtMost } from '../engine/disk/disk';
import type { Backend } from '../engine/engine';
import { hashBytes } from '../engine/hashing';
import { MAX_TEXT_SIZE, withLineEndings } from '../engine/text-variants';
import type { Row } from '../verify';

export type LineEndingMismatch = Pick<Row, 'name' | 'path' | 'algorithm' | 'expected' | 'lineEndings'>;

/**
 * Converts a file back to its expected line endings. The file is written only if the converted bytes match the expected
 * hash.
 */
export async function restoreLineEndings({ disk, engine }: Backend, row: LineEndingMismatch): Promise<void> {
  const { name, path, algorithm, expected, lineEndings = 'LF' } = row;
  const { stamp } = await disk.stat(path);
  const restored = withLineEndings(await readAtMost(disk.read(path), MAX_TEXT_SIZE), lineEndings);
  const { digests } = await hashBytes(engine, restored, [algorithm.id]);
  if (digests[algorithm.id] !== expected || (await disk.stat(path)).stamp !== stamp)
    throw new Error(t('{0} has changed since it was checked, so it was not modified.', name));
  await disk.replace(path, [restored], { stamp });
}

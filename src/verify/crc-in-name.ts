import { t } from '@vscode/l10n';
import { emptyList } from '../checksums/load';
import { EntryTable } from '../checksums/reading/entry-table';
import type { ChecksumList } from '../checksums/reading/list';
import { PLAIN } from '../checksums/reading/name-codecs';
import { crcInName, mayBeNumber } from '../digests/in-name';

/** Returns a checksum file with one entry, for a file whose name contains its CRC-32. Otherwise returns `undefined`. */
export function listInName(name: string): ChecksumList | undefined {
  const { algorithm, digest } = crcInName(name) ?? {};
  if (!algorithm || digest === undefined) return undefined;
  const doubt = t(
    "The code in the file's name is not the file's checksum (CRC-32). It may be just a date or another number, so this does not show damage.",
  );
  const entry = {
    name,
    algorithm,
    expected: digest,
    isStated: true,
    written: digest,
    digestSpan: { line: 0, start: 0, end: 0 },
    nameSpan: undefined,
    firstLine: 0,
    lastLine: 0,
    nameCodec: PLAIN,
    extras: { ifDiffers: mayBeNumber(digest) ? doubt : undefined },
  };
  return { ...emptyList(), entries: EntryTable.of([entry]) };
}

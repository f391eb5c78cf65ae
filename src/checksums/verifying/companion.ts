import { Pacer } from '../../common/pace';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend, Cancellable } from '../../engine/engine';
import type { ChecksumList, Entry } from '../reading/list';
import { isChecksumFileName } from '../reading/file-name';
import { loadChecksumFile } from '../load';
import { Locator, literalPath, tidyName } from '../finding/locate';
import type { Row } from './report';
import { verifyChecksums } from './verify';

const MOST_CHECKSUM_FILES = 24;

export interface CompanionOptions extends Cancellable {
  /** Larger checksum files are not read. */
  readonly largestList: number;
}

/** A checksum file beside a download, cut down to what it says of that download. */
export interface Companion {
  readonly path: string;
  readonly list: ChecksumList;
}

export async function findCompanions(
  { disk }: Backend,
  file: string,
  { signal, largestList }: CompanionOptions,
): Promise<Companion[]> {
  const [folder, name] = [disk.path.dirname(file), disk.path.basename(file)];
  const siblings = (await disk.list(folder).catch(() => [])).filter(
    (other) => other !== name && /sum|hash|digest|info|release|\d|\.(?:sfv|tth|crc|mds|sha|xxh)/i.test(other),
  );
  const lists: string[] = [];
  await new Pacer(signal).each(siblings, (other) => isChecksumFileName(other) && lists.push(other));
  // Of a thousand `*.sha256`, the one named after the file must not be crowded out.
  const rank = (other: string): number => (other.startsWith(name) ? 0 : /sums?\b|hashes/i.test(other) ? 1 : 2);
  const locator = new Locator(disk, folder, undefined);
  const leadsToFile = async ({ name, extras }: Entry): Promise<boolean> =>
    literalPath(disk.path, folder, name) === file ||
    (await locator.find(name, extras?.otherNames)).some(({ path }) => path === file);
  const ending = name.normalize().toLowerCase();
  const mentions = (text: string): boolean => tidyName(text).normalize().toLowerCase().endsWith(ending);

  const companions: Companion[] = [];
  for (const other of lists.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_CHECKSUM_FILES)) {
    const path = disk.path.join(folder, other);
    const info = await statIfPresent(disk, path);
    if (info?.kind !== 'file' || info.size > largestList) continue;
    const list = await loadChecksumFile(disk, path, { signal }).catch(() => undefined);
    signal?.throwIfAborted();
    if (!list) continue;
    const entries: Entry[] = [];
    for (const entry of list.entries.filter(
      (entry) => mentions(entry.name) || entry.extras?.otherNames?.some(mentions),
    )) {
      if (await leadsToFile(entry)) entries.push(entry);
    }
    // A bad line matters here if it may have been about this file.
    const lines = new Set(entries.map(({ digestSpan }) => digestSpan.line));
    const problems = list.problems.filter(
      ({ line }) =>
        line !== undefined && (lines.has(line) || other.startsWith(name) || list.lines[line]?.includes(name)),
    );
    if (entries.length + problems.length > 0) companions.push({ path, list: { ...list, entries, problems } });
  }
  return companions;
}

export interface CompanionVerdict {
  readonly verdict: 'ok' | 'failed' | 'incomplete';
  /** The checksum file that decided it. */
  readonly path: string;
  readonly row: Row | undefined;
  readonly notes: readonly string[];
}

/** Every companion must agree. Nothing if there are none. */
export async function verifyByCompanions(
  backend: Backend,
  companions: readonly Companion[],
  options: Cancellable & { onProgress?: (fraction: number) => void },
): Promise<CompanionVerdict | undefined> {
  const verdicts: CompanionVerdict[] = [];
  for (const { path, list } of companions) {
    const { verdict, rows } = await verifyChecksums(backend, list, {
      ...options,
      path,
      folder: backend.disk.path.dirname(path),
    });
    const row =
      rows.find(({ status }) => status === 'mismatch') ?? rows.find(({ status }) => status !== 'ok') ?? rows[0];
    const notes = [row?.note ?? [], list.problems.map(({ message }) => message), list.notes].flat();
    verdicts.push({ verdict, path, row, notes: [...new Set(notes)] });
  }
  return (
    verdicts.find(({ verdict }) => verdict === 'failed') ??
    verdicts.find(({ verdict }) => verdict === 'incomplete') ??
    verdicts[0]
  );
}

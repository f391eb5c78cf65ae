import { Pacer } from '../../common/pace';
import { statIfPresent } from '../../engine/disk/disk';
import type { Backend, Cancellable } from '../../engine/engine';
import type { ChecksumList, Entry } from '../reading/list';
import { isChecksumFileName } from '../reading/file-name';
import { loadChecksumFile } from '../load';
import { Finder } from '../finding/finder';
import { Folders } from '../finding/folders';
import type { Row } from './report';
import { verifyChecksums } from './verify';

const MOST_CHECKSUM_FILES = 24;

export interface CompanionOptions extends Cancellable {
  /** Larger checksum files are not read. */
  readonly largestList: number;
}

/** A checksum file beside a download. */
export interface Companion {
  readonly path: string;
  /** With only the problems that may concern the download. */
  readonly list: ChecksumList;
  /** What it says of the download. */
  readonly entries: readonly Entry[];
}

export async function findCompanions(
  { disk }: Backend,
  file: string,
  { signal, largestList }: CompanionOptions,
): Promise<Companion[]> {
  const [folder, name] = [disk.path.dirname(file), disk.path.basename(file)];
  const folders = new Folders(disk);
  const siblings = (await folders.namesIn(folder)).filter(
    (other) => other !== name && /sum|hash|digest|info|release|manifest|\d|\.(?:sfv|tth|crc|mds|sha|xxh)/i.test(other),
  );
  const lists: string[] = [];
  await new Pacer(signal).each(siblings, (other) => isChecksumFileName(other) && lists.push(other));
  // Of a thousand `*.sha256`, the one named after the file must not be crowded out.
  const rank = (other: string): number =>
    other.startsWith(name.replace(/(?<=.)\.\w+$/, '.')) ? 0 : /sums?\b|hashes/i.test(other) ? 1 : 2;

  const companions: Companion[] = [];
  for (const other of lists.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_CHECKSUM_FILES)) {
    const path = disk.path.join(folder, other);
    const info = await statIfPresent(disk, path);
    if (info?.kind !== 'file' || info.size > largestList) continue;
    const list = await loadChecksumFile(disk, { folder, path, signal }).catch(() => undefined);
    signal?.throwIfAborted();
    if (!list) continue;
    const finder = await Finder.open(folders, list.entries, { folder, path, signal });
    const entries: Entry[] = [];
    for (const entry of list.entries.filter((entry) => finder.mayName(entry, file))) {
      const finding = await finder.find(entry);
      if (finding.kind === 'found' && finding.path === file) entries.push(entry);
    }
    // A bad line matters here if it may have been about this file.
    const lines = new Set(entries.map(({ digestSpan }) => digestSpan.line));
    const problems = list.problems.filter(
      ({ line }) =>
        other.startsWith(`${name}.`) ||
        (line === undefined ? entries.length > 0 : lines.has(line) || list.lines[line]?.includes(name)),
    );
    if (entries.length + problems.length > 0) companions.push({ path, list: { ...list, problems }, entries });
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
  for (const { path, list, entries } of companions) {
    const {
      verdict,
      rows,
      notes: ofList,
    } = await verifyChecksums(backend, list, {
      ...options,
      only: entries,
      path,
      folder: backend.disk.path.dirname(path),
    });
    const row =
      rows.find(({ status }) => status === 'mismatch') ?? rows.find(({ status }) => status !== 'ok') ?? rows[0];
    const notes = [row?.note ?? [], list.problems.map(({ message }) => message), ofList].flat();
    verdicts.push({ verdict, path, row, notes: [...new Set(notes)] });
  }
  return (
    verdicts.find(({ verdict }) => verdict === 'failed') ??
    verdicts.find(({ verdict }) => verdict === 'incomplete') ??
    verdicts[0]
  );
}

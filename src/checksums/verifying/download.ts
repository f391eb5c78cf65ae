// One file, held against the checksum files beside it, also when it is no longer called what they call it.
import { t } from '@vscode/l10n';
import { unique } from '../../common/collections';
import { likeness } from '../../engine/disk/same-file';
import type { Backend } from '../../engine/engine';
import type { FileState } from '../../engine/results';
import { deciding, isDamning, UNSIGNED, type Signature } from '../../signatures/signature';
import { slashed } from '../finding/folders';
import type { Entry } from '../reading/list';
import { lastPart } from '../reading/looks';
import { companionsAmong, listsBeside, type Companion, type CompanionOptions, type Nearby } from './companion';
import { companionInName } from './in-name';
import { actualOf, isVoidMatch, worstVerdict, type Row, type Verdict } from './report';
import { verdictBySignature } from './signed-download';
import { verifyChecksums, type VerifyOptions } from './verify';

export interface DownloadVerdict {
  readonly verdict: Verdict;
  /** The checksum file that decided it or, if `isBySignature`, the signature file. */
  readonly path: string;
  readonly isBySignature?: boolean;
  /** The digest is part of the file's own name. */
  readonly isInName?: boolean;
  /** That of the checksum file, or of the download itself. */
  readonly signature: Signature | undefined;
  readonly row: Row | undefined;
  readonly notes: readonly string[];
  /** The states of the file and of the checksum files. */
  readonly basis: readonly FileState[];
}

type Work = Pick<VerifyOptions, 'signal' | 'onProgress'>;

/** The lists that name the file or, failing that, the one that a browser renamed it from, or else the CRC in its name. */
export async function companionsOfDownload(
  backend: Backend,
  file: string,
  options: CompanionOptions,
): Promise<{ companions: Companion[]; lists: Nearby[]; isGuess: boolean }> {
  const name = backend.disk.path.basename(file);
  const originals = namesBeforeRenaming(name);
  const lists = await listsBeside(backend, file, options, originals);
  let companions = await companionsAmong(backend, lists, file, options);
  for (const original of originals) {
    if (companions.some(({ entries }) => entries.length > 0)) break;
    const note = t(
      'The checksum file has no entry for this name, so the one for {0} was used, as if a browser had renamed it.',
      original,
    );
    const sought = likeness(original);
    const renamed = lists.flatMap((nearby) => {
      const names = nearby.list.entries.map((entry) => likeness(lastPart(slashed(entry.name))));
      const entries = nearby.list.entries.filter((_, index) => names[index] === sought);
      // Of `win/setup.exe` and `mac/setup.exe`, nothing says which this was.
      if (unique(entries.map(({ name }) => name)).length !== 1) return [];
      // Beside `tool.zip` and `tool-2.zip`, `tool-1.zip` is one more of the publisher's, and no browser's.
      const isNumbered = !/\(\d+\)/.test(name) && names.some((own) => namesBeforeRenaming(own).includes(sought));
      return isNumbered ? [] : asCompanionOf(name, nearby, entries, note);
    });
    companions = [...companions, ...renamed];
  }
  const inName = companions.length === 0 ? companionInName(file, name) : undefined;
  const isGuess = inName
    ? inName.entries.some(({ extras }) => extras?.ifDiffers)
    : companions.some(({ whole }) => whole);
  return { companions: inName ? [inName] : companions, lists, isGuess };
}

/** What decided it, as it is called in a sentence. */
export function sourceOf({ path, isInName }: DownloadVerdict): string {
  return isInName ? t('the CRC-32 in its name') : lastPart(path);
}

/** What the checksum file says of the file, whatever its signature says of the checksum file. */
export function findingOf(outcome: DownloadVerdict): { status: 'ok' | 'mismatch' | 'refused'; sentence: string } {
  const [{ verdict, row, signature }, list] = [outcome, sourceOf(outcome)];
  if (row?.status === 'mismatch') return { status: 'mismatch', sentence: t('It differs from {0}.', list) };
  return verdict === 'ok' || isVoidMatch(row, signature)
    ? { status: 'ok', sentence: t('It matches {0}.', list) }
    : { status: 'refused', sentence: t('It could not be checked against {0}.', list) };
}

/** Reads the file, and looks for its digest under any name. Only a hash that cannot be forged to order counts. */
export async function companionsByContent(
  backend: Backend,
  lists: readonly Nearby[],
  file: string,
  { signal, onProgress }: Work,
): Promise<Companion[]> {
  const isStrong = ({ algorithm }: Entry): boolean => algorithm.strength !== 'none';
  const wanted = unique(
    lists.flatMap(({ list }) => list.entries.filter(isStrong).map(({ algorithm }) => algorithm.id)),
  );
  const lacking = wanted.length > 0 ? await backend.engine.lacks(wanted) : [];
  const algorithms = wanted.filter((id) => !lacking.includes(id));
  if (algorithms.length === 0) return [];
  const [hashed] = await backend.engine.hashFiles([file], algorithms, {
    signal,
    onProgress: (_, done, size) => onProgress?.(done / size),
  });
  // Every empty file is like every other.
  if (!hashed || hashed.error || hashed.size === 0) return [];
  return lists.flatMap((nearby) => {
    const found = nearby.list.entries.find(
      (entry) => isStrong(entry) && hashed.digests[entry.algorithm.id] === entry.expected,
    );
    if (!found) return [];
    const note = t(
      'The checksum file has no entry for this name, but this is the file that it lists as {0}.',
      found.name,
    );
    return asCompanionOf(
      backend.disk.path.basename(file),
      nearby,
      nearby.list.entries.filter(({ name }) => name === found.name),
      note,
    );
  });
}

/** Every companion must agree. Nothing if there are none. */
export async function verifyByCompanions(
  backend: Backend,
  companions: readonly Companion[],
  work: Work,
): Promise<DownloadVerdict | undefined> {
  const verdicts: Omit<DownloadVerdict, 'basis'>[] = [];
  const basis: FileState[] = [];
  for (const companion of companions) {
    const { path, list, entries, state, whole = list, isInName = false } = companion;
    const signature = await companion.signature();
    const report = await verifyChecksums(
      backend,
      { ...list, signature },
      {
        ...work,
        only: entries,
        path: isInName ? undefined : path,
        folder: backend.disk.path.dirname(path),
      },
    );
    const { verdict, rows } = report;
    const row =
      rows.find(({ status }) => status === 'mismatch') ?? rows.find(({ status }) => status !== 'ok') ?? rows[0];
    const actual = row?.status === 'mismatch' && row.file?.size !== 0 ? actualOf(row) : undefined;
    const owner = whole.entries.find((entry) => entry.expected === actual && entry.name !== row?.entry.name);
    const hint = owner ? t('The file has the digest that is listed for {0}.', owner.name) : [];
    const doubt =
      row?.status === 'mismatch' && whole !== list && !owner
        ? t('If this is no copy of that file, it is simply not listed.')
        : [];
    const notes = [row?.note ?? [], hint, doubt, list.problems.map(({ message }) => message), report.notes].flat();
    verdicts.push({ verdict, path, isInName, row, signature, notes: unique(notes) });
    basis.push(...(signature?.basis ?? []));
    basis.push(...[state, ...rows.map(({ file }) => file?.state)].filter((state) => state !== undefined));
  }
  const verdict = worstVerdict(verdicts.map(({ verdict }) => verdict));
  const worst = deciding(
    verdicts.filter((each) => each.verdict === verdict),
    ({ signature }) => signature ?? UNSIGNED,
  );
  return worst && { ...worst, basis: unique(basis) };
}

/**
 * Adds what the download's `own` signature says to what the checksum files do. `state` is the download's, from before it
 * was read.
 */
export function withOwnSignature(
  { disk }: Backend,
  listed: DownloadVerdict | undefined,
  own: Signature,
  state: FileState | { readonly path: string },
): DownloadVerdict | undefined {
  if (own.scheme === undefined) return listed;
  const basis = unique([...(listed?.basis ?? []), ...('stamp' in state ? [state] : []), ...(own.basis ?? [])]);
  if (!listed || (isDamning(own) && listed.verdict !== 'failed')) {
    const path = disk.path.join(disk.path.dirname(state.path), own.files[0] ?? '');
    return {
      verdict: verdictBySignature(own),
      path,
      isBySignature: true,
      signature: own,
      row: undefined,
      notes: [],
      basis,
    };
  }
  const isBetter = listed.verdict === 'ok' && deciding([listed.signature ?? UNSIGNED, own], (each) => each) === own;
  return { ...listed, ...(isBetter && { signature: own }), basis };
}

/** `setup.exe` for `setup (1).exe`, `setup-1.exe`, `setup 2.exe` and `setup.exe.1`, and the like for `a.tar.gz`. */
function namesBeforeRenaming(name: string): string[] {
  const numbered = /(?: ?\(\d{1,3}\)|[- ]\d{1,2})(?=(?:\.[a-z]\w*|\.7z){0,2}$)|(?<=\.[a-z]\w*)\.\d{1,2}$/i;
  const once = name.replace(numbered, '');
  const twice = once.replace(/ ?\(\d{1,3}\)(?=(?:\.\w+){0,2}$)/, '');
  return unique([once, twice]).filter((other) => other !== name && !/^(?:\.|$)/.test(other));
}

function asCompanionOf(name: string, { list, ...nearby }: Nearby, own: readonly Entry[], note: string): Companion {
  const entries = own.map((entry) => ({ ...entry, name, extras: { size: entry.extras?.size, note } }));
  const lines = new Set<number | undefined>(entries.map(({ digestSpan }) => digestSpan.line));
  return {
    ...nearby,
    entries,
    whole: list,
    list: { ...list, entries, problems: list.problems.filter(({ line }) => lines.has(line)) },
  };
}

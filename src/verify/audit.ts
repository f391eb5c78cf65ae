// An audit finds what a comparison cannot: files that have moved, and files that the checksum file does not list.
import type { Finder } from '../checksums/finding/finder';
import { peersOf } from '../checksums/finding/peers';
import { algorithmHintOfFileName } from '../checksums/reading/file-name';
import { lastPart } from '../checksums/reading/heuristics';
import { filterAsync, unique } from '../common/collections';
import { eachLimited } from '../common/pace';
import { namerFrom, statIfPresent } from '../engine/disk/disk';
import { leadsToOneOf } from '../engine/disk/same-file';
import type { Backend, ListedFile } from '../engine/engine';
import { withProgressReports } from '../engine/progress';
import type { HashResult, Listing } from '../engine/results';
import { signaturesBeside } from '../signatures/beside';
import { isGood } from '../signatures/signature';
import { listScope } from './audit-scope';
import type { Audit, Checked, EntryResults, Source } from './evidence';
import { pairMoves } from './moves';
import type { AuditPolicy, Host, Sink } from './request';
import { compareEntries, type PassOptions } from './rows/pass';
import { checkPresence } from './rows/presence';
import type { ResultTable } from './rows/result-table';
import { isMissingStatus, type Row } from './rows/row';
import { sourcesOf } from './sources';

type Unchecked = Omit<Source, keyof EntryResults>;

/**
 * Compares the entries with their files, and then audits the folder. When a bag is updated, each payload manifest is
 * audited separately.
 */
export async function compareAndAudit(
  host: Host,
  finder: Finder,
  source: Unchecked,
  rows: ResultTable,
  options: PassOptions & Pick<Sink, 'onCompared'> & { readonly policy: { readonly audit: AuditPolicy } },
): Promise<{ report: Source; sources: Checked<Source>[] }> {
  const { audit: policy } = options.policy;
  const listed = source.list.entries.names().map((name) => finder.pathOf(name));
  const isUpdate = policy.purpose !== 'report';
  const isStrict = !isUpdate && isGood(source.signature);
  const manifest = isUpdate ? source.list.embedding?.parts?.find(({ name }) => !name.startsWith('tag')) : undefined;
  const scope = manifest ? { ...options, path: manifest.path, base: options.folder } : options;
  // An update never adds entries to a file with embedded hashes, such as a web page, so it does not list the folder.
  const isListable = listed.length > 0 || source.covers === 'emptyPayload';
  const hasScope = manifest !== undefined || (isListable && !(isUpdate && source.list.embedding));
  const listing = hasScope ? await listScope(host, finder.base, listed, scope, policy, isStrict) : undefined;

  const { journal } = host;
  const reader = (files: readonly ListedFile[]): Backend => {
    const measured = withProgressReports(
      host,
      files.filter(({ path }) => !journal?.mayKnow(path)),
      options.onProgress,
    );
    return journal?.wrap(measured) ?? measured;
  };
  let backend: Backend = host;
  let results: EntryResults;
  let candidates = listing;
  if (listing && policy.purpose === 'addNewFiles') {
    const presence = await checkPresence(host, finder, source.list, listed, listing, options);
    results = presence.results;
    backend = reader(presence.others.files);
    if (!manifest) candidates = presence.others;
  } else {
    const isMetered = isUpdate && listing !== undefined;
    if (isMetered) backend = reader(listing.files);
    results = await compareEntries(
      backend,
      finder,
      source.list,
      rows,
      isMetered ? { ...options, onProgress: undefined } : options,
    );
  }
  // Keep the row objects that are referred to later: a move refers to the rows of a missing file, and an update to any
  // row.
  results.rows.materializeRows((status) => isUpdate || isMissingStatus(status));
  // If a listed name now belongs to a folder, an update treats the file as deleted.
  if (isUpdate)
    for (const row of results.rows.filter(({ status }) => status === 'unreadable'))
      if ((await statIfPresent(host.disk, row.path))?.kind === 'folder') row.status = 'missing';

  const withAudit = async (own: Source): Promise<Source> =>
    candidates
      ? { ...own, audit: await auditOf(backend, finder, own, candidates, isUpdate, isStrict, options.signal) }
      : own;
  const report = { ...source, ...results };
  options.onCompared?.(report);
  if (!manifest) {
    const audited = await withAudit(report);
    return { report: audited, sources: sourcesOf(audited) };
  }
  const sources: Checked<Source>[] = [];
  for (const { done } of sourcesOf(report))
    sources.push({ done: done.covers === 'metadata' ? done : await withAudit(done) });
  return { report, sources };
}

async function auditOf(
  { engine, disk }: Backend,
  finder: Finder,
  source: Source,
  listing: Listing,
  hashesUnlisted: boolean,
  isStrict: boolean,
  signal: AbortSignal | undefined,
): Promise<Audit> {
  const { rows, base, path: own } = source;
  // A bag's manifest does not need to list the other manifests, or the files that describe the bag.
  const { parts = [], metadataFiles = [] } = source.list.embedding ?? {};
  const ownFiles: string[] = [];
  if (own !== undefined)
    for (const name of [disk.path.basename(own), ...parts.map(({ name }) => name), ...metadataFiles])
      for (const folder of unique([disk.path.dirname(own), ...(parts.length > 0 ? [base.folder] : [])])) {
        const file = disk.path.join(folder, name);
        ownFiles.push(file, ...(await signaturesBeside(disk, file)).map(({ path }) => path));
      }
  // Also add the signature files that are not named after the checksum file, such as an attestation or a certificate.
  if (own !== undefined)
    ownFiles.push(...source.signature.files.map((name) => disk.path.join(disk.path.dirname(own), name)));
  const peers = own === undefined || isStrict || source.list.embedding ? [] : await peersOf(disk, own);
  const peerFiles = peers.flatMap(({ files }) => files);
  const isListed = finder.folders.sameFiles.among([
    ...Array.from({ length: rows.length }, (_, index) => rows.pathAt(index)),
    ...rows.storedRows().flatMap(({ compressedForms = [] }) => compressedForms),
  ]);
  const hasOwnName = finder.folders.sameFiles.among([...ownFiles, ...peerFiles]);
  // Links are exempt only if they lead to a checksum file. Anyone can add a link named like a signature, to hide
  // another file.
  const lists = own === undefined || isStrict ? [] : [own, ...peers.map(({ path }) => path)];
  const leadsToList = await leadsToOneOf(disk, lists);

  const others = await filterAsync([...listing.files, ...listing.skipped], async ({ path }) => !(await isListed(path)));
  const exempt = new Set<string>();
  await eachLimited(others, 32, async ({ path }) => {
    if ((await hasOwnName(path)) || (await leadsToList(path))) exempt.add(path);
  });
  const paths = others.flatMap((file) => ('error' in file || exempt.has(file.path) ? [] : file.path));
  const skipped = others.flatMap((file) => ('error' in file && !exempt.has(file.path) ? file : []));

  const detailed = rows.storedRows();
  const missing = detailed.filter(({ status }) => isMissingStatus(status));
  const algorithms = algorithmsInUse(source, hashesUnlisted ? detailed : missing, hashesUnlisted);
  const results = new Map<string, HashResult>();
  if (algorithms.length > 0)
    for (const path of paths.filter((path) => finder.mayRefuse(path))) {
      const error = await finder.refusalOf(path);
      if (error) results.set(path, { path, error });
    }
  const toRead = algorithms.length > 0 ? paths.filter((path) => !results.has(path)) : [];
  const hashed = toRead.length > 0 ? await engine.hashFiles(toRead, algorithms, { signal }) : [];
  hashed.forEach((result, index) => results.set(toRead[index] ?? '', result));
  const nameOf = namerFrom(disk.path, base.folder);
  const unlisted = paths.map((path) => ({ path, name: nameOf(path), result: results.get(path) }));

  const moves = pairMoves(missing, unlisted);
  const taken = new Set(moves.map(({ to }) => to));
  const circular = [own ?? [], peers.filter(({ listsOwner }) => listsOwner).map(({ path }) => path)].flat();
  const isCircular = await leadsToOneOf(disk, circular);
  const mismatches = detailed.filter(({ status }) => status === 'mismatch');
  return {
    moves,
    unlisted: unlisted.filter((file) => !taken.has(file)),
    skipped,
    unreachable: listing.skipped,
    leftOut: [...listing.leftOut, ...peerFiles.filter((path) => exempt.has(path))],
    circularRows: new Set(await filterAsync(mismatches, ({ path }) => isCircular(path))),
  };
}

/**
 * Returns the algorithms to hash unlisted files with. The algorithm of a missing file may be only a guess, so this
 * includes the algorithms that matched elsewhere in the checksum file.
 */
function algorithmsInUse({ rows: all, path = '' }: Source, rows: readonly Row[], isNeeded: boolean): string[] {
  // An empty manifest states its algorithm in its file name.
  if (all.length === 0 && isNeeded)
    return (
      algorithmHintOfFileName(lastPart(path))
        ?.algorithms?.slice(0, 1)
        .map(({ id }) => id) ?? []
    );
  const proven = rows.length > 0 ? all.storedRows().filter((row) => row.algorithm !== row.entry.algorithm) : [];
  return unique([...rows, ...proven].map(({ algorithm }) => algorithm.id));
}

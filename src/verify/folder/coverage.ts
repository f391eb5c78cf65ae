// Finds the files in a folder that no checksum file lists.
import { t } from '@vscode/l10n';
import { itemAt, unique } from '../../common/collections';
import { firstFew } from '../../common/text';
import { relativeName, type PathRules } from '../../engine/disk/disk';
import type { Backend } from '../../engine/engine';
import { IGNORE_FILE } from '../../engine/filter';
import { isTemporaryFile } from '../../resume/journal';
import { signatureCandidates } from '../../signatures/beside';
import type { Audit, Move, SignedFile, UnlistedFile } from '../evidence';
import { pairMoves } from '../moves';
import type { Policy } from '../request';
import { isContent } from './documents';
import type { FolderFiles } from './files';
import { pathsOf } from './member';
import type { Members } from './members';
import { signatureFilesOf } from './signed-files';
import type { Walk } from './walk';

/**
 * Returns a function that checks whether a file needs no entry in a checksum file. `exempt` has the files that the
 * caller has exempted.
 */
export function exemptionTest(
  rules: PathRules,
  members: Members,
  signedFiles: readonly SignedFile[],
  exempt: readonly string[],
  policy: Policy,
): (path: string) => boolean {
  // An audit that requires a signature exempts no unsigned checksum file, because anyone could have added one.
  const needsTrust = policy.requiresSignature && policy.audit !== undefined;
  const isOwn = ownFilesOf(rules, members, needsTrust);
  const others = new Set(exempt);
  for (const signed of signedFiles) {
    const { path, signature, ownStatus } = signed;
    if (ownStatus !== undefined) others.add(path);
    const isAccepted = needsTrust ? signature.status === 'trusted' : signature.scheme !== undefined;
    if (isAccepted) for (const file of signatureFilesOf(rules, signed)) others.add(file);
  }
  return (path) => isOwn(path) || others.has(path);
}

/**
 * Returns a function that checks whether a path is a checksum file, its signature, or the metadata of a bag or a store.
 * With `needsTrust`, only those with a trusted signature count.
 */
export function ownFilesOf(rules: PathRules, members: Members, needsTrust: boolean): (path: string) => boolean {
  const files = new Set<string>(needsTrust ? [] : members.empty);
  const folders: string[] = [];
  for (const { report } of members.unread) files.add(report.path ?? '');
  for (const member of members.open) {
    const { list, signature, where } = member;
    // A web page or a README is not exempt, because it is also ordinary content.
    if (isContent(member) || (needsTrust && signature.status !== 'trusted')) continue;
    const { metadataFiles = [] } = list.embedding ?? {};
    for (const own of pathsOf(member)) {
      files.add(own);
      if (signature.status !== 'none') for (const candidate of signatureCandidates(own)) files.add(candidate.path);
    }
    for (const name of [...metadataFiles, ...signature.files]) {
      if (name.endsWith('/')) folders.push(rules.join(where.folder, name));
      else files.add(rules.join(where.folder, name));
    }
  }
  const prefixes = unique(folders);
  return (path) =>
    files.has(path) || prefixes.some((prefix) => path.startsWith(prefix)) || (!needsTrust && isTemporaryFile(path));
}

/**
 * Returns the unlisted, skipped and excluded files. Call it after the files have their results, because a listed name
 * may have led to a file with another spelling.
 */
export function coverageOf(
  rules: PathRules,
  { listing }: Walk,
  files: FolderFiles,
  others: readonly string[],
  isExempt: (path: string) => boolean,
  { requiresSignature }: Policy,
): Audit {
  const checked = new Set(
    files.members.flatMap(({ rows }) =>
      rows.storedRows().flatMap(({ path, compressedForms = [] }) => [path, ...compressedForms]),
    ),
  );
  const used = new Set(files.members.map(({ path }) => path));
  const isUnlisted = (path: string): boolean =>
    files.indexOf(path) === undefined && !checked.has(path) && !isExempt(path);
  // If a signature is required, report excluded ignore files as unlisted. Anyone who can add a file can also add an
  // ignore file that hides both that file and itself.
  const hidden = requiresSignature ? listing.leftOut.filter((path) => rules.basename(path) === IGNORE_FILE) : [];
  return {
    unlisted: [...others, ...hidden]
      .filter(isUnlisted)
      .map((path) => ({ path, name: relativeName(rules, files.folder, path) })),
    moves: [],
    skipped: listing.skipped.filter(({ path }) => isUnlisted(path)),
    unreachable: listing.skipped,
    leftOut: listing.leftOut.filter((path) => !/[\\/]\.git[\\/]?$/.test(path) && isUnlisted(path) && !used.has(path)),
    circularRows: new Set(),
  };
}

/** Returns a note about the links to folders that were not followed, because they may contain checksum files. */
export function notesOnLinks(rules: PathRules, folder: string, { skipped }: Audit): string[] {
  const names = skipped
    .filter(({ error }) => error.code === 'folderLink')
    .map(({ path }) => relativeName(rules, folder, path));
  return names.length === 0 ? [] : [t('Links to folders were not searched for checksum files: {0}.', firstFew(names))];
}

/** Adds the moved files to an audit. If any listed file is missing, this hashes the unlisted files to look for it. */
export async function withMoves(
  { engine }: Backend,
  audit: Audit,
  files: FolderFiles,
  signal?: AbortSignal,
): Promise<Audit> {
  const missing = new Map(
    Array.from(files.indexesWith('missing', 'ignored')).flatMap((file) => {
      const row = files.rowAt(file);
      return row ? [[{ ...row, entry: { ...row.entry, name: row.name } }, file] as const] : [];
    }),
  );
  if (missing.size === 0 || audit.unlisted.length === 0) return audit;
  const algorithms = unique(Array.from(missing.keys(), ({ algorithm }) => algorithm.id));
  const results = await engine.hashFiles(
    audit.unlisted.map(({ path }) => path),
    algorithms,
    { signal },
  );
  const unlisted = audit.unlisted.map((file, index): UnlistedFile => ({ ...file, result: itemAt(results, index) }));
  const moves: Move[] = pairMoves([...missing.keys()], unlisted);
  for (const row of moves.flatMap(({ rows }) => rows)) files.markMoved(missing.get(row) ?? -1);
  const taken = new Set(moves.map(({ to }) => to));
  return { ...audit, moves, unlisted: unlisted.filter((file) => !taken.has(file)) };
}

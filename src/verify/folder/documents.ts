// Decides how much a document that was recognised by its content counts in a folder's result.
import { t } from '@vscode/l10n';
import { isFreeForm, markUncertainEntries } from '../../checksums/discovery/content';
import { isNamedAsData, suggestsHashes } from '../../checksums/discovery/names';
import { isOfLocalFile } from '../../checksums/embedded/presence';
import type { Entry } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';
import { hasExtension, lastPart } from '../../checksums/reading/heuristics';
import { withChanges } from '../../checksums/reading/merging';
import type { NameSet } from '../../common/collections';
import { isWithin, relativeName, type PathRules } from '../../engine/disk/disk';
import type { OpenChecksumFile } from '../checksum-file';
import type { ChecksumFileEvidence } from '../evidence';
import { sourcesOf } from '../sources';
import type { OpenMember } from './open-member';

const MAX_NOTES = 10;

/**
 * Checks whether a file looks like a truncated `manifest.json`: it names a file beside it, but no entry can be read.
 */
export function isDamagedManifest({ list, where }: OpenChecksumFile, siblings: NameSet | undefined): boolean {
  const name = lastPart(where.path ?? '');
  if (!suggestsHashes(name) || !isNamedAsData(name) || list.entries.length > 0) return false;
  const namesSibling = (line: string): boolean =>
    line.split(/["'<>,\t]|: /).some((word) => word !== name && hasExtension(word) && siblings?.has(word));
  return list.problems.some(({ line }) => line !== undefined) && list.lines.some(namesSibling);
}

/**
 * Returns false if the listed names lead only to files outside the document's folder, by way of a parent folder. For
 * `repodata/repomd.xml` this is true, because its names are relative to the parent but lead back into `repodata`.
 */
export function listsOwnFolder({ list, finder, where }: OpenChecksumFile): boolean {
  const isOwn = (entry: Entry): boolean =>
    isOfLocalFile(entry) && isWithin(finder.folders.disk.path, where.folder, finder.pathOf(entry.name));
  return list.embedding?.base !== undefined || finder.base.folder === where.folder || list.entries.some(isOwn);
}

/**
 * Marks the entries of free-form text as inconclusive where a checksum file lists the same file. The text may be about
 * another version, so it cannot prove that the file is damaged.
 */
export function downgradeFreeFormEntries(
  { list: found, finder }: OpenChecksumFile,
  name: string,
  isListed: (path: string) => boolean,
): { list: ChecksumList; secondOpinions: number[] } {
  const list = markUncertainEntries(found);
  const ifDiffers = t('{0} has a different hash for this file name, possibly for another version.', name);
  const isAlsoListed = (entry: Entry): boolean =>
    entry.extras?.ifDiffers === undefined && isListed(finder.pathOf(entry.name));
  const doubt = (entry: Entry): Entry =>
    isAlsoListed(entry) ? { ...entry, extras: { ...entry.extras, ifDiffers } } : entry;
  return {
    // Drop the problems. In free-form text, a hash that is not paired with a name is the hash of something else.
    list: { ...list, entries: withChanges(list.entries, doubt, list.lines), problems: [] },
    secondOpinions: Array.from(list.entries).flatMap((entry, index) => (isAlsoListed(entry) ? index : [])),
  };
}

/**
 * Checks whether this is a document that merely contains hashes. Such a document counts only if it turns out to have a
 * result for a file in the folder.
 */
export function isTentative({ isFoundByContent, list, path }: OpenMember): boolean {
  return isFoundByContent && list.isDocument === true && (isFreeForm(list) || !suggestsHashes(lastPart(path)));
}

/**
 * Returns true for a web page or a README, and false for a file whose purpose is to hold data, such as a JSON manifest.
 */
export function isContent({ isFoundByContent, list, path }: OpenMember): boolean {
  return (
    isFoundByContent && (list.embedding?.isSource === true || (isFreeForm(list) && !suggestsHashes(lastPart(path))))
  );
}

/**
 * Drops the entries for other versions, because release notes may give the hashes of several. If a checksum file also
 * lists a file and the notes match it, their other hashes for that name are dropped. If the notes have no other
 * matches, their entries for missing files are dropped too.
 */
export function withoutOtherVersions(
  { rows, secondOpinions }: OpenMember,
  evidence: ChecksumFileEvidence,
): ChecksumFileEvidence {
  if (secondOpinions.length === 0) return evidence;
  const keyAt = (index: number): string => `${rows.layout.entries.algorithmAt(index).id} ${rows.pathAt(index)}`;
  const matches = Array.from(rows.indexesWith('ok'));
  const matched = new Set(matches.map(keyAt));
  const listedToo = new Set(secondOpinions);
  const doubted = secondOpinions.filter((index) => rows.statusAt(index) === 'refused' && matched.has(keyAt(index)));
  const absent = matches.every((index) => listedToo.has(index))
    ? Array.from(rows.indexesWith('missing')).filter((index) => !rows.storedRowAt(index)?.isDoubtful)
    : [];
  for (const index of [...doubted, ...absent]) rows.leaveOut(index);
  const notes = absent.length > 0 ? [t('It also lists files that are not in this folder. Those were ignored.')] : [];
  const report = { ...evidence.report, counts: rows.counts(), notes: [...evidence.report.notes, ...notes] };
  return { ...evidence, report, sources: sourcesOf(report) };
}

export function hasRelevantResults({ rows, secondOpinions }: OpenMember): boolean {
  if (secondOpinions.some((index) => rows.statusAt(index) === 'refused')) return true;
  return rows.indexesWith('ok', 'mismatch').next().done !== true;
}

/** Returns notes that explain why a document was ignored although it names a file in the folder. */
export function notesOnIgnored(rules: PathRules, folder: string, ignored: readonly OpenMember[]): string[] {
  const notes = ignored.flatMap(({ path, rows }) => {
    const row = rows.storedRows().find(({ status }) => status === 'refused');
    if (row?.note === undefined) return [];
    return t('Ignored {0}: {1}', relativeName(rules, folder, path), `${row.name}: ${row.note}`);
  });
  return notes.slice(0, MAX_NOTES);
}

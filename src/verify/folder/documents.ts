// How much weight a folder's result gives to a document that was found by its content.
import { t } from '@vscode/l10n';
import { isFreeForm, withDoubts } from '../../checksums/discovery/content';
import { isNamedAsData, suggestsHashes } from '../../checksums/discovery/names';
import { isOfLocalFile } from '../../checksums/embedded/presence';
import type { Entry } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';
import { hasExtension, lastPart } from '../../checksums/reading/looks';
import { withChanges } from '../../checksums/reading/merging';
import type { NameSet } from '../../common/collections';
import { isWithin, relativeName, type PathRules } from '../../engine/disk/disk';
import type { OpenChecksumFile } from '../checksum-file';
import type { ChecksumFileEvidence } from '../evidence';
import { sourcesOf } from '../sources';
import type { OpenMember } from './open-member';

const MOST_NOTES = 10;

/** True of a `manifest.json` that was cut short: it names a file beside it, but no entry can be read. */
export function isDamagedManifest({ list, where }: OpenChecksumFile, siblings: NameSet | undefined): boolean {
  const name = lastPart(where.path ?? '');
  if (!suggestsHashes(name) || !isNamedAsData(name) || list.entries.length > 0) return false;
  const namesSibling = (line: string): boolean =>
    line.split(/["'<>,\t]|: /).some((word) => word !== name && hasExtension(word) && siblings?.has(word));
  return list.problems.some(({ line }) => line !== undefined) && list.lines.some(namesSibling);
}

/** False if its names only lead to files in a parent folder. Those of `repodata/repomd.xml` lead up, and back down. */
export function keepsToItsFolder({ list, finder, where }: OpenChecksumFile): boolean {
  const isOwn = (entry: Entry): boolean =>
    isOfLocalFile(entry) && isWithin(finder.folders.disk.path, where.folder, finder.pathOf(entry.name));
  return list.embedding?.base !== undefined || finder.base.folder === where.folder || list.entries.some(isOwn);
}

/** Prose may be about another version, so it cannot prove damage to a file that a checksum file lists too. */
export function weighProse(
  { list: found, finder }: OpenChecksumFile,
  name: string,
  isListed: (path: string) => boolean,
): { list: ChecksumList; secondOpinions: number[] } {
  const list = withDoubts(found);
  const ifDiffers = t('{0} gives another hash for this name, which may be that of another version.', name);
  const isSecondOpinion = (entry: Entry): boolean =>
    entry.extras?.ifDiffers === undefined && isListed(finder.pathOf(entry.name));
  const doubt = (entry: Entry): Entry =>
    isSecondOpinion(entry) ? { ...entry, extras: { ...entry.extras, ifDiffers } } : entry;
  return {
    // A hash in prose that nothing pairs with a name is of something else.
    list: { ...list, entries: withChanges(list.entries, doubt, list.lines), problems: [] },
    secondOpinions: Array.from(list.entries).flatMap((entry, index) => (isSecondOpinion(entry) ? index : [])),
  };
}

/** A document that merely holds hashes counts only if it turns out to say something about a file here. */
export function isTentative({ isFoundByContent, list, path }: OpenMember): boolean {
  return isFoundByContent && list.isDocument === true && (isFreeForm(list) || !suggestsHashes(lastPart(path)));
}

/** True of a page or a README, and false of a file that is there to hold data, as a JSON manifest is. */
export function isContent({ isFoundByContent, list, path }: OpenMember): boolean {
  return (
    isFoundByContent && (list.embedding?.isSource === true || (isFreeForm(list) && !suggestsHashes(lastPart(path))))
  );
}

/**
 * Release notes may give the hashes of several versions. Where a checksum file lists a file too and the notes agree, this
 * leaves out their other hashes for that name. If that is all that they prove, it also leaves out the files that are not here.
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
    ? Array.from(rows.indexesWith('missing')).filter((index) => !rows.detailsAt(index)?.isDoubtful)
    : [];
  for (const index of [...doubted, ...absent]) rows.leaveOut(index);
  const notes = absent.length > 0 ? [t('It also lists files that are not in this folder. Those were ignored.')] : [];
  const report = { ...evidence.report, counts: rows.counts(), notes: [...evidence.report.notes, ...notes] };
  return { ...evidence, report, sources: sourcesOf(report) };
}

export function saysAnything({ rows, secondOpinions }: OpenMember): boolean {
  if (secondOpinions.some((index) => rows.statusAt(index) === 'refused')) return true;
  return rows.indexesWith('ok', 'mismatch').next().done !== true;
}

/** Says why a document that names a file here was not used. */
export function notesOnIgnored(rules: PathRules, folder: string, ignored: readonly OpenMember[]): string[] {
  const notes = ignored.flatMap(({ path, rows }) => {
    const row = rows.detailed().find(({ status }) => status === 'refused');
    if (row?.note === undefined) return [];
    return t('Ignored {0}: {1}', relativeName(rules, folder, path), `${row.name}: ${row.note}`);
  });
  return notes.slice(0, MOST_NOTES);
}
